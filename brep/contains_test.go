package brep_test

import (
	"math"
	"sync"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func enclosedBy(t *testing.T, meshes ...*geom.Mesh) *brep.Solid {
	t.Helper()
	s, _, err := brep.FromMesh(t.Context(), geom.Join(meshes...), brep.RepairOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// The lattice puts points on faces, edges and corners, where lower sides are in and upper ones out.
func TestContainsWithACavityAndAnOverlap(t *testing.T) {
	outer, cavity, lump := geom.Box{}.Grow(3), geom.Box{}.Grow(1), geom.Box{Min: geom.V(2, 2, 2), Max: geom.V(4, 4, 4)}
	s := enclosedBy(t, shapes.Cuboid(outer), shapes.Turned(shapes.Cuboid(cavity)), shapes.Cuboid(lump))
	const n = 21
	for i := range n * n * n {
		p := geom.V(float64(i%n-n/2), float64(i/n%n-n/2), float64(i/n/n-n/2)).Scale(0.5)
		q := p.Add(geom.V(0.1, 0.1, 0.1))
		if want := outer.Contains(q) && !cavity.Contains(q) || lump.Contains(q); s.Contains(p) != want {
			t.Errorf("Contains(%v) is not %v", p, want)
		}
	}
	for _, x := range []float64{math.NaN(), math.Inf(-1), 1e300, -1e300} {
		for axis := range 3 {
			if p := geom.V(2, 2, 2).With(axis, x); s.Contains(p) {
				t.Errorf("it contains %v", p)
			}
		}
	}
	if new(brep.Solid).Contains(geom.Vec3{}) {
		t.Error("the empty solid contains the origin")
	}
	if allocations := testing.AllocsPerRun(10, func() { s.Contains(geom.V(2, 1, -2)) }); allocations != 0 {
		t.Errorf("a call allocates %v times", allocations)
	}
}

func TestContainsOfABallFromManyGoroutines(t *testing.T) {
	ball := enclosedBy(t, shapes.Blob(16, 0))
	for _, size := range []float64{1e-8, 1, 1e8} {
		place := geom.Rotate(geom.V(1, 2, 3), 40).Then(geom.Translate(geom.V(500, 0, -9))).Then(geom.Scale(geom.V(size, -2*size, size)))
		s := ball.Transform(place)
		var group sync.WaitGroup
		for seed := range uint64(4) {
			group.Go(func() {
				r := shapes.Random(seed)
				for range 2000 {
					p := shapes.Point(r, 1.2)
					if math.Abs(p.Len()-1) > 0.01 && s.Contains(place.Point(p)) != (p.Len() < 1) {
						t.Errorf("size %g: wrong at a radius of %g", size, p.Len())
						return
					}
				}
			})
		}
		group.Wait()
	}
}

func BenchmarkContains(b *testing.B) {
	s, _, err := brep.FromMesh(b.Context(), shapes.Blob(112, 0.2), brep.RepairOptions{})
	if err != nil {
		b.Fatal(err)
	}
	s.Contains(geom.Vec3{})
	for r := shapes.Random(1); b.Loop(); {
		s.Contains(shapes.Point(r, 1.2))
	}
}
