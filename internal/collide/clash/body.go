package clash

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/pm"
)

// Body is a moving solid. It may take part in many pairs at once.
type Body struct {
	node     *graph.Node
	expr     expr
	motion   Motion
	bounds   geom.Box // at time 0
	swept    geom.Box // at all times
	surfaces int      // about how many it has, which sets the budget of a search
}

// maxMagnitude keeps the fourth powers of lengths, and of their inverses, far within the range of float64.
const maxMagnitude = 1e30

// NewBody prepares a solid, repairing its meshes.
func NewBody(ctx context.Context, n *graph.Node, m Motion) (*Body, error) {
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
	if err := c.add(ctx, use{n, false}); err != nil {
		return nil, err
	}
	return &Body{
		node: n, expr: compiler{m, c.meshes}.node(n, geom.Identity(), false), motion: m, bounds: n.Bounds, swept: m.swept(n.Bounds),
		surfaces: int(min(1e6, n.Count+float64(c.triangles))),
	}, nil
}

// use is a node, and whether it is part of an intersection or a difference.
type use struct {
	node    *graph.Node
	operand bool
}

// boundary is a node's mesh after repair, or as it is if it stays open.
type boundary struct {
	mesh *geom.Mesh
	open *brep.OpenError
	tree *pm.Tree // if closed: shallow, as it classifies few points
}

type boundaryKey struct{}

func boundaryOf(ctx context.Context, n *graph.Node) (boundary, error) {
	return graph.Memo(ctx, n, boundaryKey{}, func() (boundary, error) {
		solid, _, err := brep.FromMesh(ctx, n.Mesh, brep.RepairOptions{})
		if open, ok := errors.AsType[*brep.OpenError](err); ok {
			return boundary{mesh: n.Mesh, open: open}, nil
		} else if err != nil {
			return boundary{}, err
		}
		depth := min(5, bits.Len(uint(len(n.Mesh.Triangles)))/3)
		tree, err := pm.Build(ctx, solid.Mesh(), depth, 32<<20)
		return boundary{mesh: solid.Mesh(), tree: tree}, err
	})
}

// meshSet gathers the meshes of a graph.
type meshSet struct {
	seen      map[use]bool
	meshes    map[*graph.Node]boundary
	triangles int
}

func (c *meshSet) add(ctx context.Context, u use) error {
	if c.seen[u] {
		return nil
	}
	c.seen[u] = true
	n := u.node
	if n.Mesh != nil {
		c.triangles += len(n.Mesh.Triangles)
	}
	if n.Kind == graph.Mesh {
		b, err := boundaryOf(ctx, n)
		c.meshes[n] = b
		if b.open != nil && u.operand {
			return fmt.Errorf("a mesh that is not closed cannot cut or be cut: %w", b.open)
		}
		return err
	}
	for _, child := range n.Children {
		if err := c.add(ctx, use{child, u.operand || n.Kind == graph.Intersection || n.Kind == graph.Difference}); err != nil {
			return err
		}
	}
	return nil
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
