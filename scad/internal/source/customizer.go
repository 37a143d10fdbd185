package source

import (
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// Parameters returns those of the main file, which must not have been overridden yet.
func (s *Set) Parameters(file *syntax.File) []customizer.Parameter {
	var plain []customizer.Assignment
	for _, a := range file.Assignments {
		if v, ok := plainValue(a.Value); ok && a.Pos.Source == s.Main {
			plain = append(plain, customizer.Assignment{Name: a.Name, Value: v, Line: int(a.Pos.Line)})
		}
	}
	return customizer.Describe(s.Main.Text, plain)
}

// Tune overrides parameters with values, and records in each the value that it then has.
func Tune(file *syntax.File, parameters []customizer.Parameter, values map[string]customizer.Value) {
	for i := range parameters {
		p := &parameters[i]
		target := assignment(file, p.Name)
		if v, given := values[p.Name]; given && p.Accepts(v) {
			text := v.String()
			if v.Type == customizer.Text {
				text = syntax.Quote(text)
			}
			target.Value, _ = parseLiteral(text, target.Value)
		}
		if v, ok := plainValue(target.Value); ok && p.Accepts(v) {
			p.Value = v
		}
	}
}

// plainValue returns the value of a literal that a parameter can have.
func plainValue(e syntax.Expr) (v customizer.Value, ok bool) {
	switch e := e.(type) {
	case *syntax.Number:
		return customizer.Value{Number: e.Value}, true
	case *syntax.String:
		return customizer.Value{Type: customizer.Text, Text: e.Value}, true
	case *syntax.Keyword:
		return customizer.Value{Type: customizer.Bool, Bool: e.Word == "true"}, e.Word != "undef"
	case *syntax.List:
		v = customizer.Value{Type: customizer.Vector, Len: len(e.Items)}
		for i, item := range e.Items {
			number, isNumber := item.(*syntax.Number)
			if !isNumber || i == len(v.Vector) {
				return v, false
			}
			v.Vector[i] = number.Value
		}
	}
	return v, v.Len > 0
}
