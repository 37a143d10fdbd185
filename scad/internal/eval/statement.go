package eval

import (
	"slices"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

const (
	// statementWeight is the stack that a statement takes, in levels of an expression.
	statementWeight = 4
	// nodeWeight is how many repeated shapes a distinct one counts for, against the limit on nodes.
	nodeWeight = 5
)

// statement is a compiled instance. It returns nil if it does not count as a child, which is not the
// same as an empty child: the first child of a difference is what the others are taken from.
type statement func(*frame) *tree.Node

// block is a compiled syntax.Block.
type block struct {
	assign assignments
	body   []statement
}

// enterBlock compiles a block's assignments, and leaves its scope current until leave is called.
func (c *compiler) enterBlock(b *syntax.Block) (assign assignments, leave func()) {
	if len(b.Assignments)+len(b.Functions)+len(b.Modules) == 0 {
		return assign, func() {}
	}
	inner := c.scope.inner()
	inner.block = b
	leave = c.within(inner)
	return c.assignments(b.Assignments), leave
}

func (c *compiler) block(b *syntax.Block) block {
	assign, leave := c.enterBlock(b)
	defer leave()
	return block{assign, c.statements(b.Instances)}
}

// run pushes the block's nodes.
func (b *block) run(m *machine, f *frame) {
	mark := m.specials.mark()
	b.assign.run(m, f)
	m.collect(b.body, f)
	m.specials.restore(mark)
}

func (m *machine) collect(body []statement, f *frame) {
	for _, s := range body {
		if n := s(f); n != nil {
			m.add(n)
		}
	}
}

// add pushes a node, or the members of a list.
func (m *machine) add(n *tree.Node) {
	if n.Op == tree.List {
		m.nodes = append(m.nodes, n.Children...)
	} else {
		m.nodes = append(m.nodes, n)
	}
}

// list is group for a statement that only steers the run. With lazy union, the nodes stay apart.
func (m *machine) list(height int, at syntax.Pos) *tree.Node {
	if m.lazyUnion {
		return m.node(tree.Node{Op: tree.List, Pos: at}, height)
	}
	return m.group(height, at)
}

// node completes n with the children that were pushed above a height.
func (m *machine) node(n tree.Node, height int) *tree.Node {
	n.Children = m.nodes[height:]
	made := m.table.Intern(&m.Heap, n)
	if m.table.Len()*nodeWeight+len(m.nodes) > m.limits.Nodes {
		m.tooManyNodes(n.Pos)
	}
	m.nodes = m.nodes[:height]
	return made
}

func (m *machine) tooManyNodes(at syntax.Pos) {
	panic(&syntax.Error{Pos: at, Err: input.Exceeded("the number of shapes", "nodes", m.limits.Nodes)})
}

// group returns the union of the nodes that were pushed above a height.
func (m *machine) group(height int, at syntax.Pos) *tree.Node {
	if len(m.nodes) == height+1 {
		only := m.nodes[height]
		m.nodes = m.nodes[:height]
		return only
	}
	if len(m.nodes) > height {
		return m.node(tree.Node{Op: tree.Group, Pos: at}, height)
	}
	if m.empty == nil {
		m.empty = m.node(tree.Node{Op: tree.Group, Pos: m.start}, height)
	}
	return m.empty
}

func (c *compiler) statements(instances []*syntax.Instance) []statement {
	c.nesting += statementWeight
	defer func() { c.nesting -= statementWeight }()
	all := make([]statement, len(instances))
	for i, instance := range instances {
		all[i] = c.modified(instance, c.instance(instance))
	}
	return all
}

// modified applies the modifiers ! and %.
func (c *compiler) modified(instance *syntax.Instance, plain statement) statement {
	if !instance.Root && !instance.Background {
		return plain
	}
	m := c.machine
	return func(f *frame) *tree.Node {
		first := instance.Root && m.root == nil
		n := plain(f)
		if first && n != nil {
			m.root = n
		}
		if instance.Background {
			return nil
		}
		return n
	}
}

func (c *compiler) instance(i *syntax.Instance) statement {
	if to, ok := c.resolve(func(in *scope) *routine { return in.module(i.Name) }); ok {
		return c.userModule(i, to)
	}
	if control := c.control(i); control != nil {
		return control
	}
	if op := tree.Lookup(i.Name, c.dialect.Is2025); op != nil {
		return c.builtinModule(i, op)
	}
	m := c.machine
	return func(*frame) *tree.Node {
		if tree.Lookup(i.Name, true) != nil {
			m.dialect.Lack(i.Pos, "module "+i.Name)
		}
		m.warnf(i.Pos, "the module %s is not defined, so this statement is skipped", i.Name)
		return nil
	}
}

func (c *compiler) builtinModule(i *syntax.Instance, op *tree.Op) statement {
	m, s := c.machine, c.site(i.Pos, i.Name, i.Args)
	children := c.block(&i.Children)
	beaten := &dispute{i.Pos, "lets a $ variable that is assigned among the children beat this argument"}
	var targets []target
	return func(f *frame) *tree.Node {
		if targets == nil {
			targets = s.targets(m, op)
			if op.Childless && len(children.body) > 0 {
				m.warnf(i.Pos, "%s takes no children, so they are skipped; is a semicolon missing?", i.Name)
			}
		}
		// The stack holds the parameters, and then the arguments as they were written.
		height, mark := len(m.values), m.specials.mark()
		for range op.Params {
			m.push(value.Undef())
		}
		for k, arg := range s.args {
			v := arg(f)
			m.push(v)
			if !targets[k].special && targets[k].index >= 0 {
				m.values[height+targets[k].index] = v
			}
		}
		m.setSpecials(targets)
		n, first := m.describe(op, i.Pos), len(m.nodes)
		if !op.Childless {
			children.assign.run(m, f)
			if children.assign.hasSpecials && !m.dialect.Is2025 {
				assigned := m.specials.mark()
				m.setSpecials(targets)
				m.specials.disputeSince(assigned, &m.Heap, beaten)
			}
			m.collect(children.body, f)
		}
		n.Args = m.values[height : height+len(op.Params)]
		made := m.node(n, first)
		m.values = m.values[:height]
		m.specials.restore(mark)
		return made
	}
}

// targets returns for each argument the index of a parameter, a $ variable, or -1.
func (s *site) targets(m *machine, op *tree.Op) []target {
	names, extra := s.match(m, op.Params, op.Positional)
	if later := tree.Lookup(op.Name, true); later != op {
		for _, name := range extra {
			if slices.Contains(later.Params, name) {
				m.dialect.Lack(s.pos, "parameter "+name+" in "+op.Name)
			}
		}
		unnamed := 0
		for _, arg := range s.bindings {
			if arg.Name == "" {
				unnamed++
			}
		}
		if unnamed > 1 && later.Params[1] != op.Params[1] {
			m.dialect.Part(s.pos, "takes the unnamed arguments of "+op.Name+" in another order")
		}
	}
	targets := make([]target, len(names))
	for i, name := range names {
		targets[i].index = slices.Index(op.Params, name)
		if isSpecial(name) {
			targets[i] = target{m.specials.id(name), true}
		}
	}
	return targets
}

// setSpecials sets the $ variables among the arguments on top of the stack.
func (m *machine) setSpecials(targets []target) {
	for k, to := range targets {
		if to.special {
			m.specials.set(to.index, m.values[len(m.values)-len(targets)+k])
		}
	}
}

// describe starts a node with the $ variables that its module reads.
func (m *machine) describe(op *tree.Op, at syntax.Pos) tree.Node {
	n := tree.Node{Op: op, Pos: at}
	if op.Source {
		n.Material = m.specials.read(materialID).Text()
	}
	if op.Faceted {
		number := func(id int) float64 {
			if v := m.specials.read(id); v.IsNumber() {
				return v.Float()
			}
			return 0
		}
		n.Facets = tree.Facets{Number: number(fnID), Angle: number(faID), Size: number(fsID)}
	}
	return n
}
