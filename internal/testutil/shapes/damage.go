package shapes

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Without returns m without the triangles whose centroids are unwanted.
func Without(m *geom.Mesh, unwanted func(centroid geom.Vec3) bool) *geom.Mesh {
	return &geom.Mesh{Vertices: m.Vertices, Triangles: slices.DeleteFunc(slices.Clone(m.Triangles), func(t [3]uint32) bool {
		return unwanted(m.Vertices[t[0]].Add(m.Vertices[t[1]]).Add(m.Vertices[t[2]]).Scale(1.0 / 3))
	})}
}

// Cracked gives every triangle of m vertices of its own, moved by up to noise along each axis.
func Cracked(m *geom.Mesh, noise float64) *geom.Mesh {
	random, loose := Random(1), &geom.Mesh{}
	for i, t := range m.Triangles {
		for _, v := range t {
			loose.Vertices = append(loose.Vertices, m.Vertices[v].Add(Point(random, noise)))
		}
		loose.Triangles = append(loose.Triangles, [3]uint32{uint32(3 * i), uint32(3*i + 1), uint32(3*i + 2)})
	}
	return loose
}

// Sheet returns the parallelogram with two sides from a corner, cut into n by n. It faces along u × v.
func Sheet(corner, u, v geom.Vec3, n int) *geom.Mesh {
	m := &geom.Mesh{}
	for i := range (n + 1) * (n + 1) {
		x, y := i%(n+1), i/(n+1)
		m.Vertices = append(m.Vertices, corner.Add(u.Scale(float64(x)/float64(n))).Add(v.Scale(float64(y)/float64(n))))
		if a, b := uint32(i), uint32(i+n+1); x < n && y < n {
			m.Triangles = append(m.Triangles, [3]uint32{a, a + 1, b + 1}, [3]uint32{a, b + 1, b})
		}
	}
	return m
}
