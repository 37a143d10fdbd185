package brep_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

func TestPMRoundTripLosesNothing(t *testing.T) {
	m := shapes.Star(6, 0.5).Transform(geom.Rotate(geom.V(1, 2, 3), 20))
	red := material.New(material.Color{R: 1})
	m.Materials = make([]*material.Material, len(m.Triangles))
	m.Materials[2], m.Materials[3] = red, red
	s, _, err := brep.FromMesh(t.Context(), m, brep.RepairOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, depth := range []int{1, 16} {
		tree, err := brep.ToPM(t.Context(), s, octree.PMOptions{Depth: depth})
		if err != nil {
			t.Fatal(err)
		}
		back, err := brep.FromPM(t.Context(), tree)
		if err != nil || back.Validate() != nil || back.NumFaces() != s.NumFaces() || len(back.Mesh().Triangles) != len(m.Triangles) {
			t.Fatalf("depth %d: %v", depth, err)
		}
		for i := range m.Triangles {
			a, b, c := s.Mesh().Triangle(i)
			if p, q, r := back.Mesh().Triangle(i); a != p || b != q || c != r || back.Mesh().Material(i) != s.Mesh().Material(i) {
				t.Fatalf("depth %d changes triangle %d", depth, i)
			}
		}
	}
}

func TestPMSetOperations(t *testing.T) {
	box := func(low, high float64) *geom.Mesh {
		return shapes.Box(geom.V(low, low, low), geom.V(high, high, high))
	}
	hollow := geom.Join(box(-1, 1), shapes.Turned(box(-0.5, 0.5)))
	limits := octree.PMOptions{Depth: 5}
	for name, meshes := range map[string][2]*geom.Mesh{
		"crossing":        {shapes.Star(5, 0.5), shapes.Ring(6)},
		"flush":           {box(-1, 1), box(0, 1)},
		"same":            {hollow, hollow},
		"nested":          {box(-1, 1), box(-0.3, 0.6)},
		"in a cavity":     {hollow, box(-0.3, 0.3)},
		"around a cavity": {hollow, geom.Join(box(-0.7, 0.7), box(1.1, 1.4))},
		"with nothing":    {hollow, {}},
	} {
		var trees [2]*octree.PM
		for i, m := range meshes {
			var err error
			if trees[i], err = octree.NewPM(t.Context(), m, limits); err != nil {
				t.Fatal(err)
			}
		}
		var results [3]*octree.PM
		for i, operation := range []func(context.Context, *octree.PM, *octree.PM, octree.PMOptions) (*octree.PM, error){
			brep.UnionPM, brep.IntersectionPM, brep.DifferencePM,
		} {
			var err error
			results[i], err = operation(t.Context(), trees[0], trees[1], limits)
			if err != nil || results[i].Validate() != nil {
				t.Fatalf("%s, operation %d: %v", name, i, err)
			}
		}
		a, b, shared := trees[0].Volume(), trees[1].Volume(), results[1].Volume()
		if math.Abs(results[0].Volume()-(a+b-shared))+math.Abs(results[2].Volume()-(a-shared)) > 1e-9 {
			t.Errorf("%s: the volumes do not add up", name)
		}
		random := rand.New(rand.NewPCG(1, 1))
		for range 2000 {
			p := geom.V(random.Float64()-0.5, random.Float64()-0.5, random.Float64()-0.5).Scale(3)
			x, y := trees[0].Contains(p), trees[1].Contains(p)
			for i, want := range [3]bool{x || y, x && y, x && !y} {
				if results[i].Contains(p) != want {
					t.Fatalf("%s, operation %d: wrong at %v", name, i, p)
				}
			}
		}
	}
}
