package clash_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/clash"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

var zAxis = v(0, 0, 1)

func moved(s csg.Solid, x, y, z float64) csg.Solid { return s.Transform(geom.Translate(v(x, y, z))) }

func post(radius, from, to float64) csg.Solid {
	return csg.Cylinder(v(0, 0, from), v(0, 0, to), radius)
}

// prism returns a post with flat sides, whose corners are at the radius.
func prism(sides int, radius, from, to float64) csg.Solid {
	return moved(csg.Mesh(shapes.Star(sides/2, 1)).Transform(geom.Scale(v(radius, radius, to-from))), 0, 0, from)
}

// threaded returns a rod of 24 sides with a V thread of pitch 1, from a radius out to 0.5 more. Its
// edges follow the helix.
func threaded(radius float64, turns int) csg.Solid {
	const sides = 24
	m := &geom.Mesh{}
	steps := sides * (turns + 1)
	for i := range steps {
		sin, cos := geom.SinCos(360 * float64(i) / sides)
		z := float64(i) / sides
		m.Vertices = append(m.Vertices, v(radius*cos, radius*sin, z), v((radius+0.5)*cos, (radius+0.5)*sin, z+0.5))
	}
	quad := func(a, b, c, d int) {
		m.Triangles = append(m.Triangles, [3]uint32{uint32(a), uint32(b), uint32(c)}, [3]uint32{uint32(a), uint32(c), uint32(d)})
	}
	last := steps - sides - 1
	for i := range last {
		quad(2*i, 2*i+2, 2*i+3, 2*i+1)
		quad(2*i+1, 2*i+3, 2*(i+sides+1), 2*(i+sides))
	}
	bottom, top := []int{2 * sides, 1}, []int{2 * last, 2*last + 1}
	for i := range sides {
		bottom, top = append(bottom, 2*i), append(top, 2*(last+sides-i))
	}
	for i, rim := range [][]int{bottom, top} {
		apex := uint32(len(m.Vertices))
		m.Vertices = append(m.Vertices, v(0, 0, float64(i*(turns+3)-1)))
		for k, from := range rim {
			m.Triangles = append(m.Triangles, [3]uint32{apex, uint32(rim[(k+1)%len(rim)]), uint32(from)})
		}
	}
	return csg.Mesh(m)
}

// stored returns a faceted solid as a file holds it: one mesh, rounded to float32.
func stored(t testing.TB, s csg.Solid) csg.Solid {
	solid, err := facets(t.Context(), graph.Of(s), 0)
	if err != nil {
		t.Fatal(err)
	}
	return csg.Mesh(solid.Mesh32())
}

type fit struct {
	name      string
	a, b      mover
	kind      string
	clearance float64 // if they are apart, and it has a closed form
}

