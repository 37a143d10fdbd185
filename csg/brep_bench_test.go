package csg_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// benchmarkBrep times ToBrep on new nodes each time, so that no repair is remembered, and checks the volume.
func benchmarkBrep(b *testing.B, build func() csg.Solid, volume, within float64) {
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		s := build()
		b.StartTimer()
		result, err := csg.ToBrep(b.Context(), s, csg.Options{})
		b.StopTimer()
		if err != nil {
			b.Fatal(err)
		}
		if got := result.Mesh().Volume(); math.Abs(got-volume) > within*volume {
			b.Fatalf("the volume is %v, not %v", got, volume)
		}
		b.ReportMetric(float64(len(result.Mesh().Triangles)), "triangles")
		b.StartTimer()
	}
}

// Ten times the triangles should cost at most 15 times the time, and the last size fit in 2 GB.
func BenchmarkToBrepTwoMeshes(b *testing.B) {
	for _, n := range []int{50, 158, 500} {
		b.Run(fmt.Sprintf("triangles=%d", 4*n*n), func(b *testing.B) {
			first := shapes.Ring(n)
			second := first.Transform(geom.Rotate(geom.V(1, 2, 0.5), 40).Then(geom.Translate(geom.V(0.2, 0.1, 0))))
			shared, err := csg.ToBrep(b.Context(), csg.Intersection(csg.Mesh(first), csg.Mesh(second)), csg.Options{})
			if err != nil {
				b.Fatal(err)
			}
			benchmarkBrep(b, func() csg.Solid { return csg.Union(csg.Mesh(first), csg.Mesh(second)) }, 2*first.Volume()-shared.Volume(), 1e-9)
		})
	}
}

// Ten times the holes should cost at most 15 times the time.
func BenchmarkToBrepPlate(b *testing.B) {
	for _, side := range []int{10, 32, 100} {
		b.Run(fmt.Sprintf("holes=%d", side*side), func(b *testing.B) {
			benchmarkBrep(b, func() csg.Solid { return plate(side) }, float64(side*side)*(1-math.Pi/100), 1e-3)
		})
	}
}

func plate(side int) csg.Solid {
	var holes []csg.Solid
	for i := range side * side {
		at := geom.V(float64(i/side)+0.5, float64(i%side)+0.5, 0)
		holes = append(holes, csg.Cylinder(at, at.With(2, 1), 0.1))
	}
	return csg.Difference(csg.Box(geom.V(0, 0, 0), geom.V(float64(side), float64(side), 1)), holes...)
}

// star returns cubes turned about one axis, so that their tops are coplanar, and its volume.
func star(count int) (csg.Solid, float64) {
	var cubes []csg.Solid
	for i := range count {
		cubes = append(cubes, csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1)).Transform(geom.Rotate(geom.V(0, 0, 1), 90*float64(i)/float64(count))))
	}
	half := math.Pi / 4 / float64(count)
	return csg.Union(cubes...), 8 * float64(count) * math.Sqrt2 / math.Cos(math.Pi/4-half) * math.Sin(half)
}

func BenchmarkToBrepStar(b *testing.B) {
	s, volume := star(200)
	benchmarkBrep(b, func() csg.Solid { return s }, volume, 1e-9)
}

func BenchmarkToBrepFlushCubes(b *testing.B) {
	var cubes []csg.Solid
	for i := range 8000 {
		at := geom.V(float64(i%20), float64(i/20%20), float64(i/400)).Scale(0.1)
		cubes = append(cubes, csg.Box(at, at.Add(geom.V(0.1, 0.1, 0.1))))
	}
	benchmarkBrep(b, func() csg.Solid { return csg.Union(cubes...) }, 8, 1e-9)
}

// The tiles together should cost a small multiple of the whole plate.
func BenchmarkToBrepTiles(b *testing.B) {
	var tiles []csg.Solid
	for i := range 36 {
		at := geom.V(float64(i%6), float64(i/6), 0)
		tile := csg.Intersection(plate(12), csg.Box(at.Scale(2), at.Scale(2).Add(geom.V(2, 2, 2))))
		tiles = append(tiles, tile.Transform(geom.Translate(at.Scale(0.3))))
	}
	benchmarkBrep(b, func() csg.Solid { return csg.Union(tiles...) }, 144*(1-math.Pi/100), 1e-3)
}

// The cutters all cross in the hollow of the ball.
func BenchmarkToBrepDrilledShell(b *testing.B) {
	const count = 100
	cutters := []csg.Solid{csg.Sphere(geom.Vec3{}, 28)}
	for i := range count {
		z := (float64(i) + 0.5) / count
		sin, cos := geom.SinCos(137.5 * float64(i))
		end := geom.V2(cos, sin).Scale(math.Sqrt(1 - z*z)).WithZ(z).Scale(35)
		cutters = append(cutters, csg.Cylinder(end.Neg(), end, 0.5))
	}
	shell := csg.Difference(csg.Sphere(geom.Vec3{}, 30), cutters...)
	benchmarkBrep(b, func() csg.Solid { return shell }, math.Pi*(4.0/3*(30*30*30-28*28*28)-count), 0.01)
}
