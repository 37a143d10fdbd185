package contact

import (
	"errors"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/shape"
)

// Body is a moving solid. It may take part in many pairs at once.
type Body struct {
	expr     *expr
	motion   Motion
	bounds   geom.Box // at time 0
	swept    geom.Box // at all times
	surfaces int
}

// NewBody prepares a solid that has no Derived nodes.
func NewBody(n *shape.Node, m Motion) (*Body, error) {
	c := census{seen: map[use]bool{}}
	if c.add(use{n, false}); c.open {
		return nil, errors.New("a mesh that is not closed has no inside, so it cannot cut or be cut")
	}
	return &Body{
		expr: compiler{m}.node(n, geom.Identity(), false), motion: m, bounds: n.Bounds, swept: m.swept(n.Bounds),
		surfaces: int(min(1e6, n.Count+float64(c.triangles))),
	}, nil
}

// use is a node, and whether it is part of an intersection or a difference.
type use struct {
	node    *shape.Node
	operand bool
}

type census struct {
	seen      map[use]bool
	triangles int
	open      bool // some operand is an open mesh
}

func (c *census) add(u use) {
	if c.seen[u] {
		return
	}
	c.seen[u] = true
	n := u.node
	if n.Mesh != nil {
		c.triangles += len(n.Mesh.Triangles)
		c.open = c.open || u.operand && n.Kind == shape.Mesh && !isClosed(n.Mesh)
	}
	for _, child := range n.Children {
		c.add(use{child, u.operand || n.Kind == shape.Intersection || n.Kind == shape.Difference})
	}
}

// size returns the longest side of the body's bounds: infinite if it is unbounded.
func (b *Body) size() float64 { return b.bounds.Size().MaxAbs() }

// Path returns a box such that two bodies can touch only if their boxes overlap.
func (b *Body) Path(tolerance float64) geom.Box {
	switch {
	case b.bounds.IsEmpty():
		return geom.BoxOf()
	case !b.swept.IsFinite():
		return b.swept.Grow(max(tolerance, 1e-6))
	}
	return b.swept.Grow(max(tolerance, 1e-4*b.size(), 1e-10*magnitude(b.swept)))
}
