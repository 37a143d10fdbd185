package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// Define adds statements from outside, such as "width=20", as if they ended the file.
func (s *Set) Define(file *syntax.File, statements string) error {
	if strings.Contains(statements, "//") {
		statements += "\n"
	}
	more, err := s.Parse(&syntax.Source{Name: "-D", Text: statements + ";"})
	if err != nil {
		return err
	}
	for _, a := range more.Assignments {
		if name, bare := a.Value.(*syntax.Name); bare && name.Name != "PI" && name.Name[0] != '$' && assignment(file, name.Name) == nil {
			s.Warn(a.Pos, fmt.Sprintf(`to give %s a string, keep the quotes from the shell: -D '%[1]s="%s"'`, a.Name, name.Name))
		}
		file.Assign(a)
	}
	file.Instances = append(file.Instances, more.Instances...)
	file.Uses = append(file.Uses, more.Uses...)
	return nil
}

func assignment(file *syntax.File, name string) *syntax.Binding {
	if i := slices.IndexFunc(file.Assignments, func(a syntax.Binding) bool { return a.Name == name }); i >= 0 {
		return &file.Assignments[i]
	}
	return nil
}

// Customize overrides the file's variables with a set from a JSON file of OpenSCAD's customizer. An
// empty name chooses the only set.
func (s *Set) Customize(file *syntax.File, parameters *input.File, name string) error {
	sets, err := customizer.ReadSets(parameters)
	if err != nil {
		return err
	}
	switch names := sets.Names(); {
	case len(names) == 0:
		return parameters.Errorf(0, 0, `the file has no "parameterSets"`)
	case name == "" && len(names) == 1:
		name = names[0]
	case name == "" && !slices.Contains(names, ""):
		return parameters.Errorf(0, 0, "choose one of the parameter sets: %s", strings.Join(slices.Sorted(slices.Values(names)), ", "))
	}
	set, err := sets.Saved(name)
	if err != nil {
		return parameters.Wrap(err)
	}
	for variable, saved := range set {
		target := assignment(file, variable)
		if target == nil {
			s.top.Warn(parameters.Errorf(0, 0, "the model has no parameter %s", input.Quote(variable)))
			continue
		}
		// The customizer saves every value as a string, so the model's own value decides the type.
		if _, isString := target.Value.(*syntax.String); isString {
			saved = syntax.Quote(saved)
		}
		var ok bool
		target.Value, ok = parseLiteral(saved, target.Value)
		if !ok {
			s.top.Warn(parameters.Errorf(0, 0, "%s is no value for %s, which keeps its own", input.Quote(saved), variable))
		}
	}
	return nil
}

// parseLiteral returns the plain value that text holds, or else the fallback.
func parseLiteral(text string, fallback syntax.Expr) (syntax.Expr, bool) {
	file, err := syntax.Parse(&syntax.Source{Name: "a parameter", Text: "x = " + text + ";"}, noFiles{}, true)
	if err != nil || len(file.Assignments) != 1 || !isLiteral(file.Assignments[0].Value) {
		return fallback, false
	}
	return file.Assignments[0].Value, true
}

func isLiteral(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Number, *syntax.String, *syntax.Keyword:
		return true
	case *syntax.List:
		return !slices.ContainsFunc(e.Items, func(item syntax.Expr) bool { return !isLiteral(item) })
	}
	return false
}

// noFiles is the host for text that may include nothing.
type noFiles struct{}

func (noFiles) Open(syntax.Pos, string) *syntax.Source { return nil }
func (noFiles) Warn(syntax.Pos, string)                {}
