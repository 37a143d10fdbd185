package brep

import (
	"context"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
)

// Union returns the points that lie in any of the solids. Given one solid, it unites its shells.
//
// Like the other booleans it is exact on a grid of 2^45 cells across the operands, and regularized:
// it leaves no wall, crack or skin of zero thickness, nor one between faces that are flush but for
// rounding, at any angle. Faces keep their materials, and cut faces that lie in one plane merge. The
// result is the same on any number of threads.
func Union(ctx context.Context, solids ...*Solid) (*Solid, error) {
	if len(solids) == 1 {
		solids = []*Solid{newSolid(solids[0].stored(), true)}
	}
	return combine(ctx, boolean.Union, solids)
}

// Intersection returns the points that lie in all of the solids; with none, the empty solid. The
// later solids trim the first, and their faces get materials as in [Difference].
func Intersection(ctx context.Context, solids ...*Solid) (*Solid, error) {
	return combine(ctx, boolean.Intersection, solids)
}

// Difference returns the points of base that lie in none of the cutters. A cut face takes the
// material of base, unless the cutter has its own.
func Difference(ctx context.Context, base *Solid, cutters ...*Solid) (*Solid, error) {
	return combine(ctx, boolean.Difference, append([]*Solid{base}, cutters...))
}

func combine(ctx context.Context, op boolean.Op, solids []*Solid) (*Solid, error) {
	if len(solids) == 0 {
		return &Solid{}, nil
	}
	e := boolean.Expr{Op: op, Children: make([]boolean.Expr, len(solids))}
	for i, s := range solids {
		e.Children[i] = boolean.Expr{Body: s.body(), Transform: geom.Identity()}
	}
	body, err := boolean.EvaluateBody(ctx, &e)
	if err != nil {
		return nil, err
	}
	result := &Solid{}
	*result.body() = *body
	result.body().Unchecked = slices.ContainsFunc(solids, func(s *Solid) bool { return s.body().Unchecked && !s.body().SelfIntersecting })
	return result, nil
}

// Cut returns the parts of s behind a plane and in front of it, each closed by faces in the plane.
func (s *Solid) Cut(ctx context.Context, plane geom.Plane) (behind, front *Solid, err error) {
	if unit := plane.Unit(); !unit.Normal.IsFinite() || unit.Normal == (geom.Vec3{}) || unit.Offset*0 != 0 {
		return nil, nil, fmt.Errorf("a plane has normal %v and offset %g; they must be finite, and the normal not zero", plane.Normal, plane.Offset)
	}
	if s.IsEmpty() {
		return s, s, nil
	}
	half := newSolid(&boolean.HalfspaceBody(plane, s.Bounds()).Mesh, false)
	if behind, err = Intersection(ctx, s, half); err != nil {
		return nil, nil, err
	}
	if front, err = Difference(ctx, s, half); err != nil {
		return nil, nil, err
	}
	return behind, front, nil
}
