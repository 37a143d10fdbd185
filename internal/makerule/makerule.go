// Package makerule writes dependencies as a rule for GNU make, in which a file's name is never read as syntax.
package makerule

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Format returns the rule that targets depend on files, or an error for a name that make cannot be given.
// A file that does not exist is left out, as make would find no rule for it.
func Format(targets, files []string) (string, error) {
	var rule strings.Builder
	for _, name := range targets {
		word, err := quote(name, true)
		if err != nil {
			return "", err
		}
		rule.WriteString(word + " ")
	}
	rule.WriteString(":")
	for _, name := range slices.Compact(slices.Sorted(slices.Values(files))) {
		if _, err := os.Stat(name); err != nil {
			continue
		}
		word, err := quote(name, false)
		if err != nil {
			return "", err
		}
		rule.WriteString(" \\\n\t" + word)
	}
	return rule.String() + "\n", nil
}

var (
	// Make looks for a recipe and an assignment before it expands a line, so ";" and "=" come out of a function.
	escapes = []string{" ", `\ `, "#", `\#`, "$", "$$", ":", `\:`, ";", `$(strip \;)`, "=", "$(strip =)", "*", `\*`, "?", `\?`, "[", `\[`}
	// Where a character means nothing, a backslash before it would stay.
	escapeTarget       = strings.NewReplacer(slices.Concat(escapes, []string{"%", `\%`})...)
	escapePrerequisite = strings.NewReplacer(slices.Concat(escapes, []string{"|", `\|`})...)

	directive = regexp.MustCompile(`^(define|endef|undefine|ifn?def|ifn?eq|else|endif|[-s]?include|-?load|override|(un)?export|private|vpath)$`)
	special   = regexp.MustCompile(`^\.[A-Z_]+$`)
	// here is the start of a path that make drops before it looks at the rest.
	here = regexp.MustCompile(`^(\./+)+`)
)

// quote returns the word that make reads as a name.
func quote(name string, target bool) (string, error) {
	drive := filepath.ToSlash(filepath.VolumeName(name))
	plain := here.ReplaceAllString(filepath.ToSlash(name)[len(drive):], "")
	word := escapePrerequisite.Replace(plain)
	if target {
		word = escapeTarget.Replace(plain)
	}
	if rest, ok := strings.CutPrefix(word, "~"); ok {
		word = "[~]" + rest // a wildcard that matches only the file, and no home directory
	}
	var obstacle string
	switch {
	case strings.ContainsAny(plain, "\n\r\t\v\f"):
		obstacle = "holds a line break or a tab"
	case strings.HasSuffix(plain, " "), strings.HasSuffix(plain, `\`):
		obstacle = "ends in a space or a backslash"
	case strings.HasSuffix(plain, ")"):
		obstacle = "ends in a parenthesis, as the member of an archive does"
	case special.MatchString(plain):
		obstacle = "is written as a special target is"
	case strings.Contains(plain, `\`) && word != plain:
		obstacle = "holds a backslash, and a character that needs one"
	case target && strings.Contains(plain, "%") && strings.ContainsAny(word, "*?["):
		obstacle = "holds both % and a wildcard"
	case directive.MatchString(word):
		return "./" + word, nil
	default:
		return drive + word, nil
	}
	return "", fmt.Errorf("make cannot be given the name %q, which %s; rename the file", name, obstacle)
}
