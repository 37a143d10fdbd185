package render

import (
	"fmt"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// drilledPlate is a plate with side times side holes.
func drilledPlate(side int) csg.Solid {
	var holes []csg.Solid
	for i := range side * side {
		x, y := (float64(i%side)+0.5)/float64(side)*2-1, (float64(i/side)+0.5)/float64(side)*2-1
		holes = append(holes, csg.Cylinder(v(x, y, 0.4), v(x, y, 0.5), 0.6/float64(side)))
	}
	return csg.Difference(csg.Box(v(-1, -1, 0.4), v(1, 1, 0.5)), holes...)
}

func benchmarkImage(b *testing.B, s *scene.Scene, options Options) {
	r := must(New(b.Context(), s, options))(b)
	b.ReportAllocs()
	for b.Loop() {
		must(r.Image(b.Context()))(b)
	}
	b.ReportMetric(float64(r.Rays())/b.Elapsed().Seconds()/1e6, "Mrays/s")
}

func BenchmarkTwoSuns(b *testing.B) {
	s := unlit(0.3, v(2, -3.5, 2.4), v(0, 0, 0), csg.Box(v(-3, -3, -1), v(3, 3, 0)).WithMaterial(matteOf(0.6)), drilledPlate(20).WithMaterial(matteOf(0.8)))
	s.Camera.FOV = 32
	s.Lights = []scene.Light{scene.Sun{Direction: v(-4, 3, -8), Color: material.Gray(0.6)}, scene.Sun{Direction: v(7, 5, -5), Color: material.Gray(0.3)}}
	benchmarkImage(b, s, sized(1920, 1080, scene.Direct, 1))
}

func BenchmarkStudio(b *testing.B) {
	benchmarkImage(b, scene.Of(drilledPlate(5), csg.Sphere(v(0, 0, 0.6), 0.6)), sized(640, 480, scene.Direct, 0))
}

// BenchmarkPathError reports the error left after a number of samples, to set against the time.
func BenchmarkPathError(b *testing.B) {
	const width, height = 96, 72
	options := sized(width, height, scene.Path, 1024)
	options.Seed = 1
	truth := exposed(b, busyScene(), options)
	for _, samples := range []int{4, 16, 64} {
		b.Run(fmt.Sprint(samples), func(b *testing.B) {
			var film *Film
			for b.Loop() {
				film = exposed(b, busyScene(), sized(width, height, scene.Path, samples))
			}
			sum := 0.0
			for i := range width * height {
				sum += math.Pow(film.At(i%width, i/width).Color.G-truth.At(i%width, i/width).Color.G, 2)
			}
			b.ReportMetric(math.Sqrt(sum/(width*height)), "rms-error")
		})
	}
}
