package customizer

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// Assignment is a top-level assignment of a plain value, in a model's own file.
type Assignment struct {
	Name  string
	Value Value
	// Line counts from 1.
	Line int
}

// Describe returns the parameters among a model's assignments: those before the line of its first brace,
// outside the group Hidden. A comment on the line above describes one, a comment after it gives its range
// or its choices, and a comment such as /* [Size] */ starts a group.
func Describe(text string, assignments []Assignment) (parameters []Parameter) {
	lines := scan(text)
	for _, a := range assignments {
		if a.Line > len(lines) || lines[a.Line-1].group == hiddenGroup {
			continue
		}
		own := lines[a.Line-1]
		p := Parameter{Name: a.Name, Group: own.group, Default: a.Value, Value: a.Value, Min: math.Inf(-1), Max: math.Inf(1)}
		if a.Line > 1 && lines[a.Line-2].onlyComment {
			p.Description = strings.TrimSpace(strings.ReplaceAll(lines[a.Line-2].comment, "//", " "))
		}
		if own.statements > 1 {
			own.comment = ""
		}
		p.apply(parseHint(own.comment))
		parameters = append(parameters, p)
	}
	return parameters
}

// line is what a line of a model means to the customizer.
type line struct {
	// group is the one in force where the line starts.
	group string
	// comment is what follows //. If onlyComment, that starts the line.
	comment     string
	onlyComment bool
	statements  int
}

var (
	// landmarks matches strings, comments and the punctuation that matters outside them.
	landmarks = regexp.MustCompile(`(?s)"(?:\\.|[^"\\])*"|//[^\n]*|/\*.*?\*/|[\n;{]`)
	bracketed = regexp.MustCompile(`\[(.*?)\]`)
)

// scan returns the lines before that of the first brace.
func scan(text string) []line {
	group := DefaultGroup
	lines := []line{{group: group}}
	for at := 0; ; {
		span := landmarks.FindStringIndex(text[at:])
		if span == nil {
			return lines
		}
		start, last := at+span[0], &lines[len(lines)-1]
		at += span[1]
		found := text[start:at]
		breaks := strings.Count(found, "\n")
		switch {
		case found == "{":
			return lines[:len(lines)-1]
		case found == ";":
			last.statements++
		case strings.HasPrefix(found, "//"):
			last.comment = found[2:]
			last.onlyComment = start == 0 || text[start-1] == '\n'
		case strings.HasPrefix(found, "/*") && breaks == 0:
			var names []string
			for _, match := range bracketed.FindAllStringSubmatch(found, -1) {
				names = append(names, match[1])
			}
			group = strings.TrimSpace(strings.Join(names, "-"))
		}
		for range breaks {
			lines = append(lines, line{group: group})
		}
	}
}

// hint is the comment after a parameter: one bare value, or in brackets a list of items, each of which is
// values with colons between them.
type hint struct {
	bare  *Value
	items [][]Value
}

var hintTokens = regexp.MustCompile(`"(?:\\.|[^"\\])*"?|[\[\],:]|[^\[\],:"() \t]+`)

var unescape = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\\`, `\`, `\"`, `"`, `"`, "")

// parseHint returns the zero hint for a comment that is none.
func parseHint(comment string) hint {
	tokens := hintTokens.FindAllString(comment, -1)
	if len(tokens) == 1 {
		return hint{bare: new(hintValue(tokens))}
	}
	if len(tokens) == 0 || tokens[0] != "[" || slices.Index(tokens, "]") != len(tokens)-1 {
		return hint{}
	}
	var h hint
	var item []Value
	var words []string
	for _, token := range tokens[1:] {
		switch {
		case token == "[":
			return hint{}
		case token != ":" && token != "," && token != "]":
			words = append(words, token)
		case words == nil:
			return hint{}
		case token == ":":
			item, words = append(item, hintValue(words)), nil
		default:
			h.items = append(h.items, append(item, hintValue(words)))
			item, words = nil, nil
		}
	}
	return h
}

// hintValue returns the number or the text that one or more words make.
func hintValue(words []string) Value {
	text := strings.Join(words, " ")
	if x, ok := parseNumber(text); ok {
		return Value{Number: x}
	}
	return Value{Type: Text, Text: unescape.Replace(text)}
}

// numbers returns the parts of [max], [min:max] or [min:step:max], or nil.
func (h hint) numbers() (numbers []float64) {
	if len(h.items) != 1 || len(h.items[0]) > 3 {
		return nil
	}
	for _, v := range h.items[0] {
		if v.Type != Number {
			return nil
		}
		numbers = append(numbers, v.Number)
	}
	return numbers
}

// choices returns the menu that the hint describes, or nil.
func (h hint) choices() (choices []Choice) {
	if h.numbers() != nil {
		return nil
	}
	for _, item := range h.items {
		if len(item) > 2 {
			return nil
		}
		choices = append(choices, Choice{item[len(item)-1].String(), item[0]})
	}
	return choices
}

// apply sets the kind of a parameter and what goes with it.
func (p *Parameter) apply(h hint) {
	bare := 0.0
	if h.bare != nil {
		bare = max(h.bare.Number, 0)
	}
	switch v, choices := p.Default, h.choices(); {
	case v.Type == Bool:
		p.Kind = CheckBox
	case v.Type == Vector:
		p.Kind, p.Step = VectorField, bare
		p.bound(h.numbers(), v.Vector[:v.Len]...)
	case choices != nil:
		if !slices.ContainsFunc(choices, func(c Choice) bool { return c.Value == v }) {
			choices = slices.Insert(choices, 0, Choice{v.String(), v})
		}
		p.Kind, p.Choices = Menu, choices
	case v.Type == Text:
		p.Kind = TextField
		if bare >= 1 {
			p.MaxLength = max(int(min(bare, math.MaxInt32)), utf8.RuneCountInString(v.Text))
		}
	case h.numbers() != nil:
		p.Kind = Slider
		p.bound(h.numbers(), v.Number)
	default:
		p.Kind, p.Step = SpinBox, bare
	}
}

// bound sets the range, if there is one, and widens it to take in the default.
func (p *Parameter) bound(numbers []float64, defaults ...float64) {
	if numbers == nil {
		return
	}
	p.Min, p.Max = 0, numbers[len(numbers)-1]
	if len(numbers) > 1 {
		p.Min = numbers[0]
	}
	if len(numbers) > 2 {
		p.Step = math.Abs(numbers[1])
	}
	p.Min, p.Max = min(p.Min, slices.Min(defaults)), max(p.Max, slices.Max(defaults))
}
