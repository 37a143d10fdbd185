package csg

import (
	"context"
	"sync"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// mostMerged is the number of primitives, with sharing undone, above which an expression is first made
// into a boundary, which evaluates shared parts once.
const mostMerged = 100_000

// ToBSP returns s as a BSP solid, with curved surfaces in facets and materials as [ToBrep] gives them.
//
// Each primitive becomes a tree, and the trees are merged. An operation that is turned as a whole goes
// through its boundary instead, so that faces which are flush in its own frame stay flush.
func ToBSP(ctx context.Context, s Solid, options Options) (*bsp.Solid, error) {
	n := graph.Of(s)
	if isLength(options.Tolerance) {
		var err error
		if n, err = graph.Resolve(ctx, n, options.Tolerance); err != nil {
			return nil, err
		}
		if err := onlySheets(ctx, n, ""); err != nil {
			return nil, err
		}
		if n.Bounds.IsFinite() && n.Count <= mostMerged {
			c := bspConverter{ctx, options, n.Bounds, n.Bounds.Grow(n.Bounds.Size().MaxAbs() / 16)}
			c.options.Repaired = serially(options.Repaired)
			return c.convert(n, geom.Identity(), graph.Style{})
		}
	}
	b, err := ToBrep(ctx, s, options)
	if err != nil {
		return nil, err
	}
	return bsp.FromMesh(ctx, b.Mesh(), bsp.Options{})
}

// FromBSP returns the solid of a tree. Its boundary is worked out when first needed.
func FromBSP(tree *bsp.Solid) Solid {
	if tree.IsEmpty() {
		return Solid{}
	}
	return solid(graph.Derive(tree.Bounds(), func(ctx context.Context, _ float64) (*graph.Node, error) {
		mesh, err := tree.Mesh(ctx)
		if err != nil {
			return nil, err
		}
		return graph.Of(Mesh(mesh)), nil
	}))
}

// serially returns a function that calls report, if that is not nil, and never twice at once.
func serially(report func(string, brep.Repairs)) func(string, brep.Repairs) {
	if report == nil {
		return nil
	}
	var mutex sync.Mutex
	return func(label string, repairs brep.Repairs) {
		mutex.Lock()
		defer mutex.Unlock()
		report(label, repairs)
	}
}

type bspConverter struct {
	ctx     context.Context
	options Options
	// bounds holds the whole solid, and beyond within it does not matter what an operand is.
	bounds, within geom.Box
}

// convert returns the tree of n under a transform and a style.
func (c *bspConverter) convert(n *graph.Node, outer geom.Transform, around graph.Style) (*bsp.Solid, error) {
	core, t, style := graph.Unwrap(n)
	t, style = t.Then(outer), style.Over(around)
	switch bounds := graph.ImageBounds(core, t); {
	case core.Kind == graph.Mesh && c.isSheet(core, style.Label), bounds.Intersect(c.within).Volume() == 0:
		return &bsp.Solid{}, nil
	case core.Kind == graph.Halfspace:
		return c.halfspace(t.Plane(core.Planes[0]), style.Material)
	case core.Kind == graph.Box && graph.Upright(t):
		return bsp.Box(bounds.Intersect(c.within), style.Material)
	case len(core.Children) > 0 && graph.Upright(t):
		return c.merge(core, t, style)
	}
	placed := graph.WithStyle(graph.Place(core, t), style)
	if !placed.Bounds.IsFinite() {
		placed = clipped(placed, c.within)
	}
	if placed.Err != nil {
		return nil, placed.Err
	}
	b, err := boundary(c.ctx, placed, c.bounds, c.options)
	if err != nil {
		return nil, err
	}
	return bsp.FromMesh(c.ctx, b.Mesh(), bsp.Options{})
}

// isSheet reports whether a mesh encloses nothing, and if so says that it is left out.
func (c *bspConverter) isSheet(n *graph.Node, label string) bool {
	m, err := graph.Mend(c.ctx, n, label)
	sheet := err == nil && m.Open != nil
	if sheet && c.options.Repaired != nil {
		c.options.Repaired(label, m.Repairs)
	}
	return sheet
}

func (c *bspConverter) halfspace(plane geom.Plane, m *material.Material) (*bsp.Solid, error) {
	sides := []bsp.Side{{Plane: plane, Material: m}}
	for axis := range 3 {
		normal := geom.Vec3{}.With(axis, 1)
		sides = append(sides,
			bsp.Side{Plane: geom.Plane{Normal: normal, Offset: c.within.Max.At(axis)}, Material: m},
			bsp.Side{Plane: geom.Plane{Normal: normal.Neg(), Offset: -c.within.Min.At(axis)}, Material: m})
	}
	return bsp.Convex(sides...)
}

func (c *bspConverter) merge(n *graph.Node, t geom.Transform, style graph.Style) (*bsp.Solid, error) {
	trees := make([]*bsp.Solid, len(n.Children))
	err := parallel.For(c.ctx, len(trees), func(_, i int) (err error) {
		own := style
		if i > 0 && n.Kind != graph.Union {
			own.Material = nil // a cutter without a material of its own shows that of what it cuts
		}
		trees[i], err = c.convert(n.Children[i], t, own)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case n.Kind == graph.Union:
		return bsp.Union(c.ctx, trees...)
	case n.Kind == graph.Intersection:
		return bsp.Intersection(c.ctx, trees[0], trees[1:]...)
	}
	return bsp.Difference(c.ctx, trees[0], trees[1:]...)
}
