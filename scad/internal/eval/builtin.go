package eval

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// builtinFunction takes its arguments by position, whatever their names. They lie on the machine's
// stack, so it must not keep the slice.
type builtinFunction func(m *machine, s *site, args []value.Value) value.Value

var builtins = map[string]builtinFunction{
	"concat":        func(m *machine, _ *site, args []value.Value) value.Value { return m.Concat(args) },
	"str":           func(m *machine, _ *site, args []value.Value) value.Value { return m.Str(args) },
	"version":       versionList,
	"version_num":   versionNumber,
	"chr":           chr,
	"ord":           ord,
	"pow":           ofTwoNumbers(math.Pow),
	"atan2":         ofTwoNumbers(atan2Degrees),
	"log":           logarithm,
	"min":           extreme(-1),
	"max":           extreme(1),
	"norm":          norm,
	"cross":         cross,
	"rands":         rands,
	"lookup":        lookup,
	"search":        search,
	"parent_module": parentModule,
	"dxf_dim":       measureDrawing,
	"dxf_cross":     measureDrawing,
}

// builtins2025 are those that 2021.01 does not have.
var builtins2025 = map[string]builtinFunction{
	"object":      object,
	"has_key":     hasKey,
	"is_object":   isObject,
	"import":      importJSON,
	"textmetrics": textMetrics,
	"fontmetrics": fontMetrics,
}

var typeTests = map[string]value.Kind{
	"is_undef": value.KindUndef, "is_bool": value.KindBool, "is_num": value.KindNumber,
	"is_string": value.KindString, "is_list": value.KindList, "is_function": value.KindFunction,
}

// builtin compiles the call of a name that the model does not define.
func (c *compiler) builtin(s *site) expr {
	m, general, later := c.machine, builtins[s.name], builtins2025[s.name]
	if general == nil && c.dialect.Is2025 {
		general = later
	}
	if general != nil {
		return func(f *frame) value.Value {
			args := m.pushArgs(s, f)
			result := general(m, s, args)
			m.popArgs(args)
			return result
		}
	}
	kind, isTest := typeTests[s.name]
	numeric := numericFunctions[s.name]
	switch {
	case !isTest && numeric == nil && s.name != "len":
		return func(*frame) value.Value {
			if later != nil {
				m.dialect.Lack(s.pos, "function "+s.name)
			}
			return m.warnf(s.pos, "the function %s is not defined, so its result counts as undef", s.name)
		}
	case len(s.args) != 1:
		return func(*frame) value.Value {
			return m.warnf(s.pos, "%s takes one argument, not %d", s.name, len(s.args))
		}
	}
	x := s.args[0]
	if name, ok := s.bindings[0].Value.(*syntax.Name); ok && s.name == "is_undef" {
		x = c.variable(name, true)
	}
	switch {
	case isTest:
		return func(f *frame) value.Value {
			v := x(f)
			return value.Bool(v.Kind() == kind && (kind != value.KindNumber || !math.IsNaN(v.Float())))
		}
	case numeric != nil:
		return func(f *frame) value.Value {
			v := x(f)
			if !v.IsNumber() {
				return m.misused(s, "a number", v)
			}
			return value.Number(numeric(v.Float()))
		}
	}
	return func(f *frame) value.Value {
		v := x(f)
		if !v.IsList() && !v.IsString() {
			return m.misused(s, "a list or a string", v)
		}
		return value.Number(float64(v.Len()))
	}
}

func (m *machine) pushArgs(s *site, f *frame) []value.Value {
	height := len(m.values)
	for _, arg := range s.args {
		m.push(arg(f))
	}
	return m.values[height:]
}

func (m *machine) popArgs(args []value.Value) { m.values = m.values[:len(m.values)-len(args)] }

// arguments returns a value for each parameter of a built-in function that takes them by name too.
func (s *site) arguments(m *machine, args []value.Value, params []string, positional int) []value.Value {
	matched := slices.Repeat([]value.Value{value.Undef()}, len(params))
	names, _ := s.match(m, params, positional)
	for i, name := range names {
		if k := slices.Index(params, name); k >= 0 {
			matched[k] = args[i]
		}
	}
	return matched
}

