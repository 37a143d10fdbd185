package brep

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

func TestFromOctreeMergesFaces(t *testing.T) {
	r, _ := octree.NewRegion(octree.Grid{Origin: geom.V(0.1, 0.2, 0.3), Voxel: 0.1, Depth: 5})
	if s, err := FromOctree(t.Context(), r); err != nil || !s.IsEmpty() {
		t.Fatalf("an empty region gives %v", err)
	}
	r.Fill(octree.BoxBrush(geom.BoxOf(geom.V(0.4, 0.5, 0.6), geom.V(2.7, 2.2, 1.9))), nil)
	r.Dig(octree.BoxBrush(geom.BoxOf(geom.V(1, 1, 0), geom.V(1.7, 1.5, 3))))
	s, err := FromOctree(t.Context(), r)
	if err != nil || s.Validate() != nil || s.NumFaces() != 10 || s.Genus() != 1 || len(s.Mesh().Vertices) != 16 {
		t.Fatalf("a block with a hole has %d faces and %d vertices: %v", s.NumFaces(), len(s.Mesh().Vertices), err)
	}
}

// Noise has every way in which voxels can touch.
func TestFromOctreeOfNoiseIsATwoManifold(t *testing.T) {
	materials := []*material.Material{nil, {Name: "red"}}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 9))
		r, _ := octree.NewRegion(octree.Grid{Origin: geom.V(0.1, -0.7, 3), Voxel: 0.3, Depth: 3})
		density, side := random.Float64(), 2+random.IntN(7)
		for i := range side * side * side {
			r.Set(i%side, i/side%side, i/side/side, octree.Content{Solid: random.Float64() < density, Material: materials[random.IntN(1+int(seed%2))]})
		}
		s, err := FromOctree(t.Context(), r)
		if err == nil {
			err = s.Validate()
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if math.Abs(s.Volume()-r.Volume()) > 1e-9 || math.Abs(s.Area()-r.Area()) > 1e-9 {
			t.Fatalf("seed %d: volume %g and area %g, want %g and %g", seed, s.Volume(), s.Area(), r.Volume(), r.Area())
		}
		for m, i := s.Mesh(), 0; i < len(m.Triangles); i++ {
			a, b, c := m.Triangle(i)
			middle, out := a.Scale(0.31).Add(b.Scale(0.33)).Add(c.Scale(0.36)), b.Sub(a).Cross(c.Sub(a)).Unit().Scale(0.1)
			if r.Contains(middle.Add(out)) || r.At(middle.Sub(out)) != (octree.Content{Solid: true, Material: m.Material(i)}) {
				t.Fatalf("seed %d: the triangle %v %v %v is not on the boundary", seed, a, b, c)
			}
		}
	}
}

func BenchmarkFromOctree(b *testing.B) {
	r, _ := octree.NewRegion(octree.Fit(geom.Box{}.Grow(1), 8))
	r.Fill(octree.BallBrush(geom.Vec3{}, 1), nil)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := FromOctree(b.Context(), r); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(r.Stats().Nodes), "nodes")
}
