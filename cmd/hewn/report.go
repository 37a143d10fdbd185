package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
)

// field is one named value of a command's report.
type field struct {
	key   string
	value any // anything that encoding/json can write
	shown bool
}

// result reports a value: as a field of the --json object, and otherwise as a line on standard output.
func (j *job) result(key string, value any) { j.set(field{key, value, true}) }

// detail reports a value under --json only.
func (j *job) detail(key string, value any) { j.set(field{key, value, false}) }

// printf writes a command's own wording of its results to standard output, except under --json.
func (j *job) printf(format string, args ...any) {
	if !j.flags.JSON && !j.stdoutTaken {
		j.endProgress()
		fmt.Fprintf(j.stdout, format, args...)
	}
}

func (j *job) find(key string) int {
	return slices.IndexFunc(j.fields, func(f field) bool { return f.key == key })
}

func (j *job) set(f field) {
	if i := j.find(f.key); i >= 0 {
		j.fields[i] = f
	} else {
		j.fields = append(j.fields, f)
	}
}

func (j *job) addSeconds(stage string, elapsed time.Duration) {
	key, seconds := stage+"_seconds", elapsed.Seconds()
	if i := j.find(key); i >= 0 {
		earlier, _ := j.fields[i].value.(float64)
		seconds += earlier
	}
	j.detail(key, seconds)
}

// printReport prints the fields. A command that failed has them only under --json, with its error.
func (j *job) printReport(failure error) error {
	var text bytes.Buffer
	switch {
	case j.flags.JSON:
		if failure != nil {
			j.detail("error", failure.Error())
		}
		members := make([]string, len(j.fields))
		for i, f := range j.fields {
			value, err := json.Marshal(f.value)
			if err != nil { // JSON has no infinity and no NaN
				value = []byte("null")
			}
			members[i] = fmt.Sprintf("\n  %q: %s", f.key, value)
		}
		fmt.Fprintf(&text, "{%s\n}\n", strings.Join(members, ","))
	case failure == nil && !j.stdoutTaken:
		shown := slices.DeleteFunc(slices.Clone(j.fields), func(f field) bool { return !f.shown })
		width := 0
		for _, f := range shown {
			width = max(width, len(f.key))
		}
		for _, f := range shown {
			fmt.Fprintf(&text, "%-*s  %s\n", width, strings.ReplaceAll(f.key, "_", " "), readable(f.value))
		}
	}
	_, err := text.WriteTo(j.stdout)
	return err
}

// readable formats a value for people, without the last digits that rounding leaves.
func readable(value any) string {
	switch value.(type) {
	case float64, []float64, [3]float64, [2][3]float64, [3][3]float64:
		return fmt.Sprintf("%.10g", value)
	}
	return fmt.Sprint(value)
}
