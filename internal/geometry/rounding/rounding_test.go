package rounding

import (
	"math"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func body(m *geom.Mesh, place geom.Transform) boolean.Expr {
	return boolean.Expr{Body: &boolean.Body{Mesh: *m}, Transform: place}
}

// faultsIn counts, by brute force, what a reader that joins corners by their position would find wrong.
func faultsIn(m *geom.Mesh) (faults int) {
	m = m.Weld()
	if !halfedge.IsManifold(m.Triangles, len(m.Vertices)) {
		faults++
	}
	faces := make([]triangle.Face, len(m.Triangles))
	for i := range faces {
		faces[i] = triangle.FaceOf(m, int32(i))
		if faces[i].IsFlat() {
			faults++
		}
		for j := range i {
			if faces[i].Meets(&faces[j]) {
				faults++
			}
		}
	}
	return faults
}

func TestRoundingKeepsAResultSound(t *testing.T) {
	random, spoiled := shapes.Random(1), 0
	cube, ring, same := shapes.Cuboid(geom.Box{Max: geom.V(1, 1, 1)}), shapes.Ring(6), geom.Identity()
	for i := range 60 {
		hair := math.Pow(10, -4-4*random.Float64())
		e := [][2]boolean.Expr{
			{body(ring, same), body(ring, geom.Rotate(shapes.Direction(random), 1e3*hair))},
			{body(cube, same), body(cube, geom.Translate(geom.V(1, 1, 0.5)))},
			{body(cube, same), body(cube, geom.Translate(geom.V(1+hair, 0.3, 0.2)))},
			{body(cube, same), body(cube, geom.Translate(geom.V(hair, 0.3, -0.2)))},
			{body(cube, same), body(shapes.Star(9, 0.5), geom.Translate(geom.V(hair, 0.5, 0.5)))},
		}[i%5]
		m, err := boolean.Evaluate(t.Context(), &boolean.Expr{Op: []boolean.Op{boolean.Union, boolean.Difference}[i%2], Children: e[:]})
		if err != nil {
			t.Fatal(err)
		}
		m = m.Transform(shapes.Rotation(random).Then(geom.Translate(shapes.Point(random, 30))))
		if faultsIn(boolean.Round(m, round)) > 0 {
			spoiled++
		}
		got, left, err := Float32(t.Context(), &boolean.Body{Mesh: *m}, false)
		if err != nil {
			t.Fatal(err)
		}
		strayed := math.Abs(got.Volume()-m.Volume()) / m.Area() / stepAt(m.Bounds())
		if faults := faultsIn(got); faults+left > 0 || strayed > reach || slices.ContainsFunc(got.Vertices, func(v geom.Vec3) bool { return round(v) != v }) {
			t.Errorf("case %d, hair %g: %d faults, of which %d are known; the surface strays by %g steps", i, hair, faults, left, strayed)
		}
	}
	if spoiled < 10 {
		t.Errorf("plain rounding spoils only %d cases", spoiled)
	}
}

func TestManyTouchingCubesComeApart(t *testing.T) {
	var cubes []*geom.Mesh
	for i := range 15 * 15 * 15 / 2 {
		corner := geom.V(float64(2*i%15), float64(2*i/15%15), float64(2*i/15/15))
		cubes = append(cubes, shapes.Cuboid(geom.BoxOf(corner, corner.Add(geom.V(1, 1, 1)))))
	}
	got, left, err := Float32(t.Context(), &boolean.Body{Mesh: *geom.Join(cubes...)}, false)
	if err != nil || left > 0 || len(got.Weld().Vertices) != 8*len(cubes) {
		t.Errorf("got %d faults and %v", left, err)
	}
}

func TestShadedMeshesKeepTheirTriangles(t *testing.T) {
	cube := shapes.Cuboid(geom.Box{Max: geom.V(1, 1, 1)})
	m := geom.Join(cube, cube.Transform(geom.Translate(geom.V(1+1e-9, 0, 0)))).Smooth(30)
	got, left, err := Float32(t.Context(), &boolean.Body{Mesh: *m}, true)
	if err != nil || left+faultsIn(got) > 0 || !slices.Equal(got.Normals, m.Normals) {
		t.Errorf("got %d faults, %d normals and %v", left, len(got.Normals), err)
	}
}

func BenchmarkFloat32(b *testing.B) {
	ring := &boolean.Body{Mesh: *shapes.Ring(160)}
	for b.Loop() {
		if _, left, err := Float32(b.Context(), ring, false); left > 0 || err != nil {
			b.Fatal(left, err)
		}
	}
}