func fits(t testing.TB) (all []fit) {
	// add makes three fits: with play, flush and with interference. least is the clearance for a play.
	add := func(name string, part func(play float64) mover, holder csg.Solid, least func(play float64) float64) {
		for _, play := range []float64{0.1, 0, -0.002} {
			f := fit{fmt.Sprintf("%s, play %v", name, play), part(play), still(holder), "rest", least(play)}
			if f.clearance > 0 {
				f.kind = "apart"
			} else if f.clearance < 0 {
				f.kind = "overlap"
			}
			all = append(all, f)
		}
	}
	times := func(factor float64) func(float64) float64 { return func(play float64) float64 { return factor * play } }
	flats := math.Cos(math.Pi / 48)
	bore, facetedBore := csg.Difference(post(10, 0, 20), post(5, 0, 20)), csg.Difference(prism(48, 10, 0, 20), prism(48, 5, 0, 20))
	turning := func(s csg.Solid) mover { return spin(s, zAxis, 720).and(0, 0, 3) }
	add("round shaft", func(play float64) mover { return turning(post(5-play, -5, 25)) }, bore, times(1))
	add("faceted shaft, round bore", func(play float64) mover { return turning(prism(48, 5-play, -5, 25)) }, bore, times(1))
	add("round shaft, faceted bore", func(play float64) mover { return turning(post(5*flats-play, -5, 25)) }, facetedBore, times(1))
	add("faceted shaft slides", func(play float64) mover { return slide(prism(48, 5-play, -5, 25), 0, 0, 9) }, facetedBore, times(flats))
	add("faceted shaft turns", func(play float64) mover { return turning(prism(48, 5-play, -5, 25)) }, facetedBore,
		func(play float64) float64 { return 5*flats - 5 + play })

	eccentric := func(play float64) mover {
		return spin(prism(48, 5*flats-0.5-play, -5, 25), zAxis, 3600).under(geom.Translate(v(0.5, 0, 0)))
	}
	all = append(all,
		fit{"eccentric shaft in a turning bore", eccentric(0.1), spin(facetedBore, zAxis, 360), "apart", 0},
		fit{"eccentric shaft rubs a turning bore", eccentric(-0.01), spin(facetedBore, zAxis, 360), "overlap", 0})

	race := csg.Difference(post(14, -4, 0), csg.Torus(10, 2))
	gem := csg.Mesh(shapes.Blob(6, 0)) // its corners are on the unit sphere
	sized := func(s csg.Solid, by float64) csg.Solid { return s.Transform(geom.Scale(v(by, by, by))) }
	add("ball in a race", func(play float64) mover { return spin(csg.Sphere(v(10, 0, 0), 2-play), zAxis, 360) }, race, times(1))
	add("faceted ball in a race", func(play float64) mover { return spin(moved(sized(gem, 2-play), 10, 0, 0), zAxis, 360) }, race, times(1))
	track := csg.Difference(prism(48, 14, -4, 1), prism(48, 12/flats, -3, 2).Transform(geom.Rotate(zAxis, 3.75)))
	add("ball in a faceted race", func(play float64) mover { return spin(csg.Sphere(v(10, 0, 0), 2-play), zAxis, 360) }, track, times(1))
	add("faceted ball and race", func(play float64) mover { return spin(moved(sized(gem, 2-play), 10, 0, 0), zAxis, 360) }, track, times(1))

	block := csg.Box(v(-9, -9, -9), v(9, 9, 9))
	add("ball in its mould", func(play float64) mover { return still(csg.Sphere(geom.Vec3{}, 5-play)) },
		csg.Difference(block, csg.Sphere(geom.Vec3{}, 5)), times(1))
	add("ring in its mould", func(play float64) mover { return still(csg.Torus(5, 2-play)) }, csg.Difference(block, csg.Torus(5, 2)), times(1))
	lump := sized(csg.Mesh(shapes.Ring(16)), 4)
	all = append(all,
		fit{"lump in its mould", still(lump), still(csg.Difference(block, lump)), "rest", 0},
		fit{"lump in a round mould", still(lump), still(csg.Difference(post(9, -9, 9), lump)), "rest", 0},
		fit{"lump off its mould", still(moved(lump, 0, 0, 0.001)), still(csg.Difference(block, lump)), "overlap", 0},
		fit{"lump turns in its mould", spin(lump, zAxis, 10), still(csg.Difference(block, lump)), "overlap", 0})

	nut := csg.Difference(prism(6, 6, 3, 5), threaded(3, 8))
	all = append(all,
		fit{"flush nut", still(nut), still(threaded(3, 8)), "rest", 0},
		fit{"tight nut", still(nut), still(threaded(3.002, 8)), "overlap", 0},
		fit{"flush nut turns", spin(nut, zAxis, 720).and(0, 0, 2), still(threaded(3, 8)), "overlap", 0},
		fit{"loose nut turns", spin(nut, zAxis, 720).and(0, 0, 2), still(threaded(2.85, 8)), "apart", 0},
		fit{"loose nut is pushed", slide(nut, 0, 0, 2), still(threaded(2.85, 8)), "overlap", 0})
	return all
}

