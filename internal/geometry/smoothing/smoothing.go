// Package smoothing blends the normals of a mesh's triangles into normals for shading.
package smoothing

import (
	"math"

	"github.com/hewn3d/hewn/internal/container"
)

// Vector is geom.Vec3, whose package imports this one.
type Vector interface{ ~struct{ X, Y, Z float64 } }

type vector struct{ X, Y, Z float64 }

func (a vector) dot(b vector) float64 { return a.X*b.X + a.Y*b.Y + a.Z*b.Z }

func (a vector) minus(b vector) vector { return vector{a.X - b.X, a.Y - b.Y, a.Z - b.Z} }

func (a vector) plusScaled(b vector, k float64) vector {
	return vector{a.X + b.X*k, a.Y + b.Y*k, a.Z + b.Z*k}
}

func (a vector) unit() vector {
	length := math.Sqrt(a.dot(a))
	if length == 0 {
		return vector{}
	}
	return vector{a.X / length, a.Y / length, a.Z / length}
}

// Area tells which area a triangle counts by.
type Area uint8

const (
	// OfTriangle is its own.
	OfTriangle Area = iota
	// OfFace is that of the flat face that it is part of, so it does not matter how a boolean has divided that.
	OfFace
)

const (
	// negligible is tolerance.Negligible, whose package imports this one by way of geom.
	negligible = 1e-9
	// mostAround is the number of triangles that serve as a sample at the hub of a large fan.
	mostAround = 64
)

// Normals returns those at the corners of a welded mesh's triangles. Each is the mean of the normals around
// its vertex that are within a crease angle of its triangle's, weighted by area and by the angle at the vertex.
func Normals[V Vector](vertices []V, triangles [][3]uint32, cosineOfCrease float64, by Area) [][3]V {
	flat := make([]vector, len(triangles))
	areas := make([]float64, len(triangles))
	weights := make([]float64, 3*len(triangles))
	vertexOf := make([]int32, 3*len(triangles))
	for i, t := range triangles {
		a, b, c := vector(vertices[t[0]]), vector(vertices[t[1]]), vector(vertices[t[2]])
		ab, bc, ca := b.minus(a), c.minus(b), a.minus(c)
		normal := vector{ca.Y*ab.Z - ca.Z*ab.Y, ca.Z*ab.X - ca.X*ab.Z, ca.X*ab.Y - ca.Y*ab.X}
		flat[i] = normal.unit()
		areas[i] = math.Sqrt(normal.dot(normal))
		atA, atB := math.Atan2(areas[i], -ab.dot(ca)), math.Atan2(areas[i], -bc.dot(ab))
		weights[3*i], weights[3*i+1], weights[3*i+2] = atA, atB, max(0, math.Pi-atA-atB)
		vertexOf[3*i], vertexOf[3*i+1], vertexOf[3*i+2] = int32(t[0]), int32(t[1]), int32(t[2])
	}
	corners := container.Group(vertexOf, len(vertices))
	if by == OfFace {
		poolAreas(areas, flat, corners)
	}
	for corner := range weights {
		weights[corner] *= areas[corner/3]
	}

	normals := make([][3]V, len(triangles))
	least := cosineOfCrease + negligible // rounding must not decide when facets bend by just the crease angle
	for v := range vertices {
		around := corners.At(v)
		stride := len(around)/mostAround + 1
		for _, corner := range around {
			own := flat[corner/3]
			var sum vector
			for i := 0; i < len(around); i += stride {
				if other := flat[around[i]/3]; own.dot(other) > least {
					sum = sum.plusScaled(other, weights[around[i]])
				}
			}
			if sum == (vector{}) {
				sum = own
			}
			normals[corner/3][corner%3] = V(sum.unit())
		}
	}
	return normals
}

// poolAreas gives each triangle the area of all the parallel ones that are connected to it.
func poolAreas(areas []float64, flat []vector, corners container.Groups) {
	faces := container.NewSets(len(areas))
	for v := range corners.Len() {
		around := corners.At(v)
		for i, corner := range around {
			for _, other := range around[max(0, i-mostAround):i] {
				if flat[corner/3].dot(flat[other/3]) > 1-negligible {
					faces.Join(corner/3, other/3)
					break
				}
			}
		}
	}
	for i := range areas {
		if first := faces.Find(int32(i)); int(first) != i {
			areas[first] += areas[i]
		}
	}
	for i := range areas {
		areas[i] = areas[faces.Find(int32(i))]
	}
}
