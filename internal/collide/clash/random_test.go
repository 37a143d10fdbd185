package clash_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/octree"
)

// target is a solid within 2 of the origin, and the distance to it from outside.
type target struct {
	solid    csg.Solid
	distance func(p geom.Vec3) float64
}

func meshTarget(t testing.TB, m *geom.Mesh) target {
	tree, err := octree.NewPM(t.Context(), m, octree.PMOptions{Depth: 4})
	if err != nil {
		t.Fatal(err)
	}
	return target{csg.Mesh(m), func(p geom.Vec3) float64 {
		q, _, _ := tree.Nearest(p)
		return q.Sub(p).Len()
	}}
}

// lathe returns the distance to the surface made by turning a path in (radius, height) about Z.
func lathe(path ...geom.Vec2) func(geom.Vec3) float64 {
	return func(p geom.Vec3) float64 {
		q, least := geom.V2(p.XY().Len(), p.Z), math.Inf(1)
		for i, a := range path[1:] {
			along := path[i].Sub(a)
			least = min(least, q.Sub(a).Sub(along.Scale(min(1, max(0, q.Sub(a).Dot(along)/along.Dot(along))))).Len())
		}
		return least
	}
}

func targets(t testing.TB) map[string]target {
	box := geom.Box{Min: v(-1, -0.5, -0.1), Max: v(1.5, 0.5, 0.2)}
	rod := func(radius float64) csg.Solid { return csg.Cylinder(v(0, 0, -0.5), v(0, 0, 0.5), radius) }
	return map[string]target{
		"box":   {csg.Box(box.Min, box.Max), func(p geom.Vec3) float64 { return box.Nearest(p).Sub(p).Len() }},
		"torus": {csg.Torus(1, 0.3), func(p geom.Vec3) float64 { return math.Hypot(p.XY().Len()-1, p.Z) - 0.3 }},
		"cone":  {csg.Cone(v(0, 0, -1), v(0, 0, 1), 1, 0), lathe(geom.V2(0, -1), geom.V2(1, -1), geom.V2(0, 1))},
		"tube": {csg.Difference(rod(1.2), rod(1)),
			lathe(geom.V2(1, -0.5), geom.V2(1.2, -0.5), geom.V2(1.2, 0.5), geom.V2(1, 0.5), geom.V2(1, -0.5))},
		"star": meshTarget(t, shapes.Star(9, 0.3)),
		"ring": meshTarget(t, shapes.Ring(16)),
	}
}

func placeAt(m clash.Motion, time float64) geom.Transform {
	return geom.Translate(m.Center.Neg()).Then(geom.Rotate(m.Axis, m.Degrees*time)).Then(geom.Translate(m.Center.Add(m.Slide.Scale(time))))
}

func unmoved(m clash.Motion, time float64, p geom.Vec3) geom.Vec3 {
	back, _ := placeAt(m, time).Inverse()
	return back.Point(p)
}

// The reference steps through time by the distance between a ball and the target, over a bound on their speed.
func TestRandomFlightsAgreeWithStepping(t *testing.T) {
	for name, goal := range targets(t) {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(5, 6))
			hits, cells := 0, 0
			for round := range 40 {
				radius, start := 0.02+0.4*random.Float64(), gaussian(random).Unit().Scale(3)
				ball := clash.Motion{Axis: gaussian(random).Unit(), Center: start.Add(gaussian(random).Scale(0.3)),
					Degrees: float64(round % 2 * 300), Slide: gaussian(random).Sub(start.Scale(2))}
				other := clash.Motion{Axis: gaussian(random).Unit(), Center: gaussian(random).Scale(0.3),
					Degrees: float64(round % 3 * -150), Slide: gaussian(random).Scale(0.5)}
				center := func(time float64) geom.Vec3 { return placeAt(ball, time).Point(start) }
				gap := func(time float64) float64 { return goal.distance(unmoved(other, time, center(time))) - radius }
				speed := ball.Slide.Len() + other.Slide.Len() + ball.Degrees/57*start.Sub(ball.Center).Len() - other.Degrees/57*(2+other.Center.Len())
				want := 0.0
				for g := gap(0); g > 1e-9 && want <= 1; g = gap(want) {
					want += g / speed
				}
				m := meet(t, mover{csg.Sphere(start, radius), ball}, mover{goal.solid, other})
				cells += m.Cells
				if m.Touch != (want <= 1) || m.Unsure || m.Touch && (m.Time > want+1e-8 || m.Time < want-2e-6) {
					t.Fatalf("round %d: %+v, want time %v", round, m, want)
				}
				if !m.Touch {
					continue
				}
				hits++
				if off := max(m.Point.Sub(center(want)).Len()-radius, goal.distance(unmoved(other, want, m.Point))); off > 1e-4 {
					t.Errorf("round %d: the point is %v off", round, off)
				}
			}
			t.Log(hits, "hits in", cells, "cells")
			if hits < 10 || hits == 40 {
				t.Errorf("%d hits make a poor test", hits)
			}
		})
	}
}

