package csg_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// bspExpression returns a random solid. A flush one has only boxes and halfspaces on a grid.
func bspExpression(rng *rand.Rand, depth int, flush bool, paints []*material.Material) csg.Solid {
	point := func() geom.Vec3 {
		if flush {
			return geom.V(float64(rng.IntN(3)), float64(rng.IntN(3)), float64(rng.IntN(3)))
		}
		return geom.V(rng.Float64(), rng.Float64(), rng.Float64()).Scale(2)
	}
	if depth == 0 {
		corner, paint := point(), paints[rng.IntN(len(paints))]
		s := csg.Box(corner, corner.Add(point()).Add(geom.V(1, 1, 1)))
		switch kind := rng.IntN(6); {
		case kind == 0:
			s = csg.Intersection(s, csg.Halfspace(geom.V(1, 0, 1), corner.X+corner.Z+2))
		case flush:
		case kind == 1:
			s = csg.Sphere(corner, 1+rng.Float64())
		case kind == 2:
			s = csg.Cylinder(corner, corner.Add(point()), 0.3+rng.Float64())
		case kind == 3:
			s = s.Transform(geom.Rotate(point(), 30*rng.Float64()))
		}
		return s.WithMaterial(paint)
	}
	a, b := bspExpression(rng, depth-1, flush, paints), bspExpression(rng, depth-1, flush, paints)
	switch rng.IntN(5) {
	case 0:
		return csg.Intersection(a, b)
	case 1, 2:
		return csg.Difference(a, b)
	}
	return csg.Union(a, b, bspExpression(rng, 0, flush, paints))
}

func areasByMaterial(mesh *geom.Mesh) map[*material.Material]float64 {
	areas := map[*material.Material]float64{}
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		areas[mesh.Material(i)] += b.Sub(a).Cross(c.Sub(a)).Len() / 2
	}
	return areas
}

func TestMergingAgreesWithBrep(t *testing.T) {
	options := csg.Options{Tolerance: 0.1}
	for seed := range uint64(60) {
		flush, paints := seed%2 == 0, []*material.Material{nil}
		if !flush { // where faces coincide, either may give its material
			paints = []*material.Material{{Name: "a"}, {Name: "b"}, {Name: "c"}}
		}
		s := bspExpression(rand.New(rand.NewPCG(seed, 1)), 3, flush, paints)
		want, err := csg.ToBrep(t.Context(), s, options)
		if err != nil {
			t.Fatal(err)
		}
		tree, err := csg.ToBSP(t.Context(), s, options)
		if err != nil {
			t.Fatal(err)
		}
		got, err := csg.ToBrep(t.Context(), csg.FromBSP(tree), options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if math.Abs(tree.Volume()-want.Volume()) > 1e-7 || math.Abs(got.Area()-want.Area()) > 1e-7 {
			t.Errorf("seed %d: volume %v and area %v, want %v and %v", seed, tree.Volume(), got.Area(), want.Volume(), want.Area())
		}
		gotAreas, wantAreas := areasByMaterial(got.Mesh()), areasByMaterial(want.Mesh())
		for _, paint := range paints {
			if math.Abs(gotAreas[paint]-wantAreas[paint]) > 1e-7 {
				t.Errorf("seed %d: %v covers %v, want %v", seed, paint, gotAreas[paint], wantAreas[paint])
			}
		}
	}
}

func TestToBSPOfHalfspaces(t *testing.T) {
	corner := csg.Intersection(csg.Halfspace(geom.V(-1, 0, 0), 0), csg.Halfspace(geom.V(0, -1, 0), 0), csg.Halfspace(geom.V(0, 0, -1), 0))
	if _, err := csg.ToBSP(t.Context(), corner, csg.Options{}); !errors.Is(err, csg.ErrUnbounded) {
		t.Errorf("an octant gives %v", err)
	}
	tree, err := csg.ToBSP(t.Context(), csg.Intersection(corner, csg.Halfspace(geom.V(1, 1, 1), 3)), csg.Options{})
	if err != nil || math.Abs(tree.Volume()-4.5) > 1e-9 {
		t.Errorf("a tetrahedron gives %v and %v", tree, err)
	}
}
