package clash

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Body is a moving solid. It may take part in many pairs at once.
type Body struct {
	node     *graph.Node
	expr     expr
	motion   Motion
	bounds   geom.Box // at time 0
	swept    geom.Box // at all times
	surfaces int      // about how many it has, which sets the budget of a search
	meshSet
	mesher Mesher
}

// maxMagnitude keeps the fourth powers of lengths, and of their inverses, far within the range of float64.
const maxMagnitude = 1e30

// NewBody prepares a solid, mending its meshes. Without a mesher it is always searched by cells.
func NewBody(ctx context.Context, n *graph.Node, m Motion, mesher Mesher) (*Body, error) {
	n, err := graph.Resolve(ctx, n, 0)
	if err != nil {
		return nil, err
	}
	extreme := max(m.Slide.MaxAbs(), m.Center.MaxAbs(), math.Abs(m.Degrees))
	if size := n.Bounds.Size().MaxAbs(); n.Bounds.IsFinite() && size > 0 {
		extreme = max(extreme, tolerance.Magnitude(n.Bounds), 1/size)
	}
	if extreme > maxMagnitude {
		return nil, errors.New("its size and motion must be within 1e-30 to 1e30 units")
	}
	c := meshSet{seen: map[use]bool{}, meshes: map[*graph.Node]boundary{}}
	if err := c.add(ctx, use{n, false}, ""); err != nil {
		return nil, err
	}
	return &Body{
		node: n, expr: compiler{meshes: c.meshes}.node(n, geom.Identity(), false), motion: m, bounds: n.Bounds, swept: m.swept(n.Bounds),
		surfaces: int(min(1e6, n.Count+float64(c.triangles))), meshSet: c, mesher: mesher,
	}, nil
}

// edginess ranks bodies by their edges. A ball or a ring has none.
func (b *Body) edginess() int {
	if n, _, _ := graph.Unwrap(b.node); n.Kind == graph.Sphere || n.Kind == graph.Torus || n.Kind == graph.Halfspace {
		return 0
	}
	return b.surfaces
}

// size returns the longest side of the body's bounds: infinite if it is unbounded.
func (b *Body) size() float64 { return b.bounds.Size().MaxAbs() }

// Path returns a box such that two bodies can come within a distance only if their boxes overlap.
// A distance of 0 stands for the default of [Meet].
func (b *Body) Path(within float64) geom.Box {
	switch {
	case b.bounds.IsEmpty():
		return geom.BoxOf()
	case !b.swept.IsFinite():
		return b.swept.Grow(max(within, tolerance.Contact))
	}
	return b.swept.Grow(max(within, tolerance.FarContact*b.size(), tolerance.Skin.Of(b.swept)))
}