// blocks returns a solid made of boxes on a lattice, so that faces are flush wherever they can be,
// and the unit cubes that it holds.
func blocks(random *rand.Rand) (solid csg.Solid, cubes map[geom.Vec3]bool) {
	cubes = map[geom.Vec3]bool{}
	corner := func() geom.Vec3 { return v(float64(random.IntN(3)), float64(random.IntN(3)), float64(random.IntN(3))) }
	for step := range 5 {
		box := geom.BoxOf(corner(), corner())
		next := csg.Box(box.Min, box.Max.Add(v(1, 1, 1)))
		if random.IntN(3) == 0 {
			next = csg.Mesh(shapes.Box(box.Min, box.Max.Add(v(1, 1, 1))))
		}
		if step%2 == 0 && step < 4 {
			solid = csg.Union(solid, next)
		} else {
			solid = csg.Difference(solid, next)
		}
		for i := range 27 {
			if p := v(float64(i%3), float64(i/3%3), float64(i/9)); box.Contains(p) {
				cubes[p] = step%2 == 0 && step < 4
			}
		}
	}
	maps.DeleteFunc(cubes, func(_ geom.Vec3, full bool) bool { return !full })
	return solid, cubes
}

func TestFlushBlocksAgreeWithTheirCubes(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	kinds := map[string]int{}
	for round := range 300 {
		a, first := blocks(random)
		b, second := blocks(random)
		shift, travel := v(float64(-random.IntN(4)), float64(random.IntN(2)), 0), float64(random.IntN(3))
		touch, overlap := math.Inf(1), math.Inf(1) // as distances along X
		for p := range first {
			for q := range second {
				d := q.Sub(p.Add(shift))
				if aside := max(math.Abs(d.Y), math.Abs(d.Z)); aside <= 1 && d.X >= -1 && d.X-1 <= travel {
					touch = min(touch, max(0, d.X-1))
					if aside == 0 && d.X > -1 && d.X-1 < travel {
						overlap = min(overlap, d.X-1)
					}
				}
			}
		}
		kind, distance := "touch", touch
		switch {
		case touch > travel:
			kind, distance = "apart", 0
		case overlap < travel && touch == 0:
			kind, distance = "overlap", max(0, overlap)
		case overlap < travel:
			kind = "overlap"
		case touch == 0:
			kind = "rest"
		}
		place := geom.Rotate(gaussian(random), float64(round%2*50))
		m := meet(t, slide(a.Transform(geom.Translate(shift)), travel, 0, 0).under(place), still(b).under(place))
		if time := distance / max(1, travel); kindOf(m) != kind || m.Time > time || m.Time < time-1e-5 {
			t.Errorf("round %d: %+v, want %s at %v", round, m, kind, time)
		}
		kinds[kind]++
	}
	if len(kinds) < 4 {
		t.Errorf("only %v came up", kinds)
	}
}

func TestRandomExpressionsAreApartUntilTheyMeet(t *testing.T) {
	random := shapes.Random(3)
	for round := range 30 {
		a, b := csgtest.Expression(random, 2, false), csgtest.Expression(random, 2, false).Placed(geom.Translate(v(4, 0, 0)))
		motion := clash.Motion{Axis: shapes.Direction(random), Degrees: float64(round % 2 * 200), Slide: v(4, 0, 0)}
		m := meet(t, mover{a.Solid, motion}, still(b.Solid))
		if m.Unsure || m.Cells > 100_000 {
			t.Fatalf("round %d: %+v", round, m)
		}
		until, near := 1.0, [2]bool{!m.Touch, !m.Touch}
		if m.Touch {
			until = m.Time
		}
		for range 3000 {
			time := until * (1 - math.Pow(random.Float64(), 4))
			p := shapes.Point(random, 2).Add(v(4, 0, 0))
			if m.Touch {
				p = m.Point.Add(shapes.Point(random, math.Pow(1e-4, random.Float64())))
			}
			inA, inB := a.Inside(unmoved(motion, time, p)), b.Inside(p)
			if inA && inB && until > 0 {
				t.Fatalf("round %d: they share %v at %v, before %+v", round, p, time, m)
			}
			if p.Sub(m.Point).Len() < 0.01 {
				near[0], near[1] = near[0] || inA, near[1] || inB
			}
		}
		if !near[0] || !near[1] {
			t.Errorf("round %d: nothing is at %+v", round, m)
		}
	}
}

func BenchmarkScans(b *testing.B) {
	ring := csg.Mesh(shapes.Ring(160)) // 102,400 triangles
	other := ring.Transform(geom.Rotate(v(1, 0, 0), 90).Then(geom.Translate(v(1, 0, 0))))
	for b.Loop() {
		m := meet(b, spin(ring, v(0, 0, 1), 30), slide(other, 1, 0, 0))
		if !m.Overlap || m.Time == 0 {
			b.Fatalf("%+v", m)
		}
		b.ReportMetric(float64(m.Cells), "cells")
	}
}
