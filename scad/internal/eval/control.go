package eval

import (
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
)

// control compiles a built-in module that steers the run. It returns nil for any other name.
func (c *compiler) control(i *syntax.Instance) statement {
	switch i.Name {
	case "children", "child":
		return c.children(i)
	case "if":
		return c.ifElse(i)
	case "for", "intersection_for":
		return c.forLoop(i)
	case "let", "assign":
		return c.let(i)
	case "echo", "assert":
		m, effect, body := c.machine, c.effect(i.Pos, i.Name, i.Args), c.block(&i.Children)
		return func(f *frame) *tree.Node {
			effect(f)
			height := len(m.nodes)
			body.run(m, f)
			if len(m.nodes) == height {
				return nil
			}
			return m.list(height, i.Pos)
		}
	}
	return nil
}

func (c *compiler) ifElse(i *syntax.Instance) statement {
	m, test, then := c.machine, c.condition(i.Args[0].Value), c.block(&i.Children)
	var otherwise block
	if i.Else != nil {
		otherwise = c.block(i.Else)
	}
	return func(f *frame) *tree.Node {
		height := len(m.nodes)
		switch {
		case test(f):
			then.run(m, f)
		case i.Else != nil:
			otherwise.run(m, f)
		default:
			return nil
		}
		return m.list(height, i.Pos)
	}
}

func (c *compiler) forLoop(i *syntax.Instance) statement {
	m := c.machine
	loop := c.loops(i.Args, false, func() action {
		body := c.block(&i.Children)
		return func(f *frame) {
			body.run(m, f)
			if len(m.nodes) > m.limits.Nodes {
				m.tooManyNodes(i.Pos)
			}
		}
	})
	return func(f *frame) *tree.Node {
		height := len(m.nodes)
		if len(i.Args) > 0 {
			loop(f)
		}
		if i.Name == "intersection_for" {
			return m.node(tree.Node{Op: tree.Intersection, Pos: i.Pos}, height)
		}
		return m.list(height, i.Pos)
	}
}

// let compiles let, or the older assign, whose values do not see each other.
func (c *compiler) let(i *syntax.Instance) statement {
	m := c.machine
	var parallel *site
	if i.Name == "assign" {
		parallel = c.site(i.Pos, i.Name, i.Args)
	}
	defer c.within(c.scope.inner())()
	var assign assignments
	var targets []target
	if parallel == nil {
		assign = c.assignments(i.Args)
	} else {
		for _, arg := range i.Args {
			targets = append(targets, c.target(arg.Name))
		}
	}
	body := c.block(&i.Children)
	return func(f *frame) *tree.Node {
		height, mark := len(m.nodes), m.specials.mark()
		assign.run(m, f)
		if parallel != nil {
			values := m.pushArgs(parallel, f)
			for k, to := range targets {
				m.store(f, to, values[k])
			}
			m.popArgs(values)
		}
		body.run(m, f)
		m.specials.restore(mark)
		return m.list(height, i.Pos)
	}
}
