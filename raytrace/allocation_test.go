//go:build !race

// The race detector makes sync.Pool drop what it holds, so these queries would allocate under it.

package raytrace_test

import (
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/raytrace"
)

func TestQueriesAllocateNothing(t *testing.T) {
	r := shapes.Random(1)
	tracer := tracerOf(t, append(crowd(20), csgtest.Expression(r, 3, false).WithCrease(40), csg.Mesh(shapes.Blob(9, 0.1)).WithCrease(40))...)
	rays, packed := make([]geom.Ray, 200), make([][6]float32, 200)
	for i := range rays {
		rays[i] = awkwardRay(r, nil)
		packed[i] = narrow(rays[i])
	}
	hits, blocked, distances := make([]raytrace.Hit, 200), make([]bool, 200), make([]float32, 200)
	if n := testing.AllocsPerRun(5, func() {
		tracer.CastBatch(rays, hits)
		tracer.OccludedBatch(rays, nil, blocked)
		tracer.Distances(packed, distances)
		for _, ray := range rays {
			if hit, ok := tracer.Cast(ray); ok {
				tracer.Surface(hit)
			}
			tracer.Occluded(ray, 1)
			tracer.Crossings(ray, hits[:0])
		}
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}
