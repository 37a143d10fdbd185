package kernel

import (
	"math"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestMeetingABoxEqualsClippingToIt(t *testing.T) {
	r := shapes.Random(1)
	rays, reciprocals, limits := make([]geom.Ray, 4000), make([]Reciprocal, 4000), make([]float64, 4000)
	for i := range rays {
		rays[i] = geom.Ray{Origin: shapes.Point(r, 2), Dir: shapes.Direction(r)}
		if i%3 == 0 {
			rays[i].Dir = rays[i].Dir.With(r.IntN(3), math.Copysign(0, r.Float64()-0.5))
		}
		reciprocals[i].Set(rays[i].Dir)
		limits[i] = [...]float64{-1, 0, 1, math.Inf(1)}[i%4]
	}
	for _, box := range []geom.Box{geom.BoxOf(geom.V(-1, -1, 0), geom.V(1, 0.5, 1)), geom.AllSpace()} {
		var want []int32
		for i, ray := range rays {
			if span := box.Clip(ray); max(0, span.Min) <= min(span.Max, limits[i]) {
				want = append(want, int32(i))
			}
		}
		if !slices.Equal(Meeting(nil, &box, rays, limits), want) || !slices.Equal(MeetingAgain(nil, &box, rays, reciprocals, limits), want) {
			t.Errorf("%v: other rays than the %d that meet it", box, len(want))
		}
	}
}
