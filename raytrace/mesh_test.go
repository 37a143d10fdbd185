package raytrace_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/raytrace"
)

// eachKernel returns a tracer for each kernel that this processor runs, the portable one first.
func eachKernel(t testing.TB, objects ...csg.Solid) (tracers []*raytrace.Tracer) {
	for _, name := range []string{"portable", "avx2", "avx512", "neon"} {
		if tracer, err := raytrace.New(t.Context(), objects, raytrace.Options{Kernel: name}); err == nil {
			tracers = append(tracers, tracer)
		} else if name == "portable" {
			t.Fatal(err)
		}
	}
	return tracers
}

func narrow(ray geom.Ray) [6]float32 {
	o, d := ray.Origin.Array32(), ray.Dir.Array32()
	return [6]float32{o[0], o[1], o[2], d[0], d[1], d[2]}
}

func widen(r [6]float32) geom.Ray {
	return geom.Ray{Origin: geom.VecFrom([3]float32(r[:3])), Dir: geom.VecFrom([3]float32(r[3:]))}
}

// bruteForce is the textbook test of every triangle.
func bruteForce(m *geom.Mesh, ray geom.Ray) float64 {
	nearest := math.Inf(1)
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		ab, ac, from := b.Sub(a), c.Sub(a), ray.Origin.Sub(a)
		p, q := ray.Dir.Cross(ac), from.Cross(ab)
		det := ab.Dot(p)
		if u, v, t := from.Dot(p)/det, ray.Dir.Dot(q)/det, ac.Dot(q)/det; u >= 0 && v >= 0 && u+v <= 1 && t > 0 {
			nearest = min(nearest, t)
		}
	}
	return nearest
}

func near(got, want, tolerance float64) bool { return got == want || math.Abs(got-want) <= tolerance }

func unevenMesh() *geom.Mesh {
	r := shapes.Random(3)
	splinters := &geom.Mesh{}
	for i := range uint32(300) { // long, thin, and all through one point
		tip := shapes.Direction(r)
		splinters.Vertices = append(splinters.Vertices, geom.V(0.5, 0.5, 0.5), tip, tip.Add(shapes.Point(r, 0.02)))
		splinters.Triangles = append(splinters.Triangles, [3]uint32{3 * i, 3*i + 1, 3*i + 2})
	}
	return geom.Join(shapes.Blob(12, 0.3).Transform(geom.Scale(geom.V(0.6, 0.6, 0.6))), splinters,
		shapes.Cuboid(geom.Box{Min: geom.V(-20, -20, -1.3), Max: geom.V(20, 20, -1.2)}))
}

func TestEveryKernelEqualsBruteForceAndTheOthers(t *testing.T) {
	mesh, r := unevenMesh(), shapes.Random(1)
	tracers := eachKernel(t, csg.Mesh(mesh))
	cells := slices.Collect(tracers[0].Cells(-1))
	const n = 3001
	rays, packed, want := make([]geom.Ray, n), make([][6]float32, n), make([]float64, n)
	for i := range rays {
		ray := awkwardRay(r, cells)
		ray.Dir = ray.Dir.Scale(math.Pow(10, 6*r.Float64()-3))
		packed[i] = narrow(ray)
		if i%100 == 0 {
			packed[i][r.IntN(6)] = float32([...]float64{math.NaN(), math.Inf(1), math.Inf(-1)}[r.IntN(3)])
		}
		rays[i] = widen(packed[i])
		want[i] = math.Inf(1)
		if i%100 != 0 {
			want[i] = bruteForce(mesh, rays[i])
		}
	}
	var firstDistances []float32
	var firstHits []raytrace.Hit
	for _, tracer := range tracers {
		distances, hits, blocked, limits := make([]float32, n), make([]raytrace.Hit, n), make([]bool, n), make([]float64, n)
		for i, ray := range rays {
			limits[i] = 1 / ray.Dir.Len()
		}
		tracer.Distances(packed, distances)
		tracer.CastBatch(rays, hits)
		tracer.OccludedBatch(rays, limits, blocked)
		for i, ray := range rays {
			single, _ := tracer.Cast(ray)
			if !near(single.T, want[i], 1e-9*limits[i]) || !near(hits[i].T, want[i], 1e-9*limits[i]) ||
				!near(float64(distances[i]), want[i], 1e-3*limits[i]) || blocked[i] != (want[i] < limits[i]) {
				t.Fatalf("%s, ray %v: %g singly, %g in a batch, %g in float32, blocked %v; want %g",
					tracer.Kernel(), ray, single.T, hits[i].T, distances[i], blocked[i], want[i])
			}
		}
		if firstHits == nil {
			firstDistances, firstHits = distances, hits
		}
		if !slices.Equal(distances, firstDistances) || !slices.Equal(hits, firstHits) {
			t.Errorf("%s differs from the portable kernel", tracer.Kernel())
		}
	}
}

