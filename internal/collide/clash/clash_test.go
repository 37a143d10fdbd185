package clash_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

var v = geom.V

type mover struct {
	solid  csg.Solid
	motion clash.Motion
}

func still(s csg.Solid) mover                  { return mover{solid: s} }
func slide(s csg.Solid, x, y, z float64) mover { return mover{s, clash.Motion{Slide: v(x, y, z)}} }

func spin(s csg.Solid, axis geom.Vec3, degrees float64) mover {
	return mover{s, clash.Motion{Axis: axis, Degrees: degrees}}
}

func (m mover) and(x, y, z float64) mover {
	m.motion.Slide = v(x, y, z)
	return m
}

func (m mover) under(t geom.Transform) mover {
	n := m.motion
	return mover{m.solid.Transform(t), clash.Motion{Axis: t.Vector(n.Axis), Center: t.Point(n.Center), Degrees: n.Degrees, Slide: t.Vector(n.Slide)}}
}

func facets(ctx context.Context, n *graph.Node, chordError float64) (*brep.Solid, error) {
	return csg.ToBrep(ctx, csg.Solid(graph.Wrap(n)), csg.Options{Tolerance: chordError})
}

func (m mover) body(t testing.TB) *clash.Body {
	t.Helper()
	body, err := clash.NewBody(t.Context(), graph.Of(m.solid), m.motion, facets)
	if err != nil {
		t.Fatal(err)
	}
	return body
}

func meet(t testing.TB, a, b mover) clash.Meeting { return meetWithin(t, a, b, 0) }

