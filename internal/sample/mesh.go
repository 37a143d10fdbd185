// Package sample makes meshes and solids for tests and benchmarks, each with an independent way to
// tell what it is.
package sample

import (
	"math"
	"math/rand/v2"

	"github.com/hewn3d/hewn/geom"
)

// Random returns a seeded source.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x68657726e)) }

// Point returns a point of the cube that reaches as far as reach from the origin.
func Point(r *rand.Rand, reach float64) geom.Vec3 {
	return geom.V(2*r.Float64()-1, 2*r.Float64()-1, 2*r.Float64()-1).Scale(reach)
}

// Direction returns a unit vector.
func Direction(r *rand.Rand) geom.Vec3 {
	return geom.V(r.NormFloat64(), r.NormFloat64(), r.NormFloat64()).Unit()
}

// Rotation returns a turn about some axis.
func Rotation(r *rand.Rand) geom.Transform { return geom.Rotate(Direction(r), 360*r.Float64()) }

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
