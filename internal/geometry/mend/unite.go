package mend

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Unite returns the boundary of the points that a body winds around, with nothing buried. That is the body's
// own mesh, by its address, unless the surface meets itself or a shell lies in solid.
func Unite(ctx context.Context, body *boolean.Body) (*geom.Mesh, error) {
	m := &body.Mesh
	if !body.Unchecked && !body.SelfIntersecting {
		return m, nil
	}
	crossings, err := Crossings(ctx, m)
	if err != nil {
		return nil, err
	}
	if len(crossings) == 0 && (!body.SelfIntersecting || !nest(m).buries()) {
		return m, nil
	}
	whole := boolean.Expr{Body: &boolean.Body{Mesh: *m, SelfIntersecting: true}, Transform: geom.Identity()}
	return boolean.Evaluate(ctx, &boolean.Expr{Op: boolean.Union, Children: []boolean.Expr{whole}})
}

// Same reports whether two meshes have the same volume and area, but for rounding.
func Same(a, b *geom.Mesh) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= tolerance.Negligible*math.Abs(y) }
	return a == b || near(a.Volume(), b.Volume()) && near(a.Area(), b.Area())
}
