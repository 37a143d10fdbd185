package simplify_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/brep/internal/simplify"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/shapecast"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
)

func boundary(t testing.TB, s csg.Solid, tolerance float64) *brep.Solid {
	t.Helper()
	solid, err := csg.ToBrep(t.Context(), s, csg.Options{Tolerance: tolerance})
	if err != nil {
		t.Fatal(err)
	}
	return solid
}

func ball(n int) *geom.Mesh { return shapes.Blob(n, 0) }

// farthest samples one mesh, and returns how far it gets from the parts of another that have the same material.
func farthest(from, to *geom.Mesh) (most float64) {
	parts, surfaces := map[*material.Material][][3]uint32{}, map[*material.Material]*shapecast.Surface{}
	for i, t := range to.Triangles {
		parts[to.Material(i)] = append(parts[to.Material(i)], t)
	}
	for paint, triangles := range parts {
		surfaces[paint] = shapecast.NewSurface(&geom.Mesh{Vertices: to.Vertices, Triangles: triangles})
	}
	place, n := geom.Identity(), 2+int(math.Sqrt(6000/float64(len(from.Triangles))))
	for t := range from.Triangles {
		a, b, c := from.Triangle(t)
		for i := 0; i <= n; i++ {
			for j := 0; i+j <= n; j++ {
				p := a.Add(b.Sub(a).Scale(float64(i) / float64(n))).Add(c.Sub(a).Scale(float64(j) / float64(n)))
				nearest, _ := surfaces[from.Material(t)].Nearest(&place, p, math.Inf(1))
				most = max(most, nearest.Sub(p).Len())
			}
		}
	}
	return most
}

func checkCoarse(t *testing.T, name string, original, coarse *brep.Solid, distance float64) {
	t.Helper()
	if err := coarse.Validate(); err != nil || coarse.Genus() != original.Genus() || coarse.NumShells() != original.NumShells() || coarse.Volume() <= 0 {
		t.Fatalf("%s: genus %d, %d shells, volume %g: %v", name, coarse.Genus(), coarse.NumShells(), coarse.Volume(), err)
	}
	if out, back := farthest(coarse.Mesh(), original.Mesh()), farthest(original.Mesh(), coarse.Mesh()); max(out, back) > distance {
		t.Errorf("%s: the surfaces are %g and %g apart, for %g", name, out, back, distance)
	}
}

func simplified(t *testing.T, name string, s *brep.Solid, distance float64) *brep.Solid {
	t.Helper()
	coarse, err := s.Simplify(t.Context(), distance)
	if err != nil {
		t.Fatal(err)
	}
	checkCoarse(t, name, s, coarse, distance)
	return coarse
}

func TestSimplifiedSolidsStayWithinTheDistance(t *testing.T) {
	for seed := range uint64(8) {
		r := shapes.Random(seed)
		red, blue := &material.Material{}, &material.Material{}
		s := boundary(t, csg.Union(csgtest.Expression(r, 2, false).WithMaterial(red), csgtest.Primitive(r).WithMaterial(blue)), 0.02)
		simplified(t, fmt.Sprint("seed ", seed), s, []float64{1e-9, 0.01, 0.05, 0.3}[seed%4])
	}
	ring := boundary(t, csg.Mesh(shapes.Ring(20)), 0)
	for _, s := range []*brep.Solid{ring, ring.Transform(geom.Translate(geom.V(1e6, 0, 0)))} {
		if n := len(simplified(t, "ring", s, 0.03).Mesh().Triangles); n > 500 {
			t.Errorf("%d of the ring's 1600 triangles are left", n)
		}
	}
	if n := len(simplified(t, "ball", boundary(t, csg.Mesh(ball(8)), 0), 1e300).Mesh().Triangles); n != 4 {
		t.Errorf("%d triangles are left of a ball at any distance", n)
	}
}

func TestFlatFacesCollapseAtATinyDistance(t *testing.T) {
	m := ball(12)
	for i, v := range m.Vertices {
		m.Vertices[i] = v.Scale(1 / (math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z)))
	}
	coarse, err := simplify.Collapse(t.Context(), m.Transform(shapes.Rotation(shapes.Random(1))), 1e-9)
	if err != nil || len(coarse.Triangles) != 8 {
		t.Errorf("an octahedron keeps %d triangles (%v)", len(coarse.Triangles), err)
	}
}

