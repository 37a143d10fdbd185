// Package shapes makes closed meshes, and draws random points and rotations, for tests and benchmarks.
package shapes

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Prism returns the prism from height 0 to 1 over a counter-clockwise outline that is wholly visible
// from the origin. Its ends are fans about the Z axis.
func Prism(outline ...geom.Vec2) *geom.Mesh {
	m := &geom.Mesh{Vertices: []geom.Vec3{{}, {Z: 1}}}
	for i, p := range outline {
		m.Vertices = append(m.Vertices, geom.V(p.X, p.Y, 0), geom.V(p.X, p.Y, 1))
		a, b := uint32(2+2*i), uint32(2+2*((i+1)%len(outline)))
		m.Triangles = append(m.Triangles, [][3]uint32{{0, b, a}, {1, a + 1, b + 1}, {a, b, b + 1}, {a, b + 1, a + 1}}...)
	}
	return m
}

// Box returns the box between two corners as a [Prism], with a vertex within its top and its bottom.
func Box(least, greatest geom.Vec3) *geom.Mesh {
	m := Prism(geom.V2(-1, -1), geom.V2(1, -1), geom.V2(1, 1), geom.V2(-1, 1))
	for i, v := range m.Vertices {
		m.Vertices[i] = geom.V(mix(least.X, greatest.X, (v.X+1)/2), mix(least.Y, greatest.Y, (v.Y+1)/2), mix(least.Z, greatest.Z, v.Z))
	}
	return m
}

func mix(a, b, t float64) float64 { return a*(1-t) + b*t }

// Star returns a [Prism] whose points reach radius 1, with notches down to inner between them.
func Star(points int, inner float64) *geom.Mesh {
	outline := make([]geom.Vec2, 2*points)
	for i := range outline {
		sin, cos := geom.SinCos(180 * float64(i) / float64(points))
		outline[i] = geom.V2(cos, sin).Scale(mix(1, inner, float64(i%2)))
	}
	return Prism(outline...)
}

// Ring returns a lumpy torus about the Z axis, of radii near 1 and 0.4, with 4n² triangles. Like a
// scan, it is curved both ways and has no flat faces.
func Ring(n int) *geom.Mesh {
	m := &geom.Mesh{}
	index := func(i, j int) uint32 { return uint32(i%(2*n)*n + j%n) }
	for i := range 2 * n {
		for j := range n {
			u, v := math.Pi*float64(i)/float64(n), 2*math.Pi*float64(j)/float64(n)
			minor := 0.4 + 0.06*math.Sin(5*u+1)*math.Cos(3*v+u)
			radius := 1 + minor*math.Cos(v)
			m.Vertices = append(m.Vertices, geom.V(radius*math.Cos(u), radius*math.Sin(u), minor*math.Sin(v)))
			m.Triangles = append(m.Triangles,
				[3]uint32{index(i, j), index(i+1, j), index(i+1, j+1)}, [3]uint32{index(i, j), index(i+1, j+1), index(i, j+1)})
		}
	}
	return m
}

// Turned returns m inside out, as the wall of a cavity is.
func Turned(m *geom.Mesh) *geom.Mesh {
	turned := &geom.Mesh{Vertices: m.Vertices}
	for _, t := range m.Triangles {
		turned.Triangles = append(turned.Triangles, [3]uint32{t[0], t[2], t[1]})
	}
	return turned
}
