package convex

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
)

func hullOf(t testing.TB, points []geom.Vec3) *geom.Mesh {
	t.Helper()
	m, err := Hull(t.Context(), points)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// globe returns rings of points on a unit sphere, so that every four neighbours are almost in a plane.
func globe(rings int) (points []geom.Vec3) {
	for i := range 2 * rings * rings {
		radius, z := geom.SinCos(180 * (float64(i%rings) + 0.5) / float64(rings))
		sin, cos := geom.SinCos(180 * float64(i/rings) / float64(rings))
		points = append(points, geom.V(radius*cos, radius*sin, z))
	}
	return points
}

func TestHullIsExactlyConvex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 300 {
		points, grid := globe(2+i%7), 2+random.IntN(4)
		if i%4 > 0 {
			points = []geom.Vec3{{}, {X: 1}, {Y: 1}, {Z: 1}}
			for range random.IntN(150) {
				points = append(points, geom.V(float64(random.IntN(grid)), float64(random.IntN(grid)), float64(random.IntN(grid))))
			}
		}
		place := geom.Rotate(geom.V(1, 2, 3), float64(i%3*i)).Then(geom.Translate(geom.V(float64(i%5/4)*1e6, 0, 0)))
		for k, p := range points {
			points[k] = place.Point(p)
		}
		m := hullOf(t, points)
		if slices.Contains(polygon.Twins(m.Triangles), none) || 2*len(m.Vertices)-4 != len(m.Triangles) || m.Volume() < 0.16 {
			t.Fatalf("case %d: the hull is not a sphere with volume", i)
		}
		for f := range m.Triangles {
			a, b, c := m.Triangle(f)
			if slices.ContainsFunc(points, func(p geom.Vec3) bool { return geom.Orient3D(a, b, c, p) > 0 }) {
				t.Fatalf("case %d: a point is outside", i)
			}
		}
	}
}

func TestHullOfFlatOrBadPoints(t *testing.T) {
	var tilted []geom.Vec3
	for i := range 25 {
		tilted = append(tilted, geom.Rotate(geom.V(1, 2, 3), 40).Point(geom.V(float64(i%5), float64(i/5), 0)))
	}
	for _, points := range [][]geom.Vec3{nil, make([]geom.Vec3, 9), tilted[:5], tilted} {
		if m := hullOf(t, points); len(m.Triangles) > 0 {
			t.Errorf("%v have a hull", points)
		}
	}
	if _, err := Hull(t.Context(), append(tilted, geom.V(0, math.NaN(), 0))); err == nil {
		t.Error("NaN was accepted")
	}
}

func TestPairSumsDropOnlyInnerPoints(t *testing.T) {
	a := hullOf(t, globe(9))
	b := a.Transform(geom.Scale(geom.V(3, 1, 0.2)).Then(geom.Rotate(geom.V(1, 2, 3), 40)))
	var all []geom.Vec3
	for _, p := range a.Vertices {
		for _, q := range b.Vertices {
			all = append(all, p.Add(q))
		}
	}
	few := pairSums(a, b, func(p geom.Vec3) geom.Vec3 { return p })
	if got, want := hullOf(t, few).Volume(), hullOf(t, all).Volume(); math.Abs(got-want) > 1e-12*want || len(few) > len(all)/4 {
		t.Errorf("%d of %d sums give the volume %v, want %v", len(few), len(all), got, want)
	}
}

func BenchmarkHull(b *testing.B) {
	for _, rings := range []int{12, 70, 220} {
		points := globe(rings)
		b.Run(fmt.Sprint(len(points), "points"), func(b *testing.B) {
			for b.Loop() {
				if got := len(hullOf(b, points).Vertices); got != len(points) {
					b.Fatalf("%d vertices", got)
				}
			}
		})
	}
}

// Two rims take quadratic time if one is finished before the other.
func BenchmarkHullOfCylinder(b *testing.B) {
	for _, corners := range []int{500, 5000, 50000} {
		var points []geom.Vec3
		for i := range corners {
			sin, cos := geom.SinCos(360 * float64(i) / float64(corners))
			points = append(points, geom.V(cos, sin, 0), geom.V(cos, sin, 1))
		}
		b.Run(fmt.Sprint(len(points), "points"), func(b *testing.B) {
			for b.Loop() {
				if got := len(hullOf(b, points).Vertices); got != len(points) {
					b.Fatalf("%d vertices", got)
				}
			}
		})
	}
}
