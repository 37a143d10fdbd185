package raytrace_test

import (
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/raytrace"
)

func TestCastWithinIsCastUpToALimit(t *testing.T) {
	r := shapes.Random(3)
	for _, n := range []int{3, 60} {
		tracer, err := raytrace.New(t.Context(), crowd(n), raytrace.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for range 4000 {
			ray := geom.Ray{Origin: shapes.Point(r, 2), Dir: shapes.Direction(r)}
			limit := 3*r.Float64() - 0.2
			want, _ := tracer.Cast(ray)
			got, found := tracer.CastWithin(ray, limit)
			if found != (want.T < limit) || found != got.Found() || found && got != want {
				t.Fatalf("within %g: %+v, want %+v", limit, got, want)
			}
		}
	}
}
