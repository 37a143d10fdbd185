package eval

import (
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

const (
	// maxPasses bounds a chain of tail calls, and the passes of one loop.
	maxPasses = 1_000_000
	// A chain that copies ever longer lists would take hours to get that far, so past a twentieth of it
	// the work is bounded too.
	maxTailWork = 300_000_000
)

// closure is the value of a function literal.
type closure struct {
	value.Function
	routine *routine
	around  *frame
}

// Name returns what messages call the closure.
func (*closure) Name() string { return "a function literal" }

func (c *compiler) literal(e *syntax.Function) expr {
	c.literals++
	m, r := c.machine, &routine{scope: c.scope, params: e.Params, function: e}
	return func(f *frame) value.Value {
		made := &closure{routine: r, around: f}
		made.Function = value.Function{Syntax: e, Closure: made}
		m.Charge(8 + len(f.vars))
		value.Track(&m.Heap, made, 0)
		return made.Value()
	}
}

// call runs a function. In tail position it only leaves the frame in m.next, for the call that is
// already running to continue with.
func (m *machine) call(s *site, p *plan, f, around *frame, used *library, tail bool) value.Value {
	if tail {
		m.next, m.nextSite = m.bind(s, p, f, around, used), s
		return value.Value{}
	}
	mark := m.specials.mark()
	f = m.bind(s, p, f, around, used)
	m.enter(s)
	result := f.layout.body(f)
	f.release()
	if m.next != nil {
		result = m.tailCalls(s)
	}
	m.leave(s)
	m.specials.restore(mark)
	return result
}

// tailCalls runs what the call at s has left to do. The chain of calls shows only the latest of them.
func (m *machine) tailCalls(s *site) (result value.Value) {
	work, top := m.Work, len(m.calls)
	for count := 0; m.next != nil; count++ {
		if count > maxPasses || count > maxPasses/20 && m.Work-work > maxTailWork {
			panic(s.pos.Errorf("%s has called itself %d times, %w; check the condition that should end it", s.name, count, input.ErrLimit))
		}
		f := m.next
		m.next, m.calls = nil, append(m.calls[:top], m.nextSite)
		m.step()
		result = f.layout.body(f)
		f.release()
	}
	m.calls = m.calls[:top]
	return result
}

func (m *machine) callValue(s *site, function *value.Function, f *frame, tail bool) value.Value {
	callee := function.Closure.(*closure)
	return m.call(s, s.planFor(m, callee.routine), f, callee.around, nil, tail)
}

func (c *compiler) apply(e *syntax.Apply, tail bool) expr {
	m := c.machine
	name, named := e.Callee.(*syntax.Name)
	if !named || isSpecial(name.Name) {
		callee, s := c.expr(e.Callee), c.site(e.Pos, (*closure)(nil).Name(), e.Args)
		return func(f *frame) value.Value {
			v := callee(f)
			if function := v.Function(); function != nil {
				return m.callValue(s, function, f, tail)
			}
			return m.warnf(e.Pos, "this calls %s, which is no function", value.Brief(v))
		}
	}
	// A variable hides a function of its name only while it holds a function.
	s := c.site(e.Pos, name.Name, e.Args)
	variables, _ := c.candidates(name.Name, func(in *scope) bool { return in.function(name.Name) != nil })
	defined := c.definedFunction(s, tail)
	if len(variables) == 0 {
		return defined
	}
	return func(f *frame) value.Value {
		for _, a := range variables {
			if function := f.up(a.hops).vars[a.slot].Function(); function != nil {
				return m.callValue(s, function, f, tail)
			}
		}
		return defined(f)
	}
}

func (c *compiler) definedFunction(s *site, tail bool) expr {
	m := c.machine
	to, ok := c.resolve(func(in *scope) *routine { return in.function(s.name) })
	if !ok {
		return c.builtin(s)
	}
	var p *plan
	return func(f *frame) value.Value {
		if p == nil {
			p = to.plan(m, s)
		}
		return m.call(s, p, f, f.up(to.hops), to.library, tail)
	}
}

func (l link) plan(m *machine, s *site) *plan {
	if l.library != nil {
		l.library.prepare(m)
	}
	return s.newPlan(m, l.routine)
}
