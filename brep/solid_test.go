package brep

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
)

var red, blue = &material.Material{Name: "red"}, &material.Material{Name: "blue"}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-10*max(1, math.Abs(b)) }

func enclosedBy(t testing.TB, m *geom.Mesh) *Solid {
	t.Helper()
	s, _, err := FromMesh(t.Context(), m, RepairOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func block(t testing.TB, x0, y0, z0, x1, y1, z1 float64) *Solid {
	return enclosedBy(t, &boolean.BoxBody(geom.BoxOf(geom.V(x0, y0, z0), geom.V(x1, y1, z1))).Mesh)
}

// succeeds returns a function that takes an operation's results, and fails the test on an error.
func succeeds(t testing.TB) func(*Solid, error) *Solid {
	return func(s *Solid, err error) *Solid {
		t.Helper()
		if err == nil {
			err = s.Validate()
		}
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
}

type measures struct {
	volume, area  float64
	shells, genus int
}

func expect(t *testing.T, s *Solid, want measures) {
	t.Helper()
	got := measures{succeeds(t)(s, nil).Volume(), s.Area(), s.NumShells(), s.Genus()}
	if !near(got.volume, want.volume) || !near(got.area, want.area) || got.shells != want.shells || got.genus != want.genus {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func areaOf(s *Solid, m *material.Material) (area float64) {
	for f := range s.Faces() {
		if f.Material() == m {
			area += f.Area()
		}
	}
	return area
}

func TestEmptySolid(t *testing.T) {
	ok, empty, cube := succeeds(t), &Solid{}, block(t, 0, 0, 0, 1, 1, 1)
	for _, s := range []*Solid{empty, enclosedBy(t, &geom.Mesh{}), ok(Union(t.Context())), ok(Union(t.Context(), empty)),
		ok(Intersection(t.Context(), cube, empty)), ok(Difference(t.Context(), cube, cube)), ok(Difference(t.Context(), empty, cube))} {
		expect(t, s, measures{})
		if !s.IsEmpty() || !s.Bounds().IsEmpty() || len(s.Parts()) > 0 || len(s.Mesh32().Triangles) > 0 {
			t.Error("the solid is not empty")
		}
	}
}

func TestMassOfDistantTurnedBlocks(t *testing.T) {
	turn := geom.Rotate(geom.V(1, 2, 3), 50).Then(geom.Translate(geom.V(1e3, -2e3, 0)))
	mass := succeeds(t)(Union(t.Context(), block(t, -1, -2, 2, 1, 2, 8), block(t, -1, -2, -8, 1, 2, -2))).Transform(turn).Mass()
	principal := [3]float64{96 * (52.0/12 + 25), 96 * (40.0/12 + 25), 96 * 20.0 / 12}
	for i := range 9 {
		want := 0.0
		for k, moment := range principal {
			want += turn[i/3][k] * moment * turn[i%3][k]
		}
		if !near(mass.Inertia[i/3][i%3], want) {
			t.Errorf("inertia %d is %v, not %v", i, mass.Inertia[i/3][i%3], want)
		}
	}
	if !near(mass.Volume, 96) || mass.Centroid.Sub(turn.Column(3)).Len() > 1e-10 {
		t.Errorf("got %+v", mass)
	}
}

func TestAdjacencyOfAPiercedBlock(t *testing.T) {
	s := succeeds(t)(Difference(t.Context(), block(t, 0, 0, 0, 3, 3, 1), block(t, 1, 1, 0, 2, 2, 1))).Transform(geom.Rotate(geom.V(1, 2, 3), 50))
	loops := 0
	for f := range s.Faces() {
		for loop := range f.Loops() {
			loops++
			area := 0.0
			for h := range loop.Halfedges() {
				area += h.From().Position().Cross(h.To().Position()).Dot(f.Plane().Normal)
				if h.Next().Previous() != h || h.Twin().Twin() != h || h.Next().From() != h.To() || h.Face() != f ||
					!slices.Contains(slices.Collect(h.Twin().Face().Neighbors()), f) || math.Abs(f.Plane().Distance(h.From().Position())) > 1e-12 {
					t.Fatalf("the halfedge at %v is badly linked", h.From().Position())
				}
			}
			if area > 0 != (loop == f.Outer()) || len(slices.Collect(loop.Vertices())) != 4 {
				t.Errorf("a loop of area %v is wrong", area/2)
			}
		}
	}
	for v := range s.Vertices() {
		for other := range v.Neighbors() {
			if !slices.Contains(slices.Collect(other.Neighbors()), v) || len(slices.Collect(v.Faces())) != 3 {
				t.Errorf("the vertex at %v is badly linked", v.Position())
			}
		}
	}
	if edges := len(slices.Collect(s.Edges())); s.NumFaces() != 10 || loops != 12 || edges != 24 {
		t.Errorf("%d faces, %d loops, %d edges", s.NumFaces(), loops, edges)
	}
}

func TestPartsKeepTheirCavities(t *testing.T) {
	ok := succeeds(t)
	hollow := ok(Difference(t.Context(), block(t, 0, 0, 0, 5, 5, 5), block(t, 1, 1, 1, 4, 4, 4)))
	all := ok(Union(t.Context(), block(t, 2, 2, 2, 3, 3, 3), hollow, block(t, 5, 5, 0, 7, 7, 2)))
	parts := all.Parts()
	if len(parts) != 3 {
		t.Fatalf("%d parts", len(parts))
	}
	for i, want := range []measures{{98, 204, 2, 0}, {8, 24, 1, 0}, {1, 6, 1, 0}} {
		expect(t, parts[i], want)
	}
	var volumes []float64
	for shell := range all.Shells() {
		volumes = append(volumes, math.Round(shell.Volume()))
	}
	slices.Sort(volumes)
	if !slices.Equal(volumes, []float64{-27, 1, 8, 125}) {
		t.Errorf("the shells hold %v", volumes)
	}
}

func TestCut(t *testing.T) {
	for _, c := range []struct {
		plane  geom.Plane
		behind float64
	}{{geom.Plane{Normal: geom.V(1, 1, 1), Offset: 1}, 1.0 / 6}, {geom.Plane{Normal: geom.V(-1, -1, 0), Offset: -1}, 0.5},
		{geom.Plane{Normal: geom.V(0, -2, 0), Offset: -0.6}, 0.7}, {geom.Plane{Normal: geom.V(0, 0, 1), Offset: 1}, 1}, {geom.Plane{Normal: geom.V(1, 2, 3), Offset: -1e30}, 0}} {
		behind, front, err := block(t, 0, 0, 0, 1, 1, 1).Cut(t.Context(), c.plane)
		if !near(succeeds(t)(behind, err).Volume(), c.behind) || !near(succeeds(t)(front, err).Volume(), 1-c.behind) {
			t.Errorf("%v leaves %v and %v", c.plane, behind.Volume(), front.Volume())
		}
	}
	if _, _, err := block(t, 0, 0, 0, 1, 1, 1).Cut(t.Context(), geom.Plane{}); err == nil {
		t.Error("a plane without a normal cuts")
	}
}

func TestFlushFacesMergeAndKeepTheirMaterials(t *testing.T) {
	ok, left, right := succeeds(t), block(t, 0, 0, 0, 1, 1, 1), block(t, 1, 0, 0, 2, 1, 1)
	if s := ok(Union(t.Context(), left, right)); len(s.Mesh().Triangles) != 12 {
		t.Errorf("two flush cubes make %d triangles", len(s.Mesh().Triangles))
	}
	if s := ok(Union(t.Context(), left.WithMaterial(red), right.WithMaterial(blue))); !near(areaOf(s, red), 5) || !near(areaOf(s, blue), 5) {
		t.Errorf("red covers %v and blue %v", areaOf(s, red), areaOf(s, blue))
	}
	notch := block(t, 0.5, 0.5, 0.5, 1, 1, 1)
	if s := ok(Difference(t.Context(), left.WithMaterial(red), notch)); !near(areaOf(s, red), 6) {
		t.Errorf("red covers %v", areaOf(s, red))
	}
	if s := ok(Difference(t.Context(), left.WithMaterial(red), notch.WithMaterial(blue))); !near(areaOf(s, blue), 0.75) {
		t.Errorf("blue covers %v", areaOf(s, blue))
	}
}

func TestOverlappingShellsCountOnceAsAnOperand(t *testing.T) {
	both := enclosedBy(t, geom.Join(shapes.Box(geom.V(0, 0, 0), geom.V(2, 1, 1)), shapes.Box(geom.V(1, 0, 0), geom.V(3, 1, 1))))
	expect(t, both, measures{3, 20, 2, 0})
	if sum := both.StoredMass().Volume; !near(sum, 4) {
		t.Errorf("the shells add up to %v", sum)
	}
	expect(t, succeeds(t)(both.United(t.Context())), measures{3, 14, 1, 0})
	expect(t, succeeds(t)(Union(t.Context(), both)), measures{3, 14, 1, 0})
	expect(t, succeeds(t)(Difference(t.Context(), block(t, 0, 0, 0, 3, 1, 2), both)), measures{3, 14, 1, 0})
}

func TestAShellWithinSolidVanishesFromAnOperand(t *testing.T) {
	nested := enclosedBy(t, geom.Join(cubeMesh(0, 3), cubeMesh(1, 2)))
	expect(t, succeeds(t)(Union(t.Context(), nested, block(t, 5, 5, 5, 6, 6, 6))), measures{28, 60, 2, 0})
}

func TestVolumesAddUpOnAnyNumberOfThreads(t *testing.T) {
	ok, a := succeeds(t), enclosedBy(t, shapes.Ring(36))
	for turn := range 4 {
		b := a.Transform(geom.Rotate(geom.V(1, 2, 0.5), 25*float64(turn)).Then(geom.Translate(geom.V(0.1*float64(turn), 0, 0))))
		either, both := ok(Union(parallel.WithWorkers(t.Context(), 1), a, b)), ok(Intersection(t.Context(), a, b))
		if !near(either.Volume()+both.Volume(), 2*a.Volume()) || !near(ok(Difference(t.Context(), a, b)).Volume(), a.Volume()-both.Volume()) {
			t.Errorf("turn %d: the volumes %v and %v do not add up", turn, either.Volume(), both.Volume())
		}
		if !reflect.DeepEqual(either.Mesh(), ok(Union(parallel.WithWorkers(t.Context(), 5), a, b)).Mesh()) {
			t.Errorf("turn %d: the result depends on the number of threads", turn)
		}
	}
}

func TestBooleansStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Union(ctx, block(t, 0, 0, 0, 2, 2, 2), block(t, 1, 1, 1, 3, 3, 3)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
