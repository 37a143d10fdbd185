package clash_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// leastOver returns the least of a function of time, by samples and then ternary search about each local minimum.
func leastOver(samples int, f func(time float64) float64) float64 {
	values := make([]float64, samples+1)
	for i := range values {
		values[i] = f(float64(i) / float64(samples))
	}
	least := math.Inf(1)
	for i, value := range values {
		before, after := max(0, i-1), min(samples, i+1)
		if value > values[before] || value > values[after] {
			continue
		}
		low, high := float64(before)/float64(samples), float64(after)/float64(samples)
		for range 24 {
			if third := (high - low) / 3; f(low+third) < f(high-third) {
				high -= third
			} else {
				low += third
			}
		}
		least = min(least, value, f(low))
	}
	return least
}

// checkClearance holds the least clearance, and checks just above and below it, to a reference.
func checkClearance(t *testing.T, a, b mover, want float64) {
	t.Helper()
	c := closest(t, a, b)
	t.Log(c.Cells)
	if c.Unsure || math.Abs(c.Distance-want) > 2e-5*(1+want) || c.AtLeast > want || c.AtLeast < 0.87*want {
		t.Fatalf("%+v, want %v", c, want)
	}
	for _, share := range []float64{0.99, 1.01} {
		if m := meetWithin(t, a, b, share*want); m.Unsure || m.Overlap || m.Touch != (share > 1) {
			t.Errorf("within %v of the clearance %v: %+v", share, want, m)
		}
	}
}

func TestGapsAreTrueDistances(t *testing.T) {
	cube := csg.Box(v(0, 0, 0), v(1, 1, 1))
	for name, c := range map[string]struct {
		a, b mover
		want float64
	}{
		"corners":            {still(cube), still(moved(cube, 1.1, 1.2, 1.2)), 0.3},
		"edges":              {still(cube), still(moved(cube, 1.3, 1.4, 0.5)), 0.5},
		"far":                {still(cube), still(moved(cube, 301, 401, 0)), 500},
		"passing":            {slide(moved(cube, 1.3, 1.4, -5), 0, 0, 9), still(cube), 0.5},
		"slanted floor":      {still(cube), still(csg.Halfspace(v(1, 2, 2), -0.6)), 0.2},
		"ball over a bore":   {still(csg.Sphere(v(0, 0, 4), 1)), still(csg.Difference(post(9, -5, 0), post(3, -5, 0))), 4},
		"rims":               {still(post(1, 0.4, 2)), still(csg.Difference(post(9, -5, 0), post(1.3, -5, 0))), 0.5},
		"crossed rods":       {still(post(1, -5, 5)), still(csg.Cylinder(v(3, -5, 0), v(3, 5, 1), 0.5)), 1.5},
		"cone in its seat":   {still(moved(csg.Cone(v(0, 0, 0), v(0, 0, 4), 1, 4), 0, 0, 0.5)), still(csg.Difference(post(9, 0, 4), csg.Cone(v(0, 0, 0), v(0, 0, 4), 1, 4))), 0.3},
		"egg":                {still(csg.Sphere(geom.Vec3{}, 1).Transform(geom.Scale(v(1, 2, 3)))), still(moved(cube, -0.5, -0.5, 3.25)), 0.25},
		"ball in a wide pit": {still(csg.Sphere(v(1, 0, 0), 1)), still(csg.Difference(post(9, -9, 9), csg.Sphere(geom.Vec3{}, 5))), 3},
	} {
		t.Run(name, func(t *testing.T) {
			askew := geom.Rotate(v(1, 2, 3), 40)
			checkClearance(t, c.a, c.b, c.want)
			checkClearance(t, c.a.under(askew), c.b.under(askew), c.want)
		})
	}
}

func TestPairsThatMeetHaveNoClearance(t *testing.T) {
	for _, c := range knownCases() {
		for _, limit := range []float64{1e-12, math.Inf(1)} {
			if c.kind == "apart" {
				continue
			}
			got, err := clash.Closest(t.Context(), c.a.body(t), c.b.body(t), limit)
			if err != nil || got.Distance != 0 || got.Unsure || got.Time > c.time {
				t.Errorf("%s, within %v: %+v, %v", c.name, limit, got, err)
			}
		}
	}
}

func TestPassingBallsAgreeWithSamples(t *testing.T) {
	for name, goal := range targets(t) {
		t.Run(name, func(t *testing.T) {
			random := shapes.Random(7)
			for round := 0; round < 4; {
				start, radius := shapes.Direction(random).Scale(2.5), 0.1+0.3*random.Float64()
				ball := clash.Motion{Slide: gaussian(random).Sub(start)}
				other := clash.Motion{Axis: shapes.Direction(random), Center: shapes.Point(random, 0.3), Degrees: float64(round % 2 * 200)}
				want := leastOver(500, func(time float64) float64 {
					return goal.distance(unmoved(other, time, placeAt(ball, time).Point(start))) - radius
				})
				if want > 0.01 {
					checkClearance(t, mover{csg.Sphere(start, radius), ball}, mover{goal.solid, other}, want)
					round++
				}
			}
		})
	}
}

