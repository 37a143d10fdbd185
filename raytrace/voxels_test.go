package raytrace_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/internal/testutil/voxeltest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
)

func TestVoxelsTraceLikeTheirBoundary(t *testing.T) {
	random := shapes.Random(5)
	region := voxeltest.Sample(t, octree.Fit(geom.Box{}.Grow(1), 4), &material.Material{Name: "own"}, nil)
	boundary, err := brep.FromOctree(t.Context(), region)
	if err != nil {
		t.Fatal(err)
	}
	outer := &material.Material{Name: "outer"}
	for _, scale := range []float64{1e-6, 1, 1e6} {
		place := shapes.Rotation(random).Then(geom.Scale(geom.V(scale, -2*scale, scale)))
		var tracers [2]*raytrace.Tracer
		for i, s := range []csg.Solid{csg.Voxels(region), csg.Mesh(boundary.Mesh())} {
			if tracers[i], err = raytrace.New(t.Context(), []csg.Solid{s.Transform(place).WithMaterial(outer)}, raytrace.Options{}); err != nil {
				t.Fatal(err)
			}
		}
		for range 1000 {
			from := shapes.Point(random, 2)
			ray := place.Ray(geom.Ray{Origin: from, Dir: shapes.Point(random, 1).Sub(from)})
			got, want := tracers[0].Crossings(ray, nil), tracers[1].Crossings(ray, nil)
			if len(got) != len(want) {
				t.Fatalf("%v crosses %d times, want %d", ray, len(got), len(want))
			}
			for i, hit := range got {
				if math.Abs(hit.T-want[i].T) > 1e-5 || hit.Normal.Dot(want[i].Normal) < 1-1e-6 || hit.Material != want[i].Material {
					t.Fatalf("%v hits %+v, want %+v", ray, hit, want[i])
				}
				// Whatever a ray that leaves the surface meets next, it is not the same face.
				if next, found := tracers[0].Cast(hit.Spawn(shapes.Direction(random))); found && next.Normal == hit.Normal && next.T < 1e-3*scale {
					t.Fatalf("a ray from %+v hits its own face", hit)
				}
			}
		}
	}
}
