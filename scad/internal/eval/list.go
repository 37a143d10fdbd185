package eval

import (
	"slices"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// action is compiled code that leaves its results on the machine's stacks.
type action func(*frame)

func (c *compiler) list(e *syntax.List) expr {
	m := c.machine
	if !slices.ContainsFunc(e.Items, syntax.IsGenerator) {
		items := make([]expr, len(e.Items))
		for i, item := range e.Items {
			items[i] = c.expr(item)
		}
		return func(f *frame) value.Value {
			values := make([]value.Value, len(items))
			m.Hold(values)
			for i, item := range items {
				values[i] = item(f)
			}
			m.Work += int64(len(items))
			return value.List(values)
		}
	}
	// [each v, x] is a common way to add to a list, so it extends v as concat does.
	items, base := e.Items, expr(nil)
	if each, ok := items[0].(*syntax.Each); ok && !syntax.IsGenerator(each.X) {
		items, base = items[1:], c.expr(each.X)
	}
	generators := make([]action, len(items))
	for i, item := range items {
		generators[i] = c.generator(item)
	}
	return func(f *frame) value.Value {
		height, start := len(m.values), value.Undef()
		if base != nil {
			start = base(f)
			if !start.IsList() {
				m.spread(e.Pos, start)
			}
		}
		for _, generate := range generators {
			generate(f)
		}
		if !start.IsList() {
			return m.popList(height)
		}
		joined := m.Concat([]value.Value{start, value.List(m.values[height:])})
		m.values = m.values[:height]
		return joined
	}
}

// generator compiles an item of a list into code that pushes its values.
func (c *compiler) generator(e syntax.Expr) action {
	m := c.machine
	c.nesting++
	defer func() { c.nesting-- }()
	switch e := e.(type) {
	case nil:
		return func(*frame) {}
	case *syntax.If:
		test, then, otherwise := c.condition(e.If), c.generator(e.Then), c.generator(e.Else)
		return func(f *frame) {
			if test(f) {
				then(f)
			} else {
				otherwise(f)
			}
		}
	case *syntax.Each:
		return c.each(e)
	case *syntax.For:
		return c.comprehension(e)
	case *syntax.Prefix:
		if syntax.IsGenerator(e) {
			defer c.within(c.scope.inner())()
			assign := c.assignments(e.Args)
			body := c.generator(e.Body)
			return func(f *frame) {
				mark := m.specials.mark()
				assign.run(m, f)
				body(f)
				m.specials.restore(mark)
			}
		}
	}
	x := c.expr(e)
	return func(f *frame) { m.push(x(f)) }
}

func (c *compiler) each(e *syntax.Each) action {
	m, inner := c.machine, c.generator(e.X)
	return func(f *frame) {
		height := len(m.values)
		inner(f)
		var one [1]value.Value
		sources := append(one[:0], m.values[height:]...)
		m.values = m.values[:height]
		for _, source := range sources {
			m.spread(e.Pos, source)
		}
	}
}

// spread pushes the values that a loop over v goes through.
func (m *machine) spread(at syntax.Pos, v value.Value) {
	if v.Kind() == value.KindObject {
		m.push(v) // only a for goes through its keys
		return
	}
	items, r, n := m.sequence(at, v)
	m.CheckLength(len(m.values) + len(items) + n)
	m.Charge(len(items) + n)
	m.values = append(m.values, items...)
	for i := range n {
		m.push(value.Number(r.At(i)))
	}
}

// sequence returns what a loop over v goes through: items, or the first n numbers of a range.
func (m *machine) sequence(at syntax.Pos, v value.Value) (items []value.Value, r value.Range, n int) {
	switch v.Kind() {
	case value.KindUndef:
	case value.KindList:
		items = v.Items()
	case value.KindObject:
		items = v.Object().Keys()
	case value.KindString:
		items = m.Characters(v)
	case value.KindRange:
		r, _ = v.Range()
		n = r.Len()
		if n > maxPasses {
			m.warnf(at, "the range %s has more than %d numbers, so it is skipped", value.Brief(v), maxPasses)
			n = 0
		}
	default:
		items = []value.Value{v}
	}
	return items, r, n
}

func (c *compiler) comprehension(e *syntax.For) action {
	m := c.machine
	var loop action
	if e.While != nil {
		loop = c.whileLoop(e)
	} else {
		loop = c.loops(e.Vars, e.HasLiteral, func() action { return c.generator(e.Body) })
	}
	return func(f *frame) {
		outer := m.loop
		m.loop = e
		loop(f)
		m.loop = outer
	}
}

// loops compiles one loop for each variable, the first outermost, around what body compiles. If
// captured, each pass gets a frame of its own for function literals to keep.
func (c *compiler) loops(vars []syntax.Binding, captured bool, body func() action) action {
	if len(vars) == 0 {
		return body()
	}
	c.nesting++
	if c.nesting > maxStack/16 {
		panic(vars[0].Pos.Errorf("this loop has too many variables"))
	}
	defer func() { c.nesting-- }()
	m, over, inner := c.machine, c.expr(vars[0].Value), c.scope.inner()
	if captured {
		inner = c.scope.framed(innerScope, true)
	}
	defer c.within(inner)()
	to, at := c.target(vars[0].Name), vars[0].Pos
	rest := c.loops(vars[1:], captured, body)
	return func(f *frame) {
		items, r, n := m.sequence(at, over(f))
		mark := m.specials.mark()
		m.enterLoop(at, max(len(items), n))
		for i := range max(len(items), n) {
			pass := f
			if captured {
				pass = inner.layout.fresh(f)
			}
			var item value.Value
			if n > 0 {
				item = value.Number(r.At(i))
			} else {
				item = items[i]
			}
			m.store(pass, to, item)
			rest(pass)
			m.specials.restore(mark)
			m.CheckLength(len(m.values))
			m.step()
			if i%sampledEvery < sampledPasses {
				m.endPass(i)
			}
		}
		m.leaveLoop()
	}
}

// whileLoop compiles for(start; condition; next).
func (c *compiler) whileLoop(e *syntax.For) action {
	defer c.within(c.scope.inner())()
	m, start := c.machine, c.assignments(e.Vars)
	// A variable that only the last part assigns starts with the value that its name has outside.
	for _, b := range e.Next {
		if _, declared := c.scope.vars[b.Name]; !declared && b.Name != "" && !isSpecial(b.Name) {
			outer := c.variable(&syntax.Name{At: syntax.At{Pos: b.Pos}, Name: b.Name}, true)
			start.list = append(start.list, assignment{c.target(b.Name), outer})
		}
	}
	test, next := c.condition(e.While), c.assignments(e.Next)
	next.reset = false
	if e.HasLiteral {
		defer c.within(c.scope.framed(innerScope, true))()
	}
	body, l := c.generator(e.Body), c.scope.layout
	return func(f *frame) {
		mark := m.specials.mark()
		start.run(m, f)
		for count := 0; test(f); count++ {
			if count > maxPasses {
				panic(e.Pos.Errorf("this loop has run %d times, %w; check the condition that should end it", maxPasses, input.ErrLimit))
			}
			if e.HasLiteral {
				body(l.fresh(f))
			} else {
				body(f)
			}
			next.run(m, f)
			m.CheckLength(len(m.values))
			m.step()
		}
		m.specials.restore(mark)
	}
}
