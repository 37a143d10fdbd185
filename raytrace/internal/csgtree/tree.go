// Package csgtree is the ray octree of a CSG solid: Wyvill and Kunii's PM-RCSG tree, in which each
// leaf holds the solid's expression pruned to that cell.
package csgtree

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Tree is the octree of one solid. It does not change, and is safe for concurrent use.
type Tree struct {
	*raytree.Tree
	Model *prune.Model
	// Bounds holds the solid with a margin. For an unbounded solid it is all of space.
	Bounds geom.Box

	// A leaf's items are blocks of its surfaces, and its expression is terms[starts[b]:] for its
	// first block b.
	blocks []kernel.Quadrics
	starts []int32
	terms  prune.Expr
	frame  kernel.Frame
	around kernel.Reach
	// lone is set if the solid is one primitive that has a Span.
	lone bool
	// The octree covers the box walked. An unbounded solid goes on outside it as beyond.
	walked geom.Box
	beyond prune.Expr
	// pad is the distance outside its cell for which a leaf's expression still holds.
	pad float64
	// magnitude is the size of the coordinates of a typical primitive.
	magnitude float64
}

// New builds the octree of a model. A fine one takes some milliseconds more, and repays them after a few
// hundred thousand rays.
func New(ctx context.Context, m *prune.Model, fine bool) (*Tree, error) {
	t := &Tree{Model: m, walked: m.Bounds, magnitude: typicalMagnitude(m)}
	unbounded := !m.Bounds.IsFinite() && !m.Bounds.IsEmpty()
	if unbounded {
		t.beyond, _ = m.Unbounded(nil, m.Root)
		t.walked = geom.BoxOf()
		for i := range m.Primitives {
			if bounds := m.Primitives[i].Bounds; bounds.IsFinite() {
				t.walked = t.walked.Union(bounds)
			}
		}
	}
	if t.walked.IsEmpty() {
		t.walked = geom.Box{}
	}
	t.pad = tolerance.Wave.At(t.walked.Size()) + tolerance.Clearance.Of(t.walked)
	t.walked, t.Bounds = t.walked.Grow(t.pad), m.Bounds.Grow(t.pad)
	if unbounded {
		t.Bounds = geom.AllSpace()
	}
	t.Tree = &raytree.Tree{Grid: raytree.GridAround(t.walked)}

	// Where flush faces or fine facets keep many terms alive at every depth, only this ends the division.
	budget := 1<<16 + min(64*len(m.Root), 2*len(m.Root)+1<<22)
	tree, terms, err := raytree.Build(ctx, t.Grid, m.Root, budget, func() raytree.Divider[prune.Term, prune.Term] {
		if fine {
			return divider{t, new(flushTest)}
		}
		return divider{t, nil}
	})
	if err != nil {
		return nil, err
	}
	t.Tree, t.terms = tree, terms
	t.lone = len(m.Root) == 1 && !m.Root[0].Costly
	return t, t.describeLeaves(ctx)
}

func typicalMagnitude(m *prune.Model) float64 {
	if len(m.Primitives) == 0 {
		return 0
	}
	all := make([]float64, len(m.Primitives))
	for i := range all {
		if p := &m.Primitives[i]; p.Kind == graph.Halfspace {
			all[i] = math.Abs(p.Plane().Offset)
		} else {
			all[i] = tolerance.Magnitude(p.Bounds)
		}
	}
	slices.Sort(all)
	return min(all[len(all)/2], tolerance.Magnitude(m.Bounds))
}

// Bytes returns the memory that the tree and its primitives take, without the trees of meshes.
func (t *Tree) Bytes() int {
	return 32*len(t.Cells) + (320+4)*len(t.blocks) + int(unsafe.Sizeof(prune.Term{}))*(len(t.terms)+len(t.Model.Root)) +
		int(unsafe.Sizeof(prune.Primitive{}))*len(t.Model.Primitives)
}

// Leaf returns the expression of a filled leaf.
func (t *Tree) Leaf(ref raytree.Ref) prune.Expr {
	first, _ := t.Items(ref)
	e := t.terms[t.starts[first]:]
	return e[:e[0].Size]
}