// meshDistance tries every edge of each mesh against every triangle of the other.
func meshDistance(a, b *geom.Mesh) float64 {
	least := math.Inf(1)
	for i := range a.Triangles {
		for j := range b.Triangles {
			s, t := triangle.Of(a, i), triangle.Of(b, j)
			if s[0].Sub(t[0]).Len() > least+geom.BoxOf(s[:]...).Size().Len()+geom.BoxOf(t[:]...).Size().Len() {
				continue
			}
			for k := range 3 {
				p, q := s.NearestPair(triangle.Segment{t[k], t[(k+1)%3]})
				u, w := t.NearestPair(triangle.Segment{s[k], s[(k+1)%3]})
				least = min(least, p.Sub(q).Len(), u.Sub(w).Len())
			}
		}
	}
	return least
}

func TestTumblingMeshesAgreeWithBruteForce(t *testing.T) {
	random := shapes.Random(11)
	hits := 0
	const rounds = 24
	for round := range rounds {
		first := shapes.Star(2, 0.4).Transform(shapes.Rotation(random))
		second := shapes.Blob(1, 0.3).Transform(geom.Translate(shapes.Direction(random).Scale(3)))
		motion := func(degrees int, center geom.Vec3) clash.Motion {
			return clash.Motion{Axis: shapes.Direction(random), Center: center.Add(shapes.Point(random, 0.5)), Degrees: float64(degrees), Slide: center.Scale(-0.3)}
		}
		a, b := mover{csg.Mesh(first), motion(round%2*400, geom.Vec3{})}, mover{csg.Mesh(second), motion(round%3*-150, second.Bounds().Center())}
		distance := func(time float64) float64 {
			return meshDistance(first.Transform(placeAt(a.motion, time)), second.Transform(placeAt(b.motion, time)))
		}
		m := meet(t, a, b)
		if !m.Touch {
			checkClearance(t, a, b, leastOver(100, distance))
			continue
		}
		hits++
		before := leastOver(50, func(share float64) float64 { return distance(share * m.Time) })
		if kindOf(m) != "overlap" || before < 1e-12 || distance(m.Time+2e-6) > 1e-9 {
			t.Errorf("round %d: %+v, with a distance of %v before", round, m, before)
		}
	}
	if hits < 4 || hits > rounds-4 {
		t.Errorf("%d hits make a poor test", hits)
	}
}

func TestInsideIsWhereTheSurfaceWinds(t *testing.T) {
	cube := func(from, to float64) *geom.Mesh { return shapes.Box(v(from, from, from), v(to, to, to)) }
	holed := cube(0, 9)
	holed.Triangles = holed.Triangles[1:]
	var coil []geom.Vec2 // goes twice around the origin, and crosses itself
	for i := range 5 {
		sin, cos := geom.SinCos(144 * float64(i))
		coil = append(coil, geom.V2(9*cos, 9*sin))
	}
	sheet := &geom.Mesh{Vertices: []geom.Vec3{v(20, 0, 0), v(29, 0, 0), v(20, 9, 0)}, Triangles: [][3]uint32{{0, 1, 2}}}
	for name, c := range map[string]struct {
		mesh    *geom.Mesh
		in, out []geom.Vec3
	}{
		"overlapping":   {geom.Join(cube(0, 10), cube(5, 15)), []geom.Vec3{v(2, 2, 2), v(7, 7, 7), v(12, 12, 7), v(10, 7, 7)}, []geom.Vec3{v(12, 2, 2)}},
		"nested":        {geom.Join(cube(0, 9), cube(3, 6)), []geom.Vec3{v(1, 1, 1), v(4, 4, 4)}, nil},
		"hollow":        {geom.Join(cube(0, 9), shapes.Turned(cube(3, 6))), []geom.Vec3{v(1, 1, 1)}, []geom.Vec3{v(4, 4, 4)}},
		"two-sided":     {geom.Join(cube(0, 9), shapes.Turned(cube(0, 9))), []geom.Vec3{v(4, 4, 4)}, []geom.Vec3{v(4, 4, 10)}},
		"inside out":    {shapes.Turned(cube(0, 9)), []geom.Vec3{v(4, 4, 4)}, []geom.Vec3{v(4, 4, 10)}},
		"self-crossing": {shapes.Prism(coil...), []geom.Vec3{v(0, 0, 0.5), v(6, 0, 0.5)}, []geom.Vec3{v(-6, 0, 0.5)}},
		"holed":         {holed, []geom.Vec3{v(4, 4, 4)}, []geom.Vec3{v(4, 4, -1)}},
		"with a sheet":  {geom.Join(cube(0, 9), sheet), []geom.Vec3{v(4, 4, 4), v(22, 2, 0)}, []geom.Vec3{v(22, 2, 1)}},
	} {
		for want, points := range map[string][]geom.Vec3{"overlap": c.in, "apart": c.out} {
			for _, p := range points {
				box := geom.BoxOf(p).Grow(0.2)
				for _, probe := range []csg.Solid{csg.Box(box.Min, box.Max), csg.Sphere(p, 0.2)} { // by surfaces, and by cells
					if m := meet(t, still(csg.Mesh(c.mesh)), still(probe)); kindOf(m) != want {
						t.Errorf("%s, at %v: %+v, want %s", name, p, m, want)
					}
				}
			}
		}
	}
}