func meetWithin(t testing.TB, a, b mover, tolerance float64) clash.Meeting {
	t.Helper()
	m, err := clash.Meet(t.Context(), a.body(t), b.body(t), tolerance)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func kindOf(m clash.Meeting) string {
	switch {
	case m.Unsure:
		return "unsure"
	case m.Overlap:
		return "overlap"
	case m.Resting:
		return "rest"
	case m.Touch:
		return "touch"
	}
	return "apart"
}

type knownCase struct {
	name string
	a, b mover
	kind string
	time float64
}

func knownCases() []knownCase {
	x, y, z := v(1, 0, 0), v(0, 1, 0), v(0, 0, 1)
	rod := func(radius, from, to float64) csg.Solid { return csg.Cylinder(v(0, 0, from), v(0, 0, to), radius) }
	table, block := csg.Box(v(-9, -9, -1), v(9, 9, 0)), csg.Box(v(-1, -1, 0), v(1, 1, 1))
	wall, bullet := csg.Box(v(-5, -5, 0), v(5, 5, 0.001)), slide(csg.Sphere(v(0, 0, -50), 0.5), 0, 0, 100)
	bearing := csg.Difference(block, rod(0.5, 0, 1))
	socket := csg.Difference(table, csg.Sphere(geom.Vec3{}, 0.7))
	taper := csg.Cone(v(0, 0, -0.8), v(0, 0, 0), 0.2, 0.6)
	tip := csg.Cone(v(0, 0, 0), v(0, 0, 2), 0, 1)
	ring := csg.Torus(1, 0.25).Transform(geom.Translate(v(0, 0, 0.25)))
	star, slab := csg.Mesh(shapes.Star(12, 0.7)), csg.Mesh(shapes.Box(v(-9, -9, -1), v(9, 9, 0)))
	square := csg.Mesh(&geom.Mesh{Vertices: []geom.Vec3{{X: -9, Y: -9}, {X: 9, Y: -9}, {X: 9, Y: 9}, {X: -9, Y: 9}}, Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}})
	up := func(s csg.Solid, by float64) csg.Solid { return s.Transform(geom.Translate(v(0, 0, by))) }
	step := csg.Union(table, csg.Box(v(4, -9, 0), v(5, 9, 1)))
	return []knownCase{
		{"bullet and wall", bullet, still(wall), "overlap", 0.495},
		{"bullet through a hole", bullet, still(csg.Difference(wall, rod(0.51, -3, 3))), "apart", 0},
		{"bullet through a hole cut flush", bullet, still(csg.Difference(wall, rod(0.51, 0, 0.001))), "apart", 0},
		{"bullet on the rim of a hole", bullet, still(csg.Difference(wall, rod(0.4, -3, 3))), "overlap", 0.497},
		{"two bullets", bullet, slide(csg.Sphere(v(0.5, 0, 50), 0.5), 0, 0, -100), "overlap", (100 - math.Sqrt(0.75)) / 200},
		{"graze", bullet, still(csg.Sphere(v(1, 0, 0), 0.5)), "touch", 0.5},
		{"near miss", bullet, still(csg.Sphere(v(1.0001, 0, 0), 0.5)), "apart", 0},
		{"creep", slide(up(block, 0.0005), 0, 0, -0.001), still(table), "overlap", 0.5},
		{"blade", spin(csg.Box(v(0, -0.1, -0.1), v(3, 0.1, 0.1)), z, 180), still(csg.Sphere(v(0, 2, 0), 0.5)), "overlap", 0.5 - math.Asin(0.3)/math.Pi},
		{"fan", spin(block, z, 36000), still(csg.Box(v(1.42, -1, 0), v(2, 1, 1))), "apart", 0},
		{"deep overlap", still(block), still(csg.Sphere(v(0, 0, 0.5), 0.1)), "overlap", 0},
		{"slight overlap", still(up(block, -1e-5)), still(table), "overlap", 0},
		{"slight gap", slide(up(block, 1e-5), 5, 3, 0), still(table), "apart", 0},
		{"flush", still(block), still(table), "rest", 0},
		{"slide", slide(block, 5, 3, 0), still(table), "rest", 0},
		{"slide on a halfspace", slide(block, 5, 3, 0), still(csg.Halfspace(z, 0)), "rest", 0},
		{"spin and slide", spin(block, z, 720).and(5, 3, 0), still(table), "rest", 0},
		{"spin together", spin(block, x, 90), spin(table, x.Neg(), -90), "rest", 0},
		{"spin against each other", spin(block, z, 90), spin(table, z, -400), "rest", 0},
		{"lift", slide(block, 0, 0, 1), still(table), "rest", 0},
		{"press", slide(block, 0, 0, -1), still(table), "overlap", 0},
		{"land", slide(up(block, 2), 0, 0, -2), still(table), "touch", 1},
		{"slide onto", slide(csg.Box(v(-13, 0, 0), v(-12, 1, 1)), 10, 0, 0), still(table), "touch", 0.3},
		{"slide into a step", slide(block, 6, 0, 0), still(step), "overlap", 0.5},
		{"drawer", slide(block, 0, 3, 0), still(csg.Difference(csg.Box(v(-2, -1, -1), v(2, 1, 2)), block)), "rest", 0},
		{"ball rolls", mover{csg.Sphere(z, 1), clash.Motion{Axis: y, Center: z, Degrees: 360, Slide: v(6, 0, 0)}}, still(table), "rest", 0},
		{"ball circles", spin(csg.Sphere(v(3, 0, 1), 1), z, 90), still(table), "rest", 0},
		{"roller", mover{csg.Cylinder(v(0, -30, 1), v(0, 30, 1), 1), clash.Motion{Axis: y, Center: z, Degrees: 360, Slide: v(6, 0, 0)}}, still(table), "rest", 0},
		{"shaft in a bearing", spin(rod(0.5, -2, 2), z, 3600).and(0, 0, 1), still(bearing), "rest", 0},
		{"loose shaft", spin(rod(0.4999, -2, 2), z, 3600), still(bearing), "apart", 0},
		{"tight shaft", still(rod(0.5001, -2, 2)), still(bearing), "overlap", 0},
		{"pin enters", slide(rod(0.5, 2, 5), 0, 0, -4), still(bearing), "touch", 0.25},
		{"ball in a socket", spin(csg.Sphere(geom.Vec3{}, 0.7), v(0.6, 0, 0.8), 200), still(socket), "rest", 0},
		{"ball leaves a socket", slide(csg.Sphere(geom.Vec3{}, 0.7), 0, 0, 2), still(socket), "rest", 0},
		{"taper seats", slide(up(taper, 1), 0, 0, -2), still(csg.Difference(table, taper)), "overlap", 0.5},
		{"cone on its tip", spin(tip, z, 500), still(table), "rest", 0},
		{"cone strikes", slide(up(tip, 0.005), 0, 0, -0.01), still(table), "overlap", 0.5},
		{"ring slides", slide(ring, 3, 1, 0), still(table), "rest", 0},
		{"ring lands", slide(up(ring, 1), 0, 0, -4), still(table), "overlap", 0.25},
		{"ring in its groove", spin(ring, z, 90), still(csg.Difference(csg.Box(v(-3, -3, -1), v(3, 3, 0.25)), ring)), "rest", 0},
		{"ball drops into a socket", slide(csg.Sphere(z, 0.7), 0, 0, -2), still(csg.Difference(csg.Box(v(-3, -3, -1), v(3, 3, -0.1)), csg.Sphere(geom.Vec3{}, 0.7))), "overlap", 0.5},
		{"bullet through a ring", bullet, still(ring), "apart", 0},
		{"inside a spindle", still(csg.Sphere(geom.Vec3{}, 0.1)), still(csg.Torus(1, 2)), "overlap", 0},
		{"egg", slide(csg.Sphere(z, 0.5).Transform(geom.Scale(v(1, -2, 4))), 0, 0, -4), still(table), "overlap", 0.5},
		{"mesh slides on a mesh", spin(star, z, 90).and(3, 2, 0), still(slab), "rest", 0},
		{"stars slide", slide(star, 1, 0.5, 0), still(up(star, 1)), "rest", 0},
		{"gears", spin(star, z, 40), spin(star.Transform(geom.Rotate(z, 15)), z, -40).under(geom.Translate(v(1.8, 0, 0))), "apart", 0},
		{"mirrored mesh", slide(up(star.Transform(geom.Scale(v(1, 2, -1))), 2), 0, 0, -4), still(table), "overlap", 0.25},
		{"mesh lands", slide(up(star, 1), 1, 0, -4), still(slab), "overlap", 0.25},
		{"mesh in its own hole", slide(star, 0, 0, -1), still(csg.Difference(table, up(star, -1))), "rest", 0},
		{"ball within a mesh", still(csg.Sphere(v(0, 0, 0.5), 0.1)), still(star), "overlap", 0},
		{"ball in a cavity", slide(csg.Sphere(v(0, 0, 0.5), 0.1), 0, 0, 1),
			still(csg.Mesh(geom.Join(shapes.Box(v(-2, -2, -2), v(2, 2, 2)), shapes.Turned(shapes.Star(5, 0.5))))), "overlap", 0.4},
		{"bullet and an open mesh", bullet, still(square), "overlap", 0.495},
		{"slide on an open mesh", slide(block, 3, 0, 0), still(square), "rest", 0},
		{"two halfspaces", slide(csg.Halfspace(z.Neg(), -1), 0, 0, -4), still(csg.Halfspace(z, 0)), "overlap", 0.25},
	}
}