func TestThinWallsDoNotCross(t *testing.T) {
	inner := shapes.Turned(ball(8).Transform(geom.Scale(geom.V(0.97, 0.97, 0.97)).Then(shapes.Rotation(shapes.Random(2)))))
	m, err := simplify.Collapse(t.Context(), geom.Join(ball(8), inner), 0.2)
	if err != nil || len(m.Triangles) > 800 {
		t.Fatalf("%d triangles are left (%v)", len(m.Triangles), err)
	}
	for i, a := range m.Triangles {
		for j, b := range m.Triangles[:i] {
			if !slices.ContainsFunc(a[:], func(v uint32) bool { return slices.Contains(b[:], v) }) && touch(m, i, m, j) {
				t.Fatalf("triangles %d and %d cross", i, j)
			}
		}
	}
}

func touch(m *geom.Mesh, i int, n *geom.Mesh, j int) bool {
	var t, u triangle.Triangle
	t[0], t[1], t[2] = m.Triangle(i)
	u[0], u[1], u[2] = n.Triangle(j)
	if !geom.BoxOf(t[:]...).Overlaps(geom.BoxOf(u[:]...)) {
		return false
	}
	for k := range 3 {
		p, q := t.NearestPair(triangle.Segment{u[k], u[(k+1)%3]})
		v, w := u.NearestPair(triangle.Segment{t[k], t[(k+1)%3]})
		if min(p.Sub(q).Len(), v.Sub(w).Len()) < 1e-12 {
			return true
		}
	}
	return false
}

func TestTexturesStayInPlace(t *testing.T) {
	m := ball(10)
	uvs := func(m *geom.Mesh, i int, chart float64) (uvs [3]geom.Vec2) {
		for k, v := range m.Triangles[i] {
			uvs[k] = m.Vertices[v].XY().Add(geom.V2(chart, 0))
		}
		return uvs
	}
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		m.UVs = append(m.UVs, uvs(m, i, math.Copysign(4, a.Z+b.Z+c.Z)))
	}
	coarse, err := simplify.Collapse(t.Context(), m, 0.1)
	if err != nil || len(coarse.Triangles) > len(m.Triangles)/3 {
		t.Fatalf("%d triangles are left (%v)", len(coarse.Triangles), err)
	}
	for i, got := range coarse.UVs {
		if a, b, c := coarse.Triangle(i); got != uvs(coarse, i, math.Copysign(4, got[0].X)) || (a.Z+b.Z+c.Z)*got[0].X < -1e-9 {
			t.Fatalf("the triangle %v %v %v has %v", a, b, c, got)
		}
	}
}

