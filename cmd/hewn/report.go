package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/hewn3d/hewn/internal/stats"
)

// result reports a number, a truth or a word: as a field of the --json object, and otherwise as a line
// on standard output.
func (j *job) result(key string, value any) {
	j.detail(key, value)
	text := fmt.Sprint(value)
	switch value := value.(type) {
	case float64:
		text = rounded(value, value, 0)
	case bool:
		text = map[bool]string{true: "yes", false: "no"}[value]
	}
	j.results = append(j.results, []string{strings.ReplaceAll(key, "_", " "), text})
}

// detail reports a value under --json only. It may be anything that encoding/json can write.
func (j *job) detail(key string, value any) { stats.Set(j.ctx, key, value) }

// printf writes a command's own wording of its results to standard output, except under --json.
func (j *job) printf(format string, args ...any) {
	if !j.flags.JSON && !j.stdoutTaken {
		j.endProgress()
		fmt.Fprintf(j.stdout, format, args...)
	}
}

// printReport prints the fields. A command that failed has them only under --json, with its error.
func (j *job) printReport(failure error) error {
	var text bytes.Buffer
	switch {
	case j.flags.JSON:
		if failure != nil {
			j.detail("error", failure.Error())
		}
		var members []string
		for _, f := range j.report.Fields() {
			value, err := json.Marshal(f.Value)
			if err != nil { // JSON has no infinity and no NaN
				value = []byte("null")
			}
			members = append(members, fmt.Sprintf("\n  %q: %s", f.Key, value))
		}
		fmt.Fprintf(&text, "{%s\n}\n", strings.Join(members, ","))
	case failure == nil && !j.stdoutTaken:
		j.results.alignLeft(&text)
		for _, t := range j.tables {
			if text.Len() > 0 {
				text.WriteString("\n")
			}
			t.alignNumbers(&text)
		}
	}
	_, err := text.WriteTo(j.stdout)
	return err
}
