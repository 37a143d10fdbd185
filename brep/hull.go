package brep

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/convex"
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
		meshes, err := convex.Sum(ctx, sum.Mesh(), other.Mesh())
		if err != nil {
			return nil, err
		}
		parts := make([]*Solid, len(meshes))
		for i, m := range meshes {
			parts[i] = newSolid(m, false)
		}
		if len(parts) == 1 {
			sum = parts[0]
		} else if sum, err = Union(ctx, parts...); err != nil {
			return nil, err
		}
	}
	return sum, nil
}
