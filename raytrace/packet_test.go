package raytrace_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/raytrace"
)

// coherentRays returns a small picture's rays around a point, in squares of 4 by 4: from one eye, parallel,
// or toward one lamp. Some run along an axis, and the pixels are of any size.
func coherentRays(r *rand.Rand, target geom.Vec3) []geom.Ray {
	forward := shapes.Direction(r)
	if r.IntN(3) == 0 {
		forward = geom.Vec3{}.With(r.IntN(3), float64(2*r.IntN(2)-1))
	}
	right, up := forward.Basis()
	pixel, kind := math.Pow(10, -1-6*r.Float64()*r.Float64()), r.IntN(3)
	rays := make([]geom.Ray, 300+r.IntN(400))
	for i := range rays {
		x, y := i%4+i/16%7*4-14, i/4%4+i/112*4-8
		aside := right.Scale(pixel * float64(x)).Add(up.Scale(pixel * float64(y)))
		ray := geom.Ray{Origin: target.Sub(forward.Scale(3)), Dir: forward.Scale(3).Add(aside)}
		switch kind {
		case 1:
			ray = geom.Ray{Origin: ray.Origin.Add(aside), Dir: forward}
		case 2:
			ray = geom.Ray{Origin: target.Add(aside).Add(forward.Scale(pixel * r.Float64())), Dir: ray.Dir.Neg()}
		}
		rays[i] = widen(narrow(ray))
	}
	return rays
}

// A ray's hit must not depend on its neighbours, so shuffled rays, which form no packets, have the same.
func TestPacketsFindTheHitsOfScatteredRays(t *testing.T) {
	r, mesh := shapes.Random(5), unevenMesh()
	tracers := eachKernel(t, csg.Mesh(mesh))
	for range 120 {
		rays := coherentRays(r, mesh.Vertices[r.IntN(len(mesh.Vertices))])
		want := make([]raytrace.Hit, len(rays))
		tracers[0].CastBatch(rays, want)
		order := r.Perm(len(rays))
		shuffled, limits := make([]geom.Ray, len(rays)), make([]float64, len(rays))
		for i, k := range order {
			shuffled[i], limits[i] = rays[k], 4*r.Float64()
		}
		for _, tracer := range tracers[1:] {
			together, apart, blocked := make([]raytrace.Hit, len(rays)), make([]raytrace.Hit, len(rays)), make([]bool, len(rays))
			tracer.CastBatch(rays, together)
			tracer.CastBatch(shuffled, apart)
			tracer.OccludedBatch(rays, limits, blocked)
			for i, k := range order {
				if together[k] != want[k] || apart[i] != want[k] || blocked[k] != (want[k].T < limits[k]) {
					t.Fatalf("%s, ray %v: %+v in a packet, %+v alone, blocked %v; want %+v", tracer.Kernel(), rays[k], together[k], apart[i], blocked[k], want[k])
				}
			}
		}
	}
}

func TestPacketsDoNotLeakAtVertices(t *testing.T) {
	r, mesh := shapes.Random(6), shapes.Blob(20, 0.1)
	var rays []geom.Ray
	for _, v := range mesh.Vertices {
		for i := range 16 {
			rays = append(rays, geom.Ray{Dir: v.Add(shapes.Point(r, float64(i%4)*1e-7))})
		}
	}
	for _, tracer := range eachKernel(t, csg.Mesh(mesh)) {
		blocked := make([]bool, len(rays))
		tracer.OccludedBatch(rays, nil, blocked)
		if i := slices.Index(blocked, false); i >= 0 {
			t.Errorf("%s: ray %v leaks", tracer.Kernel(), rays[i])
		}
	}
}

func TestPacketsFindTheCrossingsOfSingleRays(t *testing.T) {
	r := shapes.Random(7)
	for round := range 40 {
		solid := csgtest.Plate(6)
		if round%4 != 0 {
			solid = csgtest.Expression(r, 4, false).Solid
		}
		for _, tracer := range eachKernel(t, solid)[1:] {
			for range 4 {
				rays := coherentRays(r, shapes.Point(r, 0.5))
				hits := make([]raytrace.Hit, len(rays))
				tracer.CastBatch(rays, hits)
				for i, ray := range rays {
					if want, found := tracer.Cast(ray); found != hits[i].Found() || found && hits[i] != want {
						t.Fatalf("%s, ray %v: %+v, want %+v", tracer.Kernel(), ray, hits[i], want)
					}
				}
			}
		}
	}
}