func closest(t testing.TB, a, b mover) clash.Approach {
	t.Helper()
	c, err := clash.Closest(t.Context(), a.body(t), b.body(t), math.Inf(1))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// under returns the fit in another place, with its faceted parts as files hold them.
func (f fit) under(t testing.TB, place geom.Transform) fit {
	for _, m := range []*mover{&f.a, &f.b} {
		*m = m.under(place)
		if !clash.IsCurved(m.body(t)) {
			m.solid = stored(t, m.solid)
		}
	}
	return f
}

func TestFits(t *testing.T) {
	askew := geom.Rotate(v(3, 1, 2), 50).Then(geom.Translate(v(2, -1, 3)))
	for _, f := range fits(t) {
		t.Run(f.name, func(t *testing.T) {
			for _, f := range []fit{f, f.under(t, askew)} {
				m := meet(t, f.a, f.b)
				t.Log(m.Cells)
				if kindOf(m) != f.kind || m.Tolerance > 1e-4 || m.Cells > 100_000 {
					t.Fatalf("%+v, want %s", m, f.kind)
				}
			}
			if f.clearance > 0 && !testing.Short() {
				checkClearance(t, f.a, f.b, f.clearance)
			}
		})
	}
}

// A facet's turn brings nut and bolt back into step, so brute force needs to look no further.
func TestNutAgreesWithBruteForce(t *testing.T) {
	nut := spin(csg.Difference(prism(6, 6, 1.5, 2), threaded(3, 5)), zAxis, 720).and(0, 0, 2)
	first, err := facets(t.Context(), graph.Of(nut.solid), 0)
	if err != nil {
		t.Fatal(err)
	}
	bolt := threaded(2.85, 5)
	want := leastOver(6, func(share float64) float64 {
		return meshDistance(first.Mesh().Transform(placeAt(nut.motion, share/48)), graph.Of(bolt).Mesh)
	})
	checkClearance(t, nut, still(bolt), want)
}

func TestTurningNuts(t *testing.T) {
	nut := spin(csg.Difference(prism(6, 6, 3, 5), threaded(3, 8)), zAxis, 720).and(0, 0, 2)
	headed := func(height float64) csg.Solid { return csg.Union(threaded(2.85, 8), prism(6, 6, height, 12)) }
	for name, c := range map[string]struct {
		bolt      csg.Solid
		tolerance float64
		kind      string
		from, to  float64 // the time of contact
	}{
		"flush, within the chord error": {threaded(3, 8), 0.05, "rest", 0, 0},
		"seats on the head":             {headed(7), 0, "touch", 1, 1},
		"runs into the head":            {headed(6.5), 0, "overlap", 0.75, 0.75},
		"binds within a facet's turn":   {csg.Union(threaded(2.85, 8), csg.Intersection(threaded(2.99, 8), prism(6, 6, 6.4, 12))), 0, "overlap", 0.7, 0.7 + 1.0/48},
	} {
		for hand, place := range map[string]geom.Transform{"right": geom.Identity(), "left": geom.Mirror(v(0, 1, 0))} {
			turned := nut.under(place)
			turned.motion.Degrees *= place.Det()
			m := meetWithin(t, turned, still(c.bolt).under(place), c.tolerance)
			if kindOf(m) != c.kind || m.Time < c.from-1e-5 || m.Time > c.to {
				t.Errorf("%s, %s hand: %+v", name, hand, m)
			}
		}
	}
}

func TestToleranceOnMeshes(t *testing.T) {
	slab, ball := csg.Mesh(shapes.Box(v(-9, -9, -9), v(9, 9, 0))), csg.Mesh(shapes.Blob(24, 0))
	blade := csg.Mesh(shapes.Star(2, 0.02)).Transform(geom.Rotate(v(0, 1, 0), 90))
	for name, c := range map[string]struct {
		part  csg.Solid // reaches down to -1
		depth float64
		kind  string
	}{
		"shallow block": {csg.Mesh(shapes.Box(v(-1, -1, -1), v(1, 1, 1))), 0.09, "rest"},
		"deep block":    {csg.Mesh(shapes.Box(v(-1, -1, -1), v(1, 1, 1))), 0.11, "overlap"},
		"shallow ball":  {ball, 0.08, "rest"},
		"deep ball":     {ball, 0.12, "overlap"},
		"thin blade":    {blade, 1, "rest"},
		"thick blade":   {blade.Transform(geom.Scale(v(1, 5, 1))), 1, "overlap"},
	} {
		if m := meetWithin(t, slide(moved(c.part, 0, 0, 1-c.depth), 1, 2, 0), still(slab), 0.1); kindOf(m) != c.kind {
			t.Errorf("%s: %+v", name, m)
		}
	}
}

func TestABudgetThatRunsOutIsNeverASureOverlap(t *testing.T) {
	cases := knownCases()
	for _, f := range fits(t) {
		cases = append(cases, knownCase{f.name, f.a, f.b, f.kind, 1})
	}
	unsure := 0
	for _, c := range cases {
		for _, budget := range []int{1, 10, 100} {
			m, err := clash.MeetOnBudget(t.Context(), c.a.body(t), c.b.body(t), budget)
			if kind := kindOf(m); kind == "unsure" {
				unsure++
			} else if err != nil || (kind == "overlap" || kind == "apart") && kind != c.kind {
				t.Errorf("%s, on %d: %+v, %v", c.name, budget, m, err)
			}
		}
	}
	if unsure < 20 {
		t.Errorf("only %d ran out", unsure)
	}
}

func BenchmarkFits(b *testing.B) {
	for _, f := range fits(b) {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				if m := meet(b, f.a, f.b); kindOf(m) != f.kind {
					b.Fatalf("%+v", m)
				}
			}
		})
	}
}
