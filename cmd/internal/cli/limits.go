package cli

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/hewn3d/hewn"
)

// Limits gathers each --limit. The names are those of the fields, so a new limit needs no flag.
type Limits hewn.Limits

// Decode reads NAME=N, or several with commas between them.
func (l *Limits) Decode(context *kong.DecodeContext) error {
	var text string
	if err := context.Scan.PopValueInto("limit", &text); err != nil {
		return err
	}
	limits := reflect.ValueOf(l).Elem()
	for setting := range strings.SplitSeq(text, ",") {
		name, number, _ := strings.Cut(setting, "=")
		field := limits.FieldByNameFunc(func(field string) bool { return strings.EqualFold(field, name) })
		if !field.IsValid() {
			return fmt.Errorf("there is no limit %q; the limits are %s", name, defaultLimits())
		}
		value, ok := parseCount(number, strings.EqualFold(name, "bytes"))
		if !ok || field.OverflowInt(value) {
			return fmt.Errorf("%s needs a positive whole number, such as %[1]s=5000 or %[1]s=20M", name)
		}
		field.SetInt(value)
	}
	return nil
}

// defaultLimits lists the limits as they would be written on the command line.
func defaultLimits() string {
	var all []string
	for field, value := range reflect.ValueOf(hewn.Limits{}.WithDefaults()).Fields() {
		all = append(all, fmt.Sprintf("%s=%d", strings.ToLower(field.Name), value.Int()))
	}
	return strings.Join(all, ", ")
}

// parseCount reads a number that may end in K, M, G or T: powers of 1000, or of 1024 for bytes.
func parseCount(text string, isBytes bool) (count int64, ok bool) {
	text, step, scale := strings.ToUpper(text), 1000.0, 1.0
	if isBytes {
		text, step = strings.TrimSuffix(strings.TrimSuffix(text, "B"), "I"), 1024
	}
	factor := 1.0
	for _, suffix := range []string{"K", "M", "G", "T"} {
		factor *= step
		if digits, found := strings.CutSuffix(text, suffix); found {
			text, scale = digits, factor
			break
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	value *= scale
	return int64(value), err == nil && value >= 1 && value < 1<<62
}