func TestNoRayLeaksThroughEdgesOrVertices(t *testing.T) {
	for _, shift := range []geom.Vec3{{}, geom.V(300, -70, 5)} {
		mesh := shapes.Blob(20, 0.1).Transform(geom.Translate(shift))
		var packed [][6]float32
		for _, origin := range []geom.Vec3{shift, shift.Add(geom.V(0.125, -0.25, 0.0625))} {
			for i := range mesh.Triangles {
				a, b, _ := mesh.Triangle(i)
				packed = append(packed, narrow(geom.Ray{Origin: origin, Dir: a.Sub(origin)}), narrow(geom.Ray{Origin: origin, Dir: a.Lerp(b, 0.5).Sub(origin)}))
			}
		}
		for _, tracer := range eachKernel(t, csg.Mesh(mesh)) {
			distances := make([]float32, len(packed))
			tracer.Distances(packed, distances)
			for i, ray := range packed {
				_, hit := tracer.Cast(widen(ray))
				if crossings := tracer.Crossings(widen(ray), nil); !hit || len(crossings) != 1 || !near(float64(distances[i]), 1, 1e-3) {
					t.Fatalf("%s, ray %v: hit %v, %d crossings, distance %g", tracer.Kernel(), ray, hit, len(crossings), distances[i])
				}
			}
		}
	}
}

func crowd(n int) (objects []csg.Solid) {
	r := shapes.Random(2)
	solids := []csg.Solid{csg.Mesh(shapes.Blob(8, 0.2)), csgtest.Plate(4), csg.Sphere(geom.Vec3{}, 1)}
	for i := range n {
		objects = append(objects, solids[i%3].Transform(geom.Scale(geom.V(0.2, -0.3, 0.2)).Then(shapes.Rotation(r)).Then(geom.Translate(shapes.Point(r, 1.5)))))
	}
	return append(objects, csg.Halfspace(geom.V(0, 0, 1), -1.4), csg.Solid{})
}

func TestManyObjectsEqualEachAlone(t *testing.T) {
	for _, n := range []int{4, 30, 120} {
		objects, r := crowd(n), shapes.Random(4)
		all := tracerOf(t, objects...)
		var alone []*raytrace.Tracer
		for _, object := range objects {
			alone = append(alone, tracerOf(t, object))
		}
		rays, packed := make([]geom.Ray, 1500), make([][6]float32, 1500)
		for i := range rays {
			packed[i] = narrow(awkwardRay(r, nil))
			rays[i] = widen(packed[i])
		}
		hits, distances, blocked := make([]raytrace.Hit, len(rays)), make([]float32, len(rays)), make([]bool, len(rays))
		var group sync.WaitGroup
		group.Go(func() { all.CastBatch(rays, hits) })
		group.Go(func() { all.Distances(packed, distances) })
		group.Go(func() { all.OccludedBatch(rays, nil, blocked) })
		group.Wait()
		for i, ray := range rays {
			want, crossings := raytrace.Hit{T: math.Inf(1)}, 0
			for k, tracer := range alone {
				if hit, _ := tracer.Cast(ray); hit.T < want.T {
					hit.Object = k
					want = hit
				}
				crossings += len(tracer.Crossings(ray, nil))
			}
			single, found := all.Cast(ray)
			if !near(single.T, want.T, 1e-9) || !near(hits[i].T, want.T, 1e-9) || !near(float64(distances[i]), want.T, 1e-4*(1+want.T)) || blocked[i] != found ||
				found && (single.Object != want.Object || hits[i].Normal.Dot(want.Normal) < 0.999) || len(all.Crossings(ray, nil)) != crossings {
				t.Fatalf("%d objects, ray %v: got %+v and %+v, want %+v", n, ray, single, hits[i], want)
			}
		}
	}
}

