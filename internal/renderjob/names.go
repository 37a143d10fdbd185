package renderjob

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// ExpandPatterns does the work of a shell that leaves * to the program, as on Windows.
func ExpandPatterns(names []string) (expanded []string) {
	for _, name := range names {
		if _, err := os.Stat(name); err != nil {
			if matches, _ := filepath.Glob(name); matches != nil {
				expanded = append(expanded, matches...)
				continue
			}
		}
		expanded = append(expanded, name)
	}
	return expanded
}

// PictureNames returns a name in a folder for the picture of each input: the input's own, with another
// ending. Inputs that would share one keep their endings, as in part.stl.png, and if that is not enough
// they are numbered, so that no picture replaces another even where names ignore case.
func PictureNames(inputs []string, folder, ending string) []string {
	stem := func(input string) string {
		name := strings.TrimSuffix(filepath.Base(input), ".gz")
		return strings.TrimSuffix(name, filepath.Ext(name))
	}
	uses := map[string]int{}
	for _, input := range inputs {
		uses[strings.ToLower(stem(input))]++
	}
	names, taken := make([]string, len(inputs)), map[string]bool{}
	for i, input := range inputs {
		base := stem(input)
		if uses[strings.ToLower(base)] > 1 {
			base = filepath.Base(input)
		}
		name := base
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprint(base, "-", n)
		}
		taken[strings.ToLower(name)] = true
		names[i] = filepath.Join(folder, name+ending)
	}
	return names
}