func prismTree(t *testing.T, s *brep.Solid, distance float64) *brep.PrismTree {
	t.Helper()
	tree, err := brep.NewPrismTree(t.Context(), s, distance)
	if err == nil {
		err = tree.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestPrismTreesIntersectAsBruteForceDoes(t *testing.T) {
	r, blob, hits := shapes.Random(3), boundary(t, csg.Mesh(shapes.Blob(6, 0.25)), 0), 0
	first := prismTree(t, blob, 0.05)
	for trial := range 60 {
		other := []*brep.Solid{blob, boundary(t, csg.Mesh(shapes.Star(5, 0.4)), 0)}[trial%2].
			Transform(shapes.Rotation(r).Then(geom.Translate(shapes.Direction(r).Scale(1.4 + 0.8*r.Float64()))))
		m, n, want := blob.Mesh(), other.Mesh(), false
		for i := 0; i < len(m.Triangles)*len(n.Triangles) && !want; i++ {
			want = touch(m, i%len(m.Triangles), n, i/len(m.Triangles))
		}
		if second := prismTree(t, other, []float64{0, 0.1, 1}[trial%3]); first.Intersects(second) != want || second.Intersects(first) != want {
			t.Fatalf("trial %d: the answer should be %v", trial, want)
		} else if want {
			hits++
		}
	}
	if hits < 10 || hits > 50 {
		t.Errorf("%d of 60 pairs meet, which tests too little", hits)
	}
	cube := func(x float64) *brep.PrismTree {
		return prismTree(t, boundary(t, csg.Box(geom.V(x, x/2, 0), geom.V(x+1, 1+x/2, 1)), 0), 0.01)
	}
	if !cube(0).Intersects(cube(1)) || cube(0).Intersects(cube(1+1e-12)) {
		t.Error("flush cubes should meet, and others not")
	}
}

func TestPrismTreesApproximate(t *testing.T) {
	s := boundary(t, csg.Mesh(ball(12)).WithMaterial(&material.Material{}), 0)
	coarse, ok := prismTree(t, s, 0.05).Approximation()
	if !ok {
		t.Fatal("a ball has no approximation")
	}
	checkCoarse(t, "ball", s, coarse, 0.05)
}

func TestFoilHasAPrismTree(t *testing.T) {
	foil := boundary(t, csg.Mesh(ball(4)), 0).Transform(geom.Scale(geom.V(1, 1, 1e-11)))
	upright := foil.Transform(geom.Rotate(geom.V(1, 0, 0), 90))
	if !prismTree(t, foil, 0.01).Intersects(prismTree(t, upright, 0.01)) {
		t.Error("two discs through one centre should meet")
	}
	if coarse, err := foil.Simplify(t.Context(), 0.01); err != nil || coarse.Validate() != nil {
		t.Errorf("simplifying a disc: %v", err)
	}
}

func TestRefusals(t *testing.T) {
	ring := boundary(t, csg.Mesh(shapes.Ring(4)), 0)
	for _, s := range []*brep.Solid{ring, {}} {
		if _, err := brep.NewPrismTree(t.Context(), s, 0.1); err == nil {
			t.Error("a prism tree was made of what is no ball")
		}
		if same, err := s.Simplify(t.Context(), 0); err != nil || same != s {
			t.Errorf("at no distance: %v", err)
		}
	}
	for _, distance := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := ring.Simplify(t.Context(), distance); err == nil {
			t.Errorf("the distance %g was accepted", distance)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ring.Simplify(ctx, 0.1); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

// With -v this prints the table in docs/performance.md.
func TestBothMethodsAtEqualError(t *testing.T) {
	for _, model := range []struct {
		name  string
		solid csg.Solid
	}{
		{"Ball", csg.Mesh(ball(25))},
		{"Lumpy ball", csg.Mesh(shapes.Blob(25, 0.2))},
		{"Cylinder", csg.Cylinder(geom.V(0, 0, -1), geom.V(0, 0, 1), 1)},
		{"Cube with a hollow", csg.Difference(csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1)), csg.Sphere(geom.V(0, 0, 1), 0.8))},
	} {
		s := boundary(t, model.solid, 0.001)
		for _, distance := range []float64{0.1, 0.03} {
			collapsed, err := simplify.Collapse(t.Context(), s.Mesh(), distance)
			if err != nil {
				t.Fatal(err)
			}
			coarse, err := simplify.Refine(t.Context(), s.Mesh(), distance, 5000)
			if err != nil {
				t.Fatal(err)
			}
			refined := "none"
			if coarse != nil {
				checkCoarse(t, model.name, s, boundary(t, csg.Mesh(coarse), 0), distance)
				refined = fmt.Sprint(len(coarse.Triangles))
			} else if model.name != "Cube with a hollow" {
				t.Errorf("the prism tree does not get within %g of %s", distance, model.name)
			}
			t.Logf("| %s | %d | %g | %d | %s |", model.name, len(s.Mesh().Triangles), distance, len(collapsed.Triangles), refined)
		}
	}
}

func BenchmarkSimplify(b *testing.B) {
	for _, n := range []int{35, 112} {
		m := shapes.Blob(n, 0.2)
		b.Run(fmt.Sprint("collapse/", len(m.Triangles)), func(b *testing.B) {
			for b.Loop() {
				if _, err := simplify.Collapse(b.Context(), m, 0.005); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint("prisms/", len(m.Triangles)), func(b *testing.B) {
			for b.Loop() {
				if _, err := simplify.NewPrismTree(b.Context(), m, 0.005); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