func TestInstancesShareOneTree(t *testing.T) {
	if few, many := tracerOf(t, crowd(3)...).Stats(), tracerOf(t, crowd(300)...).Stats(); many.Bytes-few.Bytes > 300*200 {
		t.Errorf("3 instances take %d bytes, and 300 take %d", few.Bytes, many.Bytes)
	}
}

func TestTreesDoNotDependOnTheNumberOfWorkers(t *testing.T) {
	var first []raytrace.Cell
	for _, workers := range []int{1, 2, 7} {
		tracer, err := raytrace.New(parallel.WithWorkers(t.Context(), workers), []csg.Solid{csg.Mesh(unevenMesh()), csgtest.Plate(20)}, raytrace.Options{})
		if err != nil {
			t.Fatal(err)
		}
		cells := slices.Collect(tracer.Cells(-1))
		if first == nil {
			first = cells
		}
		if len(cells) < 100 || !slices.Equal(cells, first) {
			t.Errorf("%d workers make %d leaves, and one makes %d", workers, len(cells), len(first))
		}
	}
}

func TestAWalkTilesItsRay(t *testing.T) {
	tracer, r := tracerOf(t, csg.Mesh(shapes.Blob(20, 0.2))), shapes.Random(5)
	for range 200 {
		ray, reached := geom.Ray{Origin: shapes.Point(r, 0.5), Dir: shapes.Direction(r)}, 0.0
		for cell, span := range tracer.Walk(ray, math.Inf(1)) {
			if inside := cell.Box.Clip(ray); span.Min != reached || !near(inside.Max, span.Max, 1e-9) {
				t.Fatalf("ray %v has reached %g, and is in %v over %v", ray, reached, cell.Box, span)
			}
			reached = span.Max
		}
		if hit, _ := tracer.Cast(ray); reached < hit.T {
			t.Fatalf("ray %v ends at %g", ray, reached)
		}
	}
}

func TestCreaseAngleChoosesSmoothOrFlat(t *testing.T) {
	ball, r := shapes.Blob(6, 0), shapes.Random(6)
	cutter := csg.Box(geom.V(5, 5, 5), geom.V(6, 6, 6))
	for _, solid := range []csg.Solid{csg.Mesh(ball), csg.Difference(csg.Mesh(ball), cutter), csg.Convex(shapes.Blob(3, 0))} {
		solid = solid.Transform(geom.Mirror(geom.V(1, 2, 3))).WithLabel("ball")
		smooth, flat := tracerOf(t, solid.WithCrease(60)), tracerOf(t, solid.WithCrease(0))
		var smoothError, flatError float64
		for range 200 {
			hit, _ := smooth.Cast(geom.Ray{Dir: shapes.Direction(r)})
			smoothError += smooth.Surface(hit).Normal.Sub(hit.Point.Unit()).Len()
			flatError += hit.Normal.Sub(hit.Point.Unit()).Len()
			if s := flat.Surface(hit); s.Normal != hit.Normal || s.Label != "ball" {
				t.Fatalf("flat shading gives %+v at %+v", s, hit)
			}
		}
		if smoothError > flatError/2 {
			t.Errorf("smooth normals are off by %g, and flat ones by %g", smoothError, flatError)
		}
	}
}