// misused warns of arguments that a built-in function cannot take, and returns undef.
func (m *machine) misused(s *site, wanted string, args ...value.Value) value.Value {
	if m.warned[s.pos] >= warningsPerPlace {
		return value.Undef()
	}
	shown := make([]string, min(len(args), 6))
	for i := range shown {
		shown[i] = value.Brief(args[i])
	}
	return m.warnf(s.pos, "%s(%s) is undefined; it takes %s", s.name, strings.Join(shown, ", "), wanted)
}

func chr(m *machine, s *site, args []value.Value) value.Value {
	var text []byte
	add := func(code float64) {
		if code >= 1 && code <= utf8.MaxRune && utf8.ValidRune(rune(code)) {
			text = utf8.AppendRune(text, rune(code))
		}
	}
	for pending := [][]value.Value{args}; len(pending) > 0; {
		top := &pending[len(pending)-1]
		if len(*top) == 0 {
			pending = pending[:len(pending)-1]
			continue
		}
		v := (*top)[0]
		*top = (*top)[1:]
		switch v.Kind() {
		case value.KindNumber:
			add(v.Float())
		case value.KindList:
			pending = append(pending, v.Items())
		case value.KindRange:
			_, r, n := m.sequence(s.pos, v)
			for i := range n {
				add(r.At(i))
			}
		}
		m.CheckLength(len(text))
		m.step()
	}
	return m.Own(value.String(string(text)))
}

func ord(m *machine, s *site, args []value.Value) value.Value {
	if len(args) != 1 || !args[0].IsString() || !utf8.ValidString(args[0].Text()) {
		return m.misused(s, "one string", args...)
	}
	for _, code := range args[0].Text() {
		return value.Number(float64(code))
	}
	return value.Undef()
}

func parentModule(m *machine, s *site, args []value.Value) value.Value {
	m.effects++
	wanted := 1.0
	if len(args) > 0 {
		wanted = math.Trunc(args[0].Float())
	}
	if len(args) == 0 || args[0].IsNumber() {
		for i := len(m.calls) - 1; i >= 0; i-- {
			if !m.calls[i].isModule {
				continue
			}
			if wanted == 0 {
				return value.String(m.calls[i].name)
			}
			wanted--
		}
	}
	return m.misused(s, "a number below $parent_modules", args...)
}

func measureDrawing(m *machine, s *site, args []value.Value) value.Value {
	query := DrawingQuery{Cross: s.name == "dxf_cross", Scale: 1}
	params := []string{"file", "layer", "origin", "scale", "name"}
	names, _ := s.match(m, params, len(params))
	for i, name := range names {
		switch v := args[i]; {
		case name == "file":
			query.File = v.Text()
		case name == "layer":
			query.Layer = v.Text()
		case name == "name":
			query.Name = v.Text()
		case name == "scale" && v.IsNumber():
			query.Scale = v.Float()
		case name == "origin" && !v.Floats(query.Origin[:]):
			m.warnf(s.pos, "the origin %s is not two numbers, so it is ignored", value.Brief(v))
		}
	}
	result, err := m.host.Measure(s.pos, query)
	if err != nil {
		panic(placed(s.pos, err))
	}
	return result
}

func textMetrics(m *machine, s *site, args []value.Value) value.Value {
	return m.measureText(s, tree.TextMetrics, args)
}

func fontMetrics(m *machine, s *site, args []value.Value) value.Value {
	return m.measureText(s, tree.FontMetrics, args)
}

func (m *machine) measureText(s *site, op *tree.Op, args []value.Value) value.Value {
	const workPerByte = 100
	query := &tree.Node{Op: op, Pos: s.pos, Args: s.arguments(m, args, op.Params, op.Positional)}
	m.Charge(workPerByte * len(query.Args[0].Text()))
	result, err := m.host.Metrics(query)
	if err != nil {
		panic(placed(s.pos, err))
	}
	return m.Own(result)
}
