package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
)

// scaling lists the benchmarks whose cases differ only in size. smallest matches the first case.
var scaling = []struct{ task, folder, name, smallest string }{
	{"Ray tree of a mesh (triangles)", "raytrace", "Build", `^\d{5,6}t`},
	{"Rays at a plate (holes)", "raytrace", "Plate", "^100h"},
	{"Union of two meshes (triangles)", "csg", "ToBrepTwoMeshes", "=10000$"},
	{"Boundary of a plate (holes)", "csg", "ToBrepPlate", "=100$"},
	{"2D difference (holes)", "planar", "Perforate", "^100h"},
	{"Convex hull (points)", "brep/internal/convex", "Hull", `^\d{3}p`},
	{"Moving one item of a loose octree (items)", "octree", "LooseMove", "^1000$"},
	{"Nearest point (points)", "octree", "PointsNearest", "^100000$"},
	{"Terrain (pixels)", "quadtree", "Restricted", `^\d{7}$`},
}

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark\w+/\D*(\d+)\S*\s+\d+\s+([\d.]+) ns/op.*?\s(\d+) B/op`)

func growth(b *bench) error {
	heading("The packages' own benchmarks. The last column compares each row with the one above, scaled to a tenfold step: 10 is linear, 1 is constant.",
		"Task", "Size", "Time, ms", "Allocated, MB", "Time at ten times the size")
	for _, s := range scaling {
		pattern, duration := "^Benchmark"+s.name+"$", "300ms"
		if b.quick {
			pattern, duration = pattern+"/"+s.smallest, "1x"
		}
		output, err := b.command("go", "test", "-C", b.root, "./"+s.folder, "-vet=off", "-run=^$", "-bench", pattern, "-benchmem", "-benchtime", duration)
		if err != nil {
			return err
		}
		lines := benchmarkLine.FindAllStringSubmatch(string(output), -1)
		if lines == nil {
			return fmt.Errorf("%s has no benchmark %s with sizes", s.folder, pattern)
		}
		var lastSize, lastTime float64
		for i, line := range lines {
			number := func(k int) float64 {
				x, _ := strconv.ParseFloat(line[k], 64) // the pattern admits only numbers
				return x
			}
			size, time, factor := number(1), number(2), ""
			if i > 0 {
				factor = fmt.Sprintf("%.1f", math.Pow(time/lastTime, 1/math.Log10(size/lastSize)))
			}
			row(s.task, line[1], time/1e6, number(3)/1e6, factor)
			lastSize, lastTime = size, time
		}
	}
	return nil
}
