package polygon

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// fill triangulates the shapes, checks that the triangles' rim is the loops, and returns their
// unsigned area and how many do not run counter-clockwise.
func fill(t *testing.T, shapes ...[]geom.Vec2) (area float64, improper int) {
	t.Helper()
	points, loops := Index(shapes)
	rim := map[[2]uint32]int{}
	add := func(loop []uint32, n int) {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			rim[[2]uint32{a, b}] += n
			rim[[2]uint32{b, a}] -= n
		}
	}
	for _, loop := range loops {
		add(loop, -1)
	}
	for _, tri := range Triangulate(nil, func(i uint32) geom.Vec2 { return points[i] }, loops) {
		add(tri[:], 1)
		a, b, c := points[tri[0]], points[tri[1]], points[tri[2]]
		area += math.Abs(Area([]geom.Vec2{a, b, c}))
		if geom.Orient2D(a, b, c) <= 0 {
			improper++
		}
	}
	for e, n := range rim {
		if n != 0 {
			t.Fatalf("edge %v is left over %d times in %v", e, n, shapes)
		}
	}
	return area, improper
}

func path(xy ...float64) (loop []geom.Vec2) {
	for i := 0; i < len(xy); i += 2 {
		loop = append(loop, geom.V2(xy[i], xy[i+1]))
	}
	return loop
}

func plate(holesPerSide int) [][]geom.Vec2 {
	side := float64(3 * holesPerSide)
	shapes := [][]geom.Vec2{path(0, 0, side, 0, side, side, 0, side)}
	for i := range holesPerSide * holesPerSide {
		var hole []geom.Vec2
		for k := range 12 {
			sin, cos := geom.SinCos(float64(-30 * k))
			hole = append(hole, geom.V2(1.5+float64(3*(i%holesPerSide))+cos, 1.5+float64(3*(i/holesPerSide))+sin))
		}
		shapes = append(shapes, hole)
	}
	return shapes
}

func TestTriangulateAwkwardShapes(t *testing.T) {
	square := path(0, 0, 4, 0, 4, 4, 0, 4)
	for _, c := range []struct {
		name     string
		shapes   [][]geom.Vec2
		area     float64
		improper int
	}{
		{"clockwise dart", [][]geom.Vec2{path(0, 0, 1, 1, 0, 2, 9, 1)}, 8, 2},
		{"points in line", [][]geom.Vec2{path(0, 0, 1, 0, 2, 0, 2, 1, 2, 2, 1, 2, 0, 2, 0, 1)}, 4, 0},
		{"hole", [][]geom.Vec2{square, path(1, 1, 1, 3, 3, 3, 3, 1)}, 12, 0},
		{"keyhole", [][]geom.Vec2{path(0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1)}, 12, 0},
		{"squares corner to corner", [][]geom.Vec2{square, path(4, 4, 5, 4, 5, 5, 4, 5)}, 17, 0},
		{"hole on an edge", [][]geom.Vec2{square, path(2, 0, 1, 1, 3, 1)}, 15, 1},
		{"hole in a corner", [][]geom.Vec2{square, path(0, 0, 1, 2, 2, 1)}, 14.5, 2},
		{"repeated point", [][]geom.Vec2{path(0, 0, 4, 0, 4, 0, 4, 4, 0, 4)}, 16, 1},
		{"hole a hair through an edge", [][]geom.Vec2{square, path(2, -1e-15, 1, 1, 3, 1)}, 15, 1},
		{"no area", [][]geom.Vec2{path(0, 0, 1, 0, 2, 0, 3, 0, 4, 0)}, 0, 3},
		{"plate", plate(20), 400 * (9 - 3), 0},
	} {
		if area, improper := fill(t, c.shapes...); math.Abs(area-c.area) > 1e-9 || improper != c.improper {
			t.Errorf("%s: area %v with %d improper triangles, want %v with %d", c.name, area, improper, c.area, c.improper)
		}
	}
}

func TestTriangulateStars(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	star := func(least float64) (loop []geom.Vec2) {
		n := 8 + random.IntN(60)
		for i := range n {
			sin, cos := geom.SinCos(360 * float64(i) / float64(n))
			loop = append(loop, geom.V2(cos, sin).Scale(least*(1+3*random.Float64())))
		}
		return loop
	}
	for range 500 {
		outer, hole := star(5), star(1)
		slices.Reverse(hole)
		if area, improper := fill(t, outer, hole); math.Abs(area-Area(outer)-Area(hole)) > 1e-9 || improper > 0 {
			t.Fatalf("area %v with %d improper triangles in %v less %v", area, improper, outer, hole)
		}
	}
}

func TestTriangulateClosesAnyScribble(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		shapes, grid := make([][]geom.Vec2, 1+random.IntN(3)), 2+random.IntN(9)
		for i := range shapes {
			for range random.IntN(4 << random.IntN(5)) {
				shapes[i] = append(shapes[i], geom.V2(float64(random.IntN(grid)), float64(random.IntN(grid))))
			}
		}
		fill(t, shapes...)
	}
	fill(t, path(0, 0, 1, 0, math.NaN(), 1, math.Inf(1), 2, 0, 1))
}

func TestTriangulateAvoidsSlivers(t *testing.T) {
	var strip []geom.Vec2
	for i := range 40 {
		strip = append(strip, geom.V2(1, float64(i)))
	}
	for i := range 40 {
		strip = append(strip, geom.V2(0, float64(39-i)))
	}
	points, loops := Index([][]geom.Vec2{strip})
	for _, tri := range Triangulate(nil, func(i uint32) geom.Vec2 { return points[i] }, loops) {
		if size := geom.RectOf(points[tri[0]], points[tri[1]], points[tri[2]]).Size(); size.Y > 1 {
			t.Fatalf("triangle %v is %v long", tri, size.Y)
		}
	}
}

func BenchmarkTriangulatePlate(b *testing.B) {
	for _, side := range []int{10, 32, 100} {
		points, loops := Index(plate(side))
		b.Run(fmt.Sprint(side*side, "holes"), func(b *testing.B) {
			for b.Loop() {
				got := len(Triangulate(nil, func(i uint32) geom.Vec2 { return points[i] }, loops))
				if want := len(points) + 2*side*side - 2; got != want {
					b.Fatalf("%d triangles, want %d", got, want)
				}
			}
		})
	}
}
