package raytrace_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/raytrace"
)

// cameraRays looks at the origin from above one corner, in tiles of 32 by 32 pixels.
func cameraRays() []geom.Ray {
	const side = 512
	eye := geom.V(1.3, -2.2, 2.4)
	right, up := eye.Unit().Basis()
	rays := make([]geom.Ray, side*side)
	for i := range rays {
		tile := i / 1024
		x, y := float64(tile%16*32+i%32)/side-0.5, float64(tile/16*32+i/32%32)/side-0.5
		rays[i] = geom.Ray{Origin: eye, Dir: right.Scale(2.2 * x).Add(up.Scale(2.2 * y)).Sub(eye)}
	}
	return rays
}

func reportRays(b *testing.B, rays int) {
	b.ReportMetric(float64(rays*b.N)/1e6/b.Elapsed().Seconds(), "Mrays/s")
}

func BenchmarkPlate(b *testing.B) {
	for _, n := range []int{10, 100} {
		b.Run(fmt.Sprint(n*n, "holes"), func(b *testing.B) {
			tracer, rays, hits := tracerOf(b, csgtest.Plate(n)), cameraRays(), make([]raytrace.Hit, 1024)
			for b.Loop() {
				for i := 0; i < len(rays); i += len(hits) {
					tracer.CastBatch(rays[i:i+len(hits)], hits)
				}
			}
			reportRays(b, len(rays))
		})
	}
}

func BenchmarkKernels(b *testing.B) {
	rays := cameraRays()
	packed, distances := make([][6]float32, len(rays)), make([]float32, len(rays))
	for i, ray := range rays {
		packed[i] = narrow(ray)
	}
	for _, tracer := range eachKernel(b, csg.Mesh(shapes.Blob(100, 0.2))) {
		b.Run(tracer.Kernel()+"/batch", func(b *testing.B) {
			for b.Loop() {
				tracer.Distances(packed, distances)
			}
			reportRays(b, len(rays))
		})
		b.Run(tracer.Kernel()+"/singly", func(b *testing.B) {
			for b.Loop() {
				for _, ray := range rays {
					tracer.Cast(ray)
				}
			}
			reportRays(b, len(rays))
		})
	}
}

// BenchmarkBuild reports the memory that a tracer and its mesh hold. B/op bounds the peak from above.
func BenchmarkBuild(b *testing.B) {
	for _, n := range []int{112, 354} {
		mesh := shapes.Blob(n, 0.2)
		b.Run(fmt.Sprint(len(mesh.Triangles), "triangles"), func(b *testing.B) {
			b.ReportAllocs()
			var tracer *raytrace.Tracer
			for b.Loop() {
				tracer = tracerOf(b, csg.Mesh(mesh))
			}
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-held")
			runtime.KeepAlive(tracer)
		})
	}
}
