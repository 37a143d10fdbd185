package eval

import (
	"slices"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// userModule compiles a call of a module that the model defines. The assignments among its children run
// with each children(). In 2021.01 they run first and once, and the arguments see them.
func (c *compiler) userModule(i *syntax.Instance, to link) statement {
	var s *site
	var children block
	var first *earlyAssignments
	if c.dialect.Is2025 {
		s, children = c.site(i.Pos, i.Name, i.Args), c.block(&i.Children)
	} else {
		s, children.body, first = c.earlyBlock(i)
	}
	s.isModule = true
	m, repeatable := c.machine, len(children.body)+len(children.assign.list) == 0 && to.routine.scope.parent == nil
	var p *plan
	return func(f *frame) *tree.Node {
		if p == nil {
			p = to.plan(m, s)
		}
		mark, assigned := m.specials.mark(), first.run(m, f)
		callee := m.bind(s, p, f, f.up(to.hops), to.library)
		callee.children, callee.caller, callee.early = &children, f, assigned
		callee.vars[p.childrenSlot] = value.Number(float64(len(children.body)))
		m.enter(s)
		m.modules++
		var n *tree.Node
		if repeatable {
			n = m.runOnce(p.variant, callee, i.Pos)
		} else {
			n = m.runModule(p.variant, callee, i.Pos)
		}
		m.modules--
		m.leave(s)
		callee.release()
		m.specials.restore(mark)
		return n
	}
}

func (m *machine) runModule(v *variant, f *frame, at syntax.Pos) *tree.Node {
	height := len(m.nodes)
	v.body.run(m, f)
	return m.group(height, at)
}

// memo is the result of a module's call, with all that it depended on.
type memo struct {
	around   *frame
	args     []value.Value
	specials []setting
	result   *tree.Node
}

const (
	// memoWork is the least work that makes a call worth remembering.
	memoWork = 16
	// memosPerModule bounds the memory spent on a module whose calls never repeat.
	memosPerModule = 4096
)

// runOnce runs a top-level module without children, unless it has been run with the same arguments
// and $ variables. A fractal then takes as many calls as it has levels.
func (m *machine) runOnce(v *variant, f *frame, at syntax.Pos) *tree.Node {
	args, hash, budget := f.vars[:v.childrenSlot], uint64(0), 64
	for _, arg := range args {
		hash = value.Hash(hash, arg, &budget)
	}
	if old := v.memos[hash]; old != nil && old.around == f.parent && m.specials.hold(old.specials) && m.Same(old.args, args) {
		return old.result
	}
	effects, work, moment := m.effects, m.steps+m.Work, m.specials.watch()
	n := m.runModule(v, f, at)
	if m.effects == effects && m.steps+m.Work-work >= memoWork {
		if v.memos == nil || len(v.memos) >= memosPerModule {
			v.memos = map[uint64]*memo{}
		}
		v.memos[hash] = &memo{f.parent, slices.Clone(args), m.specials.readSince(moment), n}
	}
	return n
}

// children compiles children() or the older child(), which defaults to the first.
func (c *compiler) children(i *syntax.Instance) statement {
	module := c.scope
	for module != nil && module.kind != moduleScope {
		module = module.parent
	}
	if module == nil {
		return func(*frame) *tree.Node { return nil }
	}
	m, s, hops := c.machine, c.site(i.Pos, i.Name, i.Args), c.hops(module)
	var which expr
	var specials assignments
	for k, arg := range i.Args {
		if isSpecial(arg.Name) {
			specials.list = append(specials.list, assignment{c.target(arg.Name), s.args[k]})
		} else if which == nil {
			which = s.args[k]
		}
	}
	if which == nil && i.Name == "child" {
		which = func(*frame) value.Value { return value.Number(0) }
	}
	return func(f *frame) *tree.Node {
		owner, height, mark := f.up(hops), len(m.nodes), m.specials.mark()
		specials.run(m, f)
		counts, chosen := true, value.Undef()
		m.enter(s)
		if which != nil {
			chosen = which(f)
		}
		owner.early.review(m)
		owner.children.assign.run(m, owner.caller)
		if which == nil {
			m.collect(owner.children.body, owner.caller)
		} else {
			counts = m.someChildren(owner, chosen, i.Pos)
		}
		m.leave(s)
		m.specials.restore(mark)
		if !counts {
			return nil
		}
		return m.list(height, i.Pos)
	}
}

// someChildren pushes the chosen children, and tells whether the result counts as a child.
func (m *machine) someChildren(owner *frame, which value.Value, at syntax.Pos) bool {
	height, children := len(m.nodes), owner.children.body
	run := func(index value.Value) {
		if x := index.Float(); index.IsNumber() && x > -1 && x < float64(len(children)) {
			m.collect(children[int(x):int(x)+1], owner.caller)
		} else {
			m.warnf(at, "there is no child %s among these %d", value.Brief(index), len(children))
		}
	}
	r, isRange := which.Range()
	switch {
	case which.IsList():
		for _, index := range which.Items() {
			run(index)
		}
	case isRange:
		_, _, n := m.sequence(at, which)
		for k := range n {
			run(value.Number(r.At(k)))
		}
	default:
		run(which)
		return len(m.nodes) > height
	}
	return true
}
