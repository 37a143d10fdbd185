package eval

import (
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// expr is a compiled expression.
type expr func(*frame) value.Value

// constant returns the value of a literal, or of a list of nothing but literals.
func constant(e syntax.Expr) (value.Value, bool) {
	switch e := e.(type) {
	case nil:
		return value.Undef(), true
	case *syntax.Number:
		return value.Number(e.Value), true
	case *syntax.String:
		return value.String(e.Value), true
	case *syntax.Keyword:
		if e.Word == "undef" {
			return value.Undef(), true
		}
		return value.Bool(e.Word == "true"), true
	case *syntax.List:
		var items []value.Value
		for _, item := range e.Items {
			v, ok := constant(item)
			if !ok {
				return v, false
			}
			if items == nil {
				items = make([]value.Value, 0, len(e.Items))
			}
			items = append(items, v)
		}
		return value.List(items), true
	}
	return value.Value{}, false
}

func (c *compiler) expr(e syntax.Expr) expr { return c.compile(e, false) }

// compile compiles e. If tail, its value is that of the function that it is in.
func (c *compiler) compile(e syntax.Expr, tail bool) expr {
	if v, ok := constant(e); ok {
		return func(*frame) value.Value { return v }
	}
	c.nesting++
	defer func() { c.nesting-- }()
	switch e := e.(type) {
	case *syntax.Name:
		return c.variable(e, false)
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		if c.testsVersion(e) {
			return c.versionTest(e, c.binary(e))
		}
		return c.binary(e)
	case *syntax.Ternary:
		test, then, otherwise := c.condition(e.If), c.compile(e.Then, tail), c.compile(e.Else, tail)
		return func(f *frame) value.Value {
			if test(f) {
				return then(f)
			}
			return otherwise(f)
		}
	case *syntax.Index:
		return c.index(e)
	case *syntax.Member:
		return c.member(e)
	case *syntax.Apply:
		return c.apply(e, tail)
	case *syntax.Range:
		return c.rangeOf(e)
	case *syntax.List:
		return c.list(e)
	case *syntax.Function:
		return c.literal(e)
	case *syntax.Prefix:
		return c.prefix(e, tail)
	}
	panic(e.Position().Errorf("this can only stand inside a list"))
}

func (c *compiler) index(e *syntax.Index) expr {
	x, index := c.expr(e.X), c.expr(e.Index)
	return func(f *frame) value.Value {
		v, i := x(f), index(f)
		if items, at := v.Items(), i.Float(); i.IsNumber() && at >= 0 && at < float64(len(items)) {
			return items[int(at)]
		}
		return value.Index(v, i)
	}
}

func (c *compiler) rangeOf(e *syntax.Range) expr {
	m, begin, step, end := c.machine, c.expr(e.Begin), c.expr(e.Step), c.expr(e.End)
	return func(f *frame) value.Value {
		first, last, by := begin(f), end(f), value.Number(1)
		if e.Step != nil {
			by = step(f)
		}
		if !first.IsNumber() || !last.IsNumber() || !by.IsNumber() {
			return value.Undef()
		}
		r := value.Range{Begin: first.Float(), Step: by.Float(), End: last.Float()}
		if e.Step == nil && r.Begin > r.End && !m.dialect.Is2025 {
			m.dialect.Part(e.Pos, "leaves this range empty")
			m.warnf(e.Pos, "the ends of this range are swapped, as it begins above its end; give it a step to prevent that")
			r.Begin, r.End = r.End, r.Begin
		}
		return m.Own(r.Value())
	}
}

func (c *compiler) prefix(e *syntax.Prefix, tail bool) expr {
	if e.Word != "let" {
		effect, body := c.effect(e.Pos, e.Word, e.Args), c.compile(e.Body, tail)
		return func(f *frame) value.Value {
			effect(f)
			return body(f)
		}
	}
	defer c.within(c.scope.inner())()
	m, assign := c.machine, c.assignments(e.Args)
	body := c.compile(e.Body, tail)
	if tail || !assign.hasSpecials {
		return func(f *frame) value.Value {
			assign.run(m, f)
			return body(f)
		}
	}
	return func(f *frame) value.Value {
		mark := m.specials.mark()
		assign.run(m, f)
		result := body(f)
		m.specials.restore(mark)
		return result
	}
}

// effect compiles an echo or an assert.
func (c *compiler) effect(pos syntax.Pos, word string, args []syntax.Binding) func(*frame) {
	m, s := c.machine, c.site(pos, word, args)
	if word == "assert" {
		return c.assertion(s)
	}
	return func(f *frame) {
		var text []byte
		outer := m.versionIsHarmless
		m.versionIsHarmless = true
		for i, arg := range args {
			if i > 0 {
				text = append(text, ", "...)
			}
			if arg.Name != "" {
				text = append(append(text, arg.Name...), " = "...)
			}
			text = m.Append(text, s.args[i](f))
		}
		m.versionIsHarmless = outer
		m.effects++
		m.Charge(len(text) / 8)
		m.host.Echo(string(text))
	}
}

// assertion compiles an assert. Its message is evaluated only on failure: libraries build long ones.
func (c *compiler) assertion(s *site) func(*frame) {
	test, message, text := c.expr(nil), c.expr(nil), syntax.Expr(&syntax.Keyword{Word: "undef"})
	names, _ := s.match(c.machine, []string{"condition", "message"}, 2)
	for i, name := range names {
		switch name {
		case "condition":
			test, text = s.args[i], s.bindings[i].Value
		case "message":
			message = s.args[i]
		}
	}
	m := c.machine
	return func(f *frame) {
		if test(f).IsTrue() {
			return
		}
		if v := message(f); !v.IsUndef() {
			panic(s.pos.Errorf("assertion failed: %s", m.Str([]value.Value{v}).Text()))
		}
		panic(s.pos.Errorf("assertion failed: %s", syntax.Format(text)))
	}
}
