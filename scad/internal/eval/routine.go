package eval

import (
	"slices"
	"strings"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// routine is a function or a module that a model defines.
type routine struct {
	scope    *scope // around the definition
	params   []syntax.Binding
	function *syntax.Function
	module   *syntax.Module

	defaults []expr // run in the frame around the definition; nil for undef
	// variants holds the compiled body. A named argument that is no parameter still becomes a
	// variable, so there is one for each set of such names.
	variants map[string]*variant
}

type variant struct {
	scope *scope
	// The rest is for modules.
	body         block
	childrenSlot int
	memos        map[uint64]*memo
}

func (r *routine) variant(m *machine, extra []string) *variant {
	key := strings.Join(extra, ",")
	if v := r.variants[key]; v != nil {
		return v
	}
	if r.variants == nil {
		r.variants = map[string]*variant{}
		for _, param := range r.params {
			r.defaults = append(r.defaults, r.compileDefault(m, param.Value))
		}
	}
	v := &variant{}
	if r.function != nil {
		v.scope = r.scope.framed(functionScope, r.function.HasLiteral)
	} else {
		v.scope = r.scope.framed(moduleScope, false)
	}
	c := &compiler{machine: m, scope: v.scope}
	for _, param := range r.params {
		c.target(param.Name)
	}
	for _, name := range extra {
		c.target(name)
	}
	if r.function != nil {
		v.scope.layout.body = c.compile(r.function.Body, true)
	} else {
		v.childrenSlot = c.target("$children").index
		v.body = c.block(&r.module.Body)
	}
	r.variants[key] = v
	return v
}

func (r *routine) compileDefault(m *machine, e syntax.Expr) expr {
	if e == nil {
		return nil
	}
	if v, ok := constant(e); ok {
		return func(*frame) value.Value { return v }
	}
	c := &compiler{machine: m, scope: r.scope.framed(functionScope, false)}
	compiled, l := c.expr(e), c.scope.layout
	l.captured = c.literals > 0
	s := &site{pos: e.Position(), name: "a default value", weight: callWeight}
	return func(around *frame) value.Value {
		var f *frame
		if l.spare != nil {
			f = l.reuse(around)
		} else {
			f = l.fresh(around)
		}
		m.enter(s)
		v := compiled(f)
		m.leave(s)
		f.release()
		return v
	}
}

// callWeight is the stack that a call takes beyond its nesting, in levels of syntax.
const callWeight = 3

// site is a place that calls a function or module.
type site struct {
	pos      syntax.Pos
	name     string
	isModule bool
	weight   int
	bindings []syntax.Binding
	args     []expr
	// plan suits the routine that was called last.
	plan  *plan
	plans map[*routine]*plan
}

func (c *compiler) site(pos syntax.Pos, name string, args []syntax.Binding) *site {
	s := &site{pos: pos, name: name, weight: c.nesting + callWeight, bindings: args, args: make([]expr, len(args))}
	for i, arg := range args {
		s.args[i] = c.expr(arg.Value)
	}
	return s
}

// plan matches the arguments of one site to the parameters of one routine.
type plan struct {
	routine *routine
	*variant
	// args go to slots. For those that are $ variables or in excess, the index is -1 and the value
	// waits on the stack; held then has the variable's number, or -1.
	args []assignment
	held []int
	// defaults are for the parameters without an argument.
	defaults []assignment
}

func (s *site) planFor(m *machine, r *routine) *plan {
	if s.plan != nil && s.plan.routine == r {
		return s.plan
	}
	return s.switchPlan(m, r)
}

func (s *site) switchPlan(m *machine, r *routine) *plan {
	if s.plan != nil {
		if s.plans == nil {
			s.plans = map[*routine]*plan{}
		}
		s.plans[s.plan.routine] = s.plan
	}
	s.plan = s.plans[r]
	if s.plan == nil {
		s.plan = s.newPlan(m, r)
	}
	return s.plan
}

func (s *site) newPlan(m *machine, r *routine) *plan {
	params := make([]string, len(r.params))
	for i, param := range r.params {
		params[i] = param.Name
	}
	names, extra := s.match(m, params, len(params))
	p := &plan{routine: r, variant: r.variant(m, extra)}
	c := &compiler{machine: m, scope: p.scope}
	for i, name := range names {
		to := target{index: -1}
		switch {
		case name == "":
			p.held = append(p.held, -1)
		case isSpecial(name):
			p.held = append(p.held, m.specials.id(name))
		default:
			to = c.target(name)
		}
		p.args = append(p.args, assignment{to, s.args[i]})
	}
	for i, name := range params {
		if !slices.Contains(names, name) {
			p.defaults = append(p.defaults, assignment{c.target(name), r.defaults[i]})
		}
	}
	return p
}

// match returns the name that each argument goes to, or "" for one too many, and the names that are
// neither parameters nor $ variables. Unnamed arguments count from the first parameter. In 2025 they pass
// over those that earlier arguments have named.
func (s *site) match(m *machine, params []string, positional int) (names, extra []string) {
	next := 0
	for _, arg := range s.bindings {
		name := arg.Name
		for name == "" && next < positional && slices.Contains(names, params[next]) {
			if !m.dialect.Is2025 {
				m.dialect.Part(arg.Pos, "gives this argument to the next parameter that has none")
				break
			}
			next++
		}
		switch {
		case name == "" && next < positional:
			name = params[next]
			next++
		case name == "":
			m.warnf(arg.Pos, "%s takes %d unnamed arguments at most, so this one is ignored", s.name, positional)
		case !isSpecial(name) && !slices.Contains(params, name):
			if name[0] != '$' {
				m.warnf(arg.Pos, "%s has no parameter named %s", s.name, name)
			}
			extra = append(extra, name)
		}
		if name != "" && slices.Contains(names, name) {
			m.warnf(arg.Pos, "%s is given to %s twice, and the last value counts", name, s.name)
		}
		names = append(names, name)
	}
	return names, extra
}

// bind evaluates a call's arguments in the caller's frame f, and returns the frame for the callee.
// around is the frame of the text around the definition, or is to come from a used file. The $
// variables that bind sets are the caller's to restore.
func (m *machine) bind(s *site, p *plan, f, around *frame, used *library) *frame {
	var callee *frame
	if l := p.scope.layout; l.spare != nil {
		callee = l.reuse(around)
	} else {
		callee = l.fresh(around)
	}
	for i := range p.args {
		arg := &p.args[i]
		if v := arg.value(f); arg.index >= 0 {
			callee.vars[arg.index] = v
		} else {
			m.push(v)
		}
	}
	if used != nil {
		callee.parent = used.open(m, s)
	}
	for i := range p.defaults {
		d, v := &p.defaults[i], value.Undef()
		if d.value != nil {
			m.stack += s.weight
			v = d.value(callee.parent)
			m.stack -= s.weight
		}
		m.store(callee, d.target, v)
	}
	if len(p.held) > 0 {
		height := len(m.values) - len(p.held)
		for i, id := range p.held {
			if id >= 0 {
				m.specials.set(id, m.values[height+i])
			}
		}
		m.values = m.values[:height]
	}
	return callee
}
