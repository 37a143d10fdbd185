package csg

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/csg/internal/bintree"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// BintreeOptions tunes evaluation by bintree, which halves the solid's bounds again and again and
// keeps in each half only the surfaces that cross it. The tree is never stored, so depth costs time,
// four times as much with each level, but no memory.
type BintreeOptions struct {
	// Depth gives 2^Depth cells along the longest side. The default is 8, and the most is 20.
	Depth int
	// Tolerance is the chord error allowed in sweeps, hulls and other solids that are meshed first.
	// Primitives are taken exactly.
	Tolerance float64
	// Progress, if not nil, is told how much is done. It may be called from several goroutines at once.
	Progress func(done, total int)
}

// Bracket is a measure that is certain to lie between Min and Max.
type Bracket struct {
	Min, Max float64
	// Estimate is unbiased, and as a rule hundreds of times nearer the truth than Min and Max are.
	Estimate float64
}

// VolumeBounds brackets the volume of s without meshing it. The bracket halves with each level of
// depth. Flat faces are measured exactly, so for a polyhedron it shrinks four times.
func VolumeBounds(ctx context.Context, s Solid, options BintreeOptions) (Bracket, error) {
	model, depth, err := options.prepare(ctx, s)
	if err != nil || model.Bounds.Volume() == 0 {
		return Bracket{}, err
	}
	return options.bracket(ctx, bintree.New(model, model.Bounds, depth), model.Bounds.Volume())
}

// SectionBounds brackets the area of the cross-section of s just above a height z, with a bintree in
// two dimensions.
func SectionBounds(ctx context.Context, s Solid, z float64, options BintreeOptions) (Bracket, error) {
	if math.IsNaN(z) {
		return Bracket{}, fmt.Errorf("the height of the section is %g", z)
	}
	model, depth, err := options.prepare(ctx, s)
	if err != nil || z < model.Bounds.Min.Z || z >= model.Bounds.Max.Z {
		return Bracket{}, err
	}
	sheet := model.Bounds
	step := tolerance.Nudge.Of(sheet) // clear of faces that are at z within rounding
	sheet.Min.Z, sheet.Max.Z = z+step, z+2*step
	return options.bracket(ctx, bintree.New(model, sheet, depth), sheet.Size().X*sheet.Size().Y)
}

func (o BintreeOptions) prepare(ctx context.Context, s Solid) (model *prune.Model, depth int, err error) {
	const deepest = 20
	if o.Depth < 0 || o.Depth > deepest {
		return nil, 0, fmt.Errorf("the depth of a bintree must be from 1 to %d, not %d", deepest, o.Depth)
	}
	if !isLength(o.Tolerance) {
		return nil, 0, fmt.Errorf("the tolerance is %g; it must be finite and not negative", o.Tolerance)
	}
	n, err := graph.Resolve(ctx, graph.Of(s), o.Tolerance)
	if err != nil {
		return nil, 0, err
	}
	if !n.Bounds.IsEmpty() && !n.Bounds.IsFinite() { // slanted halfspaces may close it all the same
		bounds, err := trueBounds(ctx, n)
		if err != nil {
			return nil, 0, err
		}
		if !bounds.IsEmpty() {
			n = clipped(n, bounds.Grow(bounds.Size().MaxAbs()/16))
		} else {
			n = graph.Nothing()
		}
	}
	model, err = prune.Of(ctx, n, o.Tolerance)
	return model, cmp.Or(o.Depth, 8), err
}

func (o BintreeOptions) bracket(ctx context.Context, tree *bintree.Tree, whole float64) (Bracket, error) {
	sum, err := tree.Sum(ctx, true, o.Progress)
	if err != nil {
		return Bracket{}, err
	}
	return Bracket{
		Min:      whole * max(0, sum.Full-tree.ErrorBound()),
		Max:      whole * (sum.Full + sum.Partial + tree.ErrorBound()),
		Estimate: whole * (sum.Full + sum.Likely),
	}, nil
}

// BintreeLeaf is a leaf of a solid's bintree.
type BintreeLeaf struct {
	Box geom.Box
	// Active is the number of distinct surfaces that the solid depends on in Box. It is 0 unless the
	// leaf is a voxel on the boundary. A mesh counts as one surface.
	Active int
	// Full tells that Box is wholly inside the solid.
	Full bool
}

// BintreeStats is the size of a bintree.
type BintreeStats struct {
	Nodes, Leaves int
	// Depth is the one that was asked for, and Levels the most halvings that led to a leaf.
	Depth, Levels int
	// Voxels counts the leaves on the boundary, and ActivePerVoxel is the mean of their Active.
	Voxels         int
	ActivePerVoxel float64
}

// WalkBintree goes through the bintree of s and returns its size. Unless visit is nil, it is called
// with each leaf in depth-first order, on the calling goroutine, until it returns false.
func WalkBintree(ctx context.Context, s Solid, options BintreeOptions, visit func(BintreeLeaf) bool) (BintreeStats, error) {
	model, depth, err := options.prepare(ctx, s)
	if err != nil || model.Bounds.IsEmpty() {
		return BintreeStats{Depth: depth}, err
	}
	var sum bintree.Totals
	if tree := bintree.New(model, model.Bounds, depth); visit == nil {
		sum, err = tree.Sum(ctx, false, options.Progress)
	} else {
		sum, err = tree.Walk(ctx, func(box geom.Box, cover primitive.Cover, active int) bool {
			return visit(BintreeLeaf{box, active, cover == primitive.Full})
		})
	}
	return BintreeStats{
		Nodes: sum.Nodes, Leaves: (sum.Nodes + 1) / 2, Depth: depth, Levels: sum.Levels,
		Voxels: sum.Voxels, ActivePerVoxel: float64(sum.Active) / float64(max(1, sum.Voxels)),
	}, err
}

// IsEmpty reports whether s has no part thicker than tolerance, without meshing it. The search stops
// at the first solid cell. Flush faces, flat or curved, leave nothing between them.
//
// A tolerance of 0 stands for a millionth of the size of s. An unbounded solid is searched within
// 10,000 units of the origin.
func IsEmpty(ctx context.Context, s Solid, tolerance float64) (bool, error) {
	if !isLength(tolerance) {
		return false, fmt.Errorf("the tolerance is %g; it must be finite and not negative", tolerance)
	}
	found, err := clash.HasInterior(ctx, graph.Of(s), tolerance)
	return !found && err == nil, err
}
