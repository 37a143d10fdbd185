package customizer

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Type is that of a value.
type Type uint8

// The types that a parameter can have.
const (
	Number Type = iota
	Bool
	Text
	Vector
)

// MostComponents is the length of the longest vector that is a parameter.
const MostComponents = 4

// Value is a parameter's value. Only the fields of its type are set, so values compare with ==.
type Value struct {
	Type   Type
	Number float64
	Bool   bool
	Text   string
	// Vector has Len components.
	Vector [MostComponents]float64
	Len    int
}

// String returns v as a parameter set holds it, which for a text is without quotes.
func (v Value) String() string {
	switch v.Type {
	case Bool:
		return strconv.FormatBool(v.Bool)
	case Text:
		return v.Text
	case Vector:
		parts := make([]string, v.Len)
		for i := range parts {
			parts[i] = Value{Number: v.Vector[i]}.String()
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return strconv.FormatFloat(v.Number, 'f', -1, 64)
}

// Kind is the control that suits a parameter.
type Kind uint8

// The kinds of control.
const (
	SpinBox     Kind = iota // a number without a range
	Slider                  // a number from Min to Max
	CheckBox                // true or false
	Menu                    // one of Choices
	TextField               // a text of at most MaxLength characters
	VectorField             // up to four numbers, which Min, Max and Step apply to
)

// The groups with a meaning of their own.
const (
	// DefaultGroup holds the parameters that come before any heading.
	DefaultGroup = "Parameters"
	// GlobalGroup holds those that are to be shown with every other group.
	GlobalGroup = "Global"
	hiddenGroup = "Hidden"
)

// Choice is an item of a menu.
type Choice struct {
	Label string
	Value Value
}

// Parameter is a top-level variable that a user may set.
type Parameter struct {
	Name, Description, Group string
	Kind                     Kind
	// Default is the value in the model's text. Value is the one in force in the run.
	Default, Value Value
	// Min and Max are infinite where there is no bound. They take in Default.
	Min, Max float64
	// Step is 0 if the model gives none.
	Step float64
	// MaxLength is 0 if there is no bound.
	MaxLength int
	// Choices holds Default, and may mix numbers and texts.
	Choices []Choice
}

// Accepts tells whether v has a type that suits p. It may still be out of range.
func (p *Parameter) Accepts(v Value) bool {
	return v.Type == p.Default.Type && v.Len == p.Default.Len ||
		slices.ContainsFunc(p.Choices, func(c Choice) bool { return c.Value == v })
}

// Parse is the reverse of [Value.String]. It holds the value to the parameter's range or length, and
// returns false for a text that is no value of it.
func (p *Parameter) Parse(text string) (Value, bool) {
	v, ok := p.Default, true
	switch p.Kind {
	case Menu:
		number, isNumber := parseNumber(text)
		for _, c := range p.Choices {
			if c.Value == (Value{Type: Text, Text: text}) || isNumber && c.Value == (Value{Number: number}) {
				return c.Value, true
			}
		}
		ok = false
	case CheckBox:
		on, err := strconv.ParseBool(strings.TrimSpace(text))
		v.Bool, ok = on, err == nil
	case TextField:
		v.Text = text
		if characters := []rune(text); p.MaxLength > 0 && len(characters) > p.MaxLength {
			v.Text = string(characters[:p.MaxLength])
		}
	case VectorField:
		parts := strings.Split(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(text), "["), "]"), ",")
		ok = len(parts) == v.Len
		for i := 0; ok && i < v.Len; i++ {
			v.Vector[i], ok = p.bounded(parts[i])
		}
	default:
		v.Number, ok = p.bounded(text)
	}
	if !ok {
		return p.Default, false
	}
	return v, true
}

func (p *Parameter) bounded(text string) (float64, bool) {
	x, ok := parseNumber(text)
	return min(max(x, p.Min), p.Max), ok
}

// parseNumber reads a finite decimal number.
func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && math.Abs(x) <= math.MaxFloat64 && !strings.ContainsAny(text, "xX_")
}
