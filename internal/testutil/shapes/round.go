package shapes

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Octahedron returns the closed surface |x| + |y| + |z| = 1, with each face cut into n² triangles.
func Octahedron(n int) *geom.Mesh {
	m := &geom.Mesh{}
	for octant := range 8 {
		sign := geom.Box{Min: geom.V(1, 1, 1), Max: geom.V(-1, -1, -1)}.Corner(octant)
		add := func(corners ...[2]int) {
			first := uint32(len(m.Vertices))
			for _, c := range corners {
				m.Vertices = append(m.Vertices, geom.V(float64(c[0]), float64(c[1]), float64(n-c[0]-c[1])).Scale(1/float64(n)).Mul(sign))
			}
			if sign.X*sign.Y*sign.Z > 0 {
				m.Triangles = append(m.Triangles, [3]uint32{first, first + 1, first + 2})
			} else {
				m.Triangles = append(m.Triangles, [3]uint32{first, first + 2, first + 1})
			}
		}
		for i := range n {
			for j := range n - i {
				add([2]int{i, j}, [2]int{i + 1, j}, [2]int{i, j + 1})
				if i+j < n-1 {
					add([2]int{i + 1, j}, [2]int{i + 1, j + 1}, [2]int{i, j + 1})
				}
			}
		}
	}
	return m.Weld()
}

// Blob returns a closed surface of 8n² triangles around the origin: the unit sphere with bumps of
// the given height. Its coordinates are float32 values, as in a scan.
func Blob(n int, bumps float64) *geom.Mesh {
	m := Octahedron(n)
	for i, v := range m.Vertices {
		v = v.Unit()
		m.Vertices[i] = geom.VecFrom(v.Scale(1 + bumps*math.Sin(7*v.X+1)*math.Sin(9*v.Y+2)*math.Sin(5*v.Z+3)).Array32())
	}
	return m
}

// Cuboid returns the twelve triangles of a box.
func Cuboid(box geom.Box) *geom.Mesh {
	m := &geom.Mesh{}
	for i := range 8 {
		m.Vertices = append(m.Vertices, box.Corner(i))
	}
	for _, q := range [6][4]uint32{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}} {
		m.Triangles = append(m.Triangles, [3]uint32{q[0], q[1], q[2]}, [3]uint32{q[0], q[2], q[3]})
	}
	return m
}
