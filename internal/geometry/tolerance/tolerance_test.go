package tolerance_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestRoundingStaysWithinTheLadder(t *testing.T) {
	r := shapes.Random(1)
	for range 2000 {
		scale := math.Pow(10, 16*r.Float64()-8)
		place := shapes.Rotation(r).Then(shapes.Rotation(r)).Then(geom.Translate(shapes.Point(r, scale)))
		var square [4]geom.Vec3
		for i := range square {
			square[i] = place.Point(geom.V(float64(i&1), float64(i>>1), 0).Scale(scale))
		}
		box := geom.BoxOf(square[:]...)

		back, _ := place.Inverse()
		if miss := back.Point(square[0]).Len(); miss > tolerance.Chain.Of(box) {
			t.Fatalf("a point came back %g away, at a scale of %g", miss, scale)
		}
		normal := square[1].Sub(square[0]).Cross(square[2].Sub(square[0])).Unit()
		if miss := math.Abs(normal.Dot(square[3].Sub(square[0]))); miss > tolerance.Plane.Of(box) {
			t.Fatalf("a square's fourth corner is %g off its plane, at a scale of %g", miss, scale)
		}
		p := square[3]
		rounded := geom.V(float64(float32(p.X)), float64(float32(p.Y)), float64(float32(p.Z)))
		if miss := rounded.Sub(p).Len(); 2*miss > tolerance.Float32.At(p) {
			t.Fatalf("float32 moved %v by %g", p, miss)
		}
	}
}
