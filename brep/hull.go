package brep

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep/internal/convex"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Hull returns the least convex solid that holds the points. Its vertices are some of the points,
// and it is exactly convex. It is empty if the points lie in a plane, within rounding.
func Hull(ctx context.Context, points []geom.Vec3) (*Solid, error) {
	m, err := convex.Hull(ctx, points)
	if err != nil {
		return nil, err
	}
	return newSolid(m, false), nil
}

// Minkowski returns every sum of one point from each solid: the first, with the second drawn around
// each of its points, and so on. If one is empty, so is the sum. It has no materials.
//
// The solids may be concave. The work grows with the product of their numbers of convex pieces.
func Minkowski(ctx context.Context, solids ...*Solid) (*Solid, error) {
	if len(solids) == 0 || slices.ContainsFunc(solids, (*Solid).IsEmpty) {
		return &Solid{}, nil
	}
	sum := solids[0]
	for _, other := range solids[1:] {
		meshes, crowded, err := convex.Sum(ctx, sum.Mesh(), other.Mesh())
		if err != nil {
			return nil, err
		}
		parts := make([]*Solid, len(meshes))
		for i, m := range meshes {
			parts[i] = newSolid(m, false)
		}
		if crowded {
			parts, err = thinOut(ctx, parts)
		}
		if err == nil {
			sum, err = uniteParts(ctx, parts)
		}
		if err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// thinOut unites a crowd of solids a few at a time until few are left. That rounds more than once,
// but a single union would work out every crossing deep inside the crowd.
func thinOut(ctx context.Context, parts []*Solid) ([]*Solid, error) {
	const few, batch = 48, 6
	for len(parts) > few {
		united := make([]*Solid, (len(parts)+batch-1)/batch)
		if err := parallel.Ranges(ctx, len(parts), batch, func(_, from, to int) (err error) {
			united[from/batch], err = uniteParts(ctx, parts[from:to])
			return err
		}); err != nil {
			return nil, err
		}
		parts = united
	}
	return parts, nil
}

// uniteParts returns the union of the parts of a sum, without the specks and bubbles that rounding
// leaves where many of them meet.
func uniteParts(ctx context.Context, parts []*Solid) (*Solid, error) {
	if len(parts) == 1 {
		return parts[0], nil
	}
	s, err := Union(ctx, parts...)
	if err != nil {
		return nil, err
	}
	m, bounds := s.stored(), s.Bounds()
	shells, hair := halfedge.Shells(m), tolerance.Margin.Of(bounds)
	kept := geom.Mesh{Vertices: m.Vertices}
	for i := range shells.Len() {
		shell := geom.Mesh{Vertices: m.Vertices, Triangles: halfedge.Gather(m.Triangles, shells.At(i))}
		if math.Abs(shell.Volume()) > hair*shell.Area() {
			kept.Triangles = append(kept.Triangles, shell.Triangles...)
		}
	}
	if len(kept.Triangles) == len(m.Triangles) {
		return s, nil
	}
	halfedge.DropUnused(&kept, make([]uint32, len(kept.Vertices)))
	return newSolid(&kept, false), nil
}
