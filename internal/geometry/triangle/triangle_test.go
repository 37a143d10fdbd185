package triangle_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// random returns a triangle near the origin. Some are segments or points.
func random(r *rand.Rand) triangle.Triangle {
	at, size := shapes.Point(r, 1), 2*r.Float64()
	t := triangle.Triangle{at, at.Add(shapes.Point(r, size)), at.Add(shapes.Point(r, size))}
	for range 2 {
		if r.IntN(10) == 0 {
			t[r.IntN(3)] = t[r.IntN(3)]
		}
	}
	return t
}

// samples returns a lattice of points on t, and a distance within which they cover it.
func samples(t triangle.Triangle) (points []geom.Vec3, spacing float64) {
	const n = 40
	u, v := t[1].Sub(t[0]).Scale(1.0/n), t[2].Sub(t[0]).Scale(1.0/n)
	for i := range n + 1 {
		for j := range n + 1 - i {
			points = append(points, t[0].Add(u.Scale(float64(i))).Add(v.Scale(float64(j))))
		}
	}
	return points, u.Len() + v.Len() + 1e-12
}

func least(points []geom.Vec3, nearest func(geom.Vec3) geom.Vec3) float64 {
	distance := math.Inf(1)
	for _, p := range points {
		distance = min(distance, nearest(p).Sub(p).Len())
	}
	return distance
}

func TestNearestPointsAgreeWithSampling(t *testing.T) {
	r := shapes.Random(1)
	for range 500 {
		tri, s := random(r), triangle.Segment{shapes.Point(r, 2), shapes.Point(r, 2)}
		points, spacing := samples(tri)
		check := func(on, other geom.Vec3, sampled float64) {
			t.Helper()
			got, off := on.Sub(other).Len(), least(points, func(geom.Vec3) geom.Vec3 { return on })
			if got > sampled+1e-12 || got < sampled-spacing || off > spacing {
				t.Fatalf("%v and %v: distance %g, by sampling %g", tri, s, got, sampled)
			}
		}
		check(tri.Nearest(s[0]), s[0], least(points, func(geom.Vec3) geom.Vec3 { return s[0] }))
		p, q := tri.NearestPair(s)
		check(p, q, least(points, s.Nearest))
	}
}

// clippedTo reports whether anything of t is left within a box.
func clippedTo(t triangle.Triangle, box geom.Box) bool {
	polygon := t[:]
	for axis := range 3 {
		normal := geom.Vec3{}.With(axis, 1)
		polygon = triangle.Clip(nil, polygon, geom.Plane{Normal: normal, Offset: box.Max.At(axis)}, 0)
		polygon = triangle.Clip(nil, polygon, geom.Plane{Normal: normal, Offset: box.Min.At(axis)}.Flip(), 0)
	}
	return len(polygon) > 0
}

func TestBoxTestsAgreeWithClipping(t *testing.T) {
	r := shapes.Random(2)
	for range 20000 {
		tri, reach := random(r), shapes.Point(r, 1).Abs()
		if got := triangle.TouchesBox(tri[0], tri[1], tri[2], reach); got != clippedTo(tri, geom.BoxOf(reach, reach.Neg())) {
			t.Fatalf("%v touches the box to %v: got %v", tri, reach, got)
		}
		half, margin := 0.1+r.Float64(), r.Float64()/20
		want := uint8(0)
		for i := range 8 {
			if clippedTo(tri, geom.Box{}.Grow(half).Octant(i).Grow(margin)) {
				want |= 1 << i
			}
		}
		if got := triangle.Octants(tri[0], tri[1], tri[2], half, margin, want != 0); got != want {
			t.Fatalf("%v touches the octants %08b, want %08b", tri, got, want)
		}
	}
}

func TestClipKeepsTheAreaBehindAPlane(t *testing.T) {
	corner := []geom.Vec3{{Z: 0.1}, {X: 1, Z: 0.1}, {Y: 1, Z: 0.1}}
	for _, x := range []float64{-1, 0, 0.25, 0.7, 1, 2} {
		part, area := triangle.Clip(nil, corner, geom.Plane{Normal: geom.V(1, 0, 0), Offset: x}, 0), 0.0
		for i, p := range part {
			area += p.XY().Cross(part[(i+1)%len(part)].XY()) / 2
			if p.Z != 0.1 {
				t.Errorf("the corner %v has left the plane", p)
			}
		}
		lost := 1 - min(1, max(0, x))
		if want := (1 - lost*lost) / 2; math.Abs(area-want) > 1e-15 {
			t.Errorf("the area up to x = %g is %g, want %g", x, area, want)
		}
	}
	if part := triangle.Clip(nil, corner, geom.Plane{Normal: geom.V(1, 0, 0), Offset: 0.99}, 0.02); len(part) != 3 {
		t.Errorf("a corner within the thickness was cut off: %v", part)
	}
}

// Rays from lattice points pass through the vertices and edges of an octahedron.
func TestWindingOfAnOctahedron(t *testing.T) {
	for i := range 9 * 9 * 9 {
		p := geom.V(float64(i%9-4), float64(i/9%9-4), float64(i/81-4))
		got := 0
		for octant := range 8 {
			s := geom.Box{}.Grow(3).Corner(octant)
			a, b, c := geom.V(s.X, 0, 0), geom.V(0, s.Y, 0), geom.V(0, 0, s.Z)
			if s.X*s.Y*s.Z < 0 {
				b, c = c, b
			}
			got += triangle.Winding(a, b, c, p) + triangle.Winding(a, a, c, p) + triangle.Winding(c, c, c, p)
		}
		want := 0
		if p.Add(geom.V(1e-4, 1e-6, 1e-2)).Abs().Dot(geom.V(1, 1, 1)) < 3 {
			want = 1
		}
		if got != want {
			t.Errorf("the winding number of %v is %d, want %d", p, got, want)
		}
	}
}
