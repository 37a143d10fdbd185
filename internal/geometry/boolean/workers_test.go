package boolean

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
)

// The expression reaches each parallel step: several clusters, a divided search, many batches of
// faces, and operands that overlap deeply.
func TestWorkersDoNotChangeTheResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 7))
	ring, tilted := leafOf(shapes.Ring(24)), leafOf(shapes.Ring(24))
	ring.Material = material.New(material.RGB(1, 0, 0))
	ring.Transform = geom.Translate(geom.V(-10, 0, 0))
	tilted.Transform = geom.Rotate(geom.V(1, 2, 0), 10).Then(ring.Transform)
	cubes := Expr{Op: Union}
	for range 10 {
		cube := leafOf(&BoxBody(geom.BoxOf(geom.V(0.5, 0.5, 0.5), geom.V(2.5, 2.5, 2.5))).Mesh)
		cube.Transform = geom.Translate(geom.V(rng.Float64(), rng.Float64(), rng.Float64()).Scale(0.2))
		cubes.Children = append(cubes.Children, cube)
	}
	e := Expr{Op: Union, Children: []Expr{{Op: Difference, Children: []Expr{ring, tilted}}, cubes}}

	want, err := check(t, rng, e, false)
	if err != nil {
		t.Fatal(err)
	}
	for _, workers := range []int{1, 4} {
		got, err := Evaluate(parallel.WithWorkers(t.Context(), workers), &e)
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%d workers give another mesh: %d triangles against %d", workers, len(got.Triangles), len(want.Triangles))
		}
	}
}
