package octree

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// lumpyRing stands in for a scan: closed, bumpy, of 50,000 triangles, and with more area for its size
// than most real ones.
func lumpyRing() *geom.Mesh {
	const around, across = 250, 100
	m := &geom.Mesh{}
	for i := range around * across {
		u, v := 2*math.Pi*float64(i/across)/around, 2*math.Pi*float64(i%across)/across
		tube := 0.35 + 0.04*math.Sin(7*u+3*v) + 0.01*math.Sin(23*u)*math.Cos(17*v)
		reach := 1 + tube*math.Cos(v)
		m.Vertices = append(m.Vertices, geom.V(reach*math.Cos(u), reach*math.Sin(u), tube*math.Sin(v)+0.3*math.Sin(2*u)))
		at := func(du, dv int) uint32 { return uint32((i/across+du)%around*across + (i+dv)%across) }
		m.Triangles = append(m.Triangles, [3]uint32{at(0, 0), at(1, 0), at(1, 1)}, [3]uint32{at(0, 0), at(1, 1), at(0, 1)})
	}
	return m
}

// BenchmarkRegionFromMesh reports as alloc-MB all that one run allocates, which bounds its peak.
func BenchmarkRegionFromMesh(b *testing.B) {
	mesh := lumpyRing()
	for _, depth := range []int{8, 10} {
		b.Run(fmt.Sprint("depth=", depth), func(b *testing.B) {
			var r *Region
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				var err error
				if r, err = FromMesh(b.Context(), Fit(mesh.Bounds(), depth), mesh, BuildOptions{}); err != nil {
					b.Fatal(err)
				}
			}
			runtime.ReadMemStats(&after)
			if want := mesh.Volume(); !r.VolumeBounds().Contains(want) || math.Abs(r.Volume()-want) > 1e-3*want {
				b.Fatalf("volume %g, want %g", r.Volume(), want)
			}
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/1e6/float64(b.N), "alloc-MB")
			b.ReportMetric(float64(r.Stats().Bytes)/1e6, "tree-MB")
		})
	}
}

func BenchmarkRegion(b *testing.B) {
	ball, mesh := offCenterBall(9), lumpyRing().Transform(uniformScale(0.7))
	ring, err := FromMesh(b.Context(), ball.Grid(), mesh, BuildOptions{})
	if err != nil {
		b.Fatal(err)
	}
	random, room := rand.New(rand.NewPCG(1, 1)), ball.Grid().Bounds()
	point := func() geom.Vec3 { return randomPointIn(random, room) }
	dug := ball.Clone()
	for _, c := range []struct {
		name string
		run  func()
	}{
		{"Union", func() { _, _ = Union(b.Context(), ball, ring) }},
		{"Difference", func() { _, _ = Difference(b.Context(), ball, ring) }},
		{"Rotate", func() { _, _ = ring.Transform(b.Context(), geom.Rotate(geom.V(1, 2, 3), 30)) }},
		{"Components", func() { ring.Components() }},
		{"Mass", func() { ring.Mass() }},
		{"Contains", func() { ring.Contains(point()) }},
		{"Cast", func() { ring.Cast(geom.Ray{Origin: point(), Dir: point()}) }},
		{"DigAndFill", func() {
			brush := BallBrush(point().Scale(0.5), 8*ball.Grid().Voxel)
			dug.Dig(brush)
			dug.Fill(brush, nil)
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.run()
			}
		})
	}
}
