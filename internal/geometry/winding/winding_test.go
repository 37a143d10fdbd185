package winding

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestMultipolesAgreeWithThePlainSum(t *testing.T) {
	m := shapes.Ring(24)
	m.Triangles = m.Triangles[:len(m.Triangles)*2/3]
	tree, random := OfMesh(m), shapes.Random(1)
	for range 300 {
		p, want := shapes.Point(random, 2), 0.0
		for i := range m.Triangles {
			a, b, c := m.Triangle(i)
			want += triangle.SolidAngle(a.Sub(p), b.Sub(p), c.Sub(p)) / (4 * math.Pi)
		}
		if got := tree.At(p); math.Abs(got-want) > 0.02 {
			t.Fatalf("at %v: got %g, want %g", p, got, want)
		}
	}
}

func TestOrientedPointsOnABallWindAroundItsInside(t *testing.T) {
	const count = 20_000
	random, points := shapes.Random(2), make([]Element, count)
	for i := range points {
		p := shapes.Direction(random)
		points[i] = Element{Center: p, Area: p.Scale(4 * math.Pi / count)}
	}
	tree := New(points, func(i int32, p geom.Vec3) float64 {
		r := points[i].Center.Sub(p)
		return points[i].Area.Dot(r) / math.Pow(r.Len(), 3)
	})
	for p, want := range map[geom.Vec3]float64{{}: 1, {X: 0.6}: 1, {Y: 1.4}: 0, {Z: -9}: 0} {
		if got := tree.At(p); math.Abs(got-want) > 0.05 {
			t.Errorf("at %v: got %g, want %g", p, got, want)
		}
	}
}

func BenchmarkAt(b *testing.B) {
	tree, random := OfMesh(shapes.Ring(160)), shapes.Random(1)
	for b.Loop() {
		tree.At(shapes.Point(random, 1.5))
	}
}
