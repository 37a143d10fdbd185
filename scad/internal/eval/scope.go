package eval

import (
	"math"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// frame holds the variables of one call, those of its lets, loops and blocks included.
type frame struct {
	vars []value.Value
	// parent is the frame of the surrounding text. In a spare frame it is the next spare one.
	parent *frame
	layout *layout
	// children are those of a module's call, to be run in the caller's frame.
	children *block
	caller   *frame
	// early is set in 2021.01 if the children have assignments that concern $ variables.
	early *early
}

func (f *frame) up(hops int) *frame {
	for range hops {
		f = f.parent
	}
	return f
}

// layout describes the frames of one piece of code.
type layout struct {
	size, level int
	// captured tells whether a function literal may keep a frame after its call has ended.
	captured bool
	spare    *frame
	heap     *value.Heap
	// body is set for a function.
	body expr
}

func (l *layout) fresh(parent *frame) *frame {
	f := &frame{vars: make([]value.Value, l.size), parent: parent, layout: l}
	for i := range f.vars {
		f.vars[i] = value.Unset()
	}
	value.Track(l.heap, f, l.size*value.Size)
	return f
}

// reuse takes the spare frame, which there must be. Its variables still have the values of an earlier
// call. Callers choose between this and fresh themselves, so that this is inlined.
func (l *layout) reuse(parent *frame) *frame {
	f := l.spare
	l.spare, f.parent = f.parent, parent
	return f
}

func (f *frame) release() {
	if l := f.layout; !l.captured {
		f.parent, l.spare = l.spare, f
	}
}

// scope is a part of the text that declares names.
type scope struct {
	parent  *scope
	layout  *layout
	library *library
	vars    map[string]*variable
	// block, if not nil, holds the definitions of functions and modules.
	block              *syntax.Block
	functions, modules map[string]*routine
	// kind tells what the scope holds the parameters of.
	kind scopeKind
}

type scopeKind uint8

const (
	innerScope scopeKind = iota
	functionScope
	moduleScope
)

type variable struct {
	slot int
	// ready tells whether the text compiled so far has assigned the variable.
	ready bool
	// read tells whether the text compiled so far refers to it.
	read bool
}

// inner returns a scope inside s that shares its frames.
func (s *scope) inner() *scope { return &scope{parent: s, layout: s.layout, library: s.library} }

// framed returns a scope inside s with frames of its own.
func (s *scope) framed(kind scopeKind, captured bool) *scope {
	return &scope{parent: s, layout: &layout{level: s.layout.level + 1, captured: captured, heap: s.layout.heap}, library: s.library, kind: kind}
}

func (s *scope) declare(name string) *variable {
	if v := s.vars[name]; v != nil {
		return v
	}
	if s.vars == nil {
		s.vars = map[string]*variable{}
	}
	v := &variable{slot: s.layout.size}
	s.vars[name] = v
	s.layout.size++
	return v
}

// address locates a variable from the current frame.
type address struct{ hops, slot int }

// compiler turns the syntax of one file, function or module into closures.
type compiler struct {
	*machine
	scope *scope
	// nesting is the depth in the syntax, and literals the number of function literals so far.
	nesting, literals int
}

// within makes s the current scope until the result is called.
func (c *compiler) within(s *scope) (leave func()) {
	outer := c.scope
	c.scope = s
	return func() { c.scope = outer }
}

func (c *compiler) hops(to *scope) int { return c.scope.layout.level - to.layout.level }

// candidates returns the variables that a name may mean, innermost first, as far out as a scope that
// stop accepts. There can be several: a function may run before the variables around it are
// assigned, and then sees the outer ones. sure tells whether the first is known to be assigned.
func (c *compiler) candidates(name string, stop func(*scope) bool) (found []address, sure bool) {
	inFunction := false
	for s := c.scope; s != nil; s = s.parent {
		if v := s.vars[name]; v != nil && (v.ready || inFunction) {
			sure = sure || len(found) == 0 && (!inFunction || s.kind != innerScope)
			v.read = true
			found = append(found, address{c.hops(s), v.slot})
		}
		if stop != nil && stop(s) {
			break
		}
		inFunction = inFunction || s.kind == functionScope
	}
	return found, sure
}

// variable compiles the reading of a name. If quiet, an unknown one gives no warning.
func (c *compiler) variable(e *syntax.Name, quiet bool) expr {
	m := c.machine
	unknown := func() value.Value {
		switch {
		case e.Name == "PI":
			return value.Number(math.Pi)
		case e.Name == "$parent_modules" && m.modules > 0:
			m.effects++
			return value.Number(float64(m.modules))
		case syntax.IsHex(e.Name):
			m.dialect.Lack(e.Pos, "hexadecimal numbers")
		}
		if quiet {
			return value.Undef()
		}
		return m.warnf(e.Pos, "the variable %s is not defined here, so it counts as undef", e.Name)
	}
	if isSpecial(e.Name) {
		id, reported := m.specials.id(e.Name), e.Name == "$preview" && m.onPreview != nil
		return func(*frame) value.Value {
			if reported {
				m.onPreview()
			}
			if v := m.specials.read(id); !v.IsUnset() {
				return v
			}
			return unknown()
		}
	}
	found, sure := c.candidates(e.Name, nil)
	if sure {
		hops, slot := found[0].hops, found[0].slot
		if hops == 0 {
			return func(f *frame) value.Value { return f.vars[slot] }
		}
		return func(f *frame) value.Value { return f.up(hops).vars[slot] }
	}
	return func(f *frame) value.Value {
		for _, a := range found {
			if v := f.up(a.hops).vars[a.slot]; !v.IsUnset() {
				return v
			}
		}
		return unknown()
	}
}

// target is where an assignment goes: a slot of the frame, or a $ variable.
type target struct {
	index   int
	special bool
}

// target declares a variable in the current scope, as assigned from here on.
func (c *compiler) target(name string) target {
	if isSpecial(name) {
		return target{c.specials.id(name), true}
	}
	v := c.scope.declare(name)
	v.ready = true
	return target{index: v.slot}
}

func (m *machine) store(f *frame, t target, v value.Value) {
	if t.special {
		m.specials.set(t.index, v)
	} else {
		f.vars[t.index] = v
	}
}

// assignments gives values to variables, in order.
type assignments struct {
	list []assignment
	// reset tells whether a function could look at a variable before it is assigned.
	reset       bool
	hasSpecials bool
}

type assignment struct {
	target
	value expr
}

// assignments compiles a let's arguments or a block's assignments into the current scope.
func (c *compiler) assignments(bindings []syntax.Binding) assignments {
	for _, b := range bindings {
		if b.Name != "" && !isSpecial(b.Name) {
			c.scope.declare(b.Name)
		}
	}
	var all assignments
	literals, seen := c.literals, make(map[string]bool, len(bindings))
	for _, b := range bindings {
		switch {
		case b.Name == "":
			c.warnf(b.Pos, "this value is assigned to no variable, so it is ignored")
		case seen[b.Name]:
			c.warnf(b.Pos, "%s is assigned twice here, and keeps its first value", b.Name)
		default:
			compiled := c.expr(b.Value)
			all.list = append(all.list, assignment{c.target(b.Name), compiled})
			seen[b.Name], all.hasSpecials = true, all.hasSpecials || isSpecial(b.Name)
		}
	}
	all.reset = c.literals > literals || c.scope.block != nil && len(c.scope.block.Functions) > 0
	return all
}

func (a *assignments) run(m *machine, f *frame) {
	if a.reset {
		for _, each := range a.list {
			if !each.special {
				f.vars[each.index] = value.Unset()
			}
		}
	}
	for i := range a.list {
		each := &a.list[i]
		m.store(f, each.target, each.value(f))
	}
}

// specials returns the values of the $ variables that a has just assigned.
func (a *assignments) specials(m *machine) (sets []setting) {
	for _, each := range a.list {
		if each.special {
			sets = append(sets, setting{each.index, m.specials.cells[each.index].value})
		}
	}
	return sets
}