// Every case is also tried rotated and off the origin, where rounding leaves no face exactly flush.
func TestKnownMeetings(t *testing.T) {
	for _, c := range knownCases() {
		t.Run(c.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			place := geom.Identity()
			for round := range 2 {
				m := meet(t, c.a.under(place), c.b.under(place))
				t.Log(m.Cells)
				if kindOf(m) != c.kind || m.Time > c.time || m.Time < c.time-1e-5 || m.Tolerance > 1e-4 {
					t.Errorf("round %d: %s, %+v; want %s at %v", round, kindOf(m), m, c.kind, c.time)
				}
				if m.Cells > 100_000 {
					t.Errorf("round %d took %d cells", round, m.Cells)
				}
				place = geom.Rotate(gaussian(random), 360*random.Float64()).Then(geom.Translate(gaussian(random).Scale(3)))
			}
		})
	}
}

func gaussian(random *rand.Rand) geom.Vec3 {
	return v(random.NormFloat64(), random.NormFloat64(), random.NormFloat64())
}

func TestMeshesRoundedToFloat32StayFlush(t *testing.T) {
	place := geom.Rotate(v(3, 1, 2), 50).Then(geom.Translate(v(2, -1, 3)))
	rounded := func(m *geom.Mesh, lift float64) mover {
		m = m.Transform(geom.Translate(v(0, 0, lift)).Then(place))
		for i, p := range m.Vertices {
			m.Vertices[i] = geom.VecFrom(p.Array32())
		}
		return still(csg.Mesh(m))
	}
	star := shapes.Star(9, 0.3)
	for lift, want := range map[float64]string{1: "rest", 0.9999: "overlap", 1.0001: "apart"} {
		if m := meet(t, rounded(star, 0), rounded(star, lift)); kindOf(m) != want {
			t.Errorf("lifted by %v: %+v, want %s", lift, m, want)
		}
	}
	// This pin is in a notch, and crosses the planes of both ends.
	pin := csg.Cylinder(v(-0.8, 0, -1), v(-0.8, 0, 2), 0.1).Transform(place)
	if m := meet(t, rounded(star, 0), still(pin)); m.Touch {
		t.Errorf("the pin touches: %+v", m)
	}
}

func TestSlidingFlushTakesAFewCells(t *testing.T) {
	place := geom.Rotate(v(1, 2, 3), 40)
	m := meet(t, slide(csg.Box(v(0, 0, 0), v(1, 1, 1)), 500, 300, 0).under(place), still(csg.Box(v(-999, -999, -1), v(999, 999, 0))).under(place))
	back, _ := place.Inverse()
	if p := back.Point(m.Point); kindOf(m) != "rest" || m.Cells > 10 || !(geom.Box{Max: v(1, 1, 0)}).Grow(1e-5).Contains(p) {
		t.Errorf("%+v, at %v", m, p)
	}
}

func BenchmarkKnownMeetings(b *testing.B) {
	place := geom.Rotate(v(1, 2, 3), 40)
	for _, c := range knownCases() {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				m := meet(b, c.a.under(place), c.b.under(place))
				if kindOf(m) != c.kind {
					b.Fatalf("%+v", m)
				}
				b.ReportMetric(float64(m.Cells), "cells")
			}
		})
	}
}
