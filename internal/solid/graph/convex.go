package graph

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// ConvexPlanes returns the planes of the faces of m, one for each run of neighbouring triangles that
// are flat within rounding. It returns nil unless m is the closed boundary of one convex solid.
func ConvexPlanes(m *geom.Mesh) []geom.Plane {
	pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
	if pairs.Open > 0 || len(pairs.Crowded) > 0 {
		return nil
	}
	bounds := m.Bounds()
	slack := tolerance.Plane.Of(bounds)
	var inside geom.Vec3
	for _, t := range m.Triangles {
		inside = inside.Add(m.Vertices[t[0]]).Add(m.Vertices[t[1]]).Add(m.Vertices[t[2]])
	}
	inside = inside.Scale(1 / float64(3*len(m.Triangles)))

	// A closed surface is convex if every edge is, and it wraps once around a point behind every face.
	var planes []geom.Plane
	var stack []int32
	covered, solidAngle := make([]bool, len(m.Triangles)), 0.0
	for _, seed := range sliversLast(m) {
		a, b, c := m.Triangle(int(seed))
		solidAngle += triangle.SolidAngle(a.Sub(inside), b.Sub(inside), c.Sub(inside))
		if covered[seed] {
			continue
		}
		plane := geom.PlaneThrough(a, b, c)
		if !(plane.Distance(inside) < -slack) {
			return nil
		}
		planes, covered[seed] = append(planes, plane), true
		for stack = append(stack, seed); len(stack) > 0; {
			t := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, twin := range pairs.Twins[3*t : 3*t+3] {
				switch height := plane.Distance(m.Vertices[m.Triangles[twin/3][(twin+2)%3]]); {
				case height > slack:
					return nil
				case height >= -slack && !covered[twin/3]:
					covered[twin/3] = true
					stack = append(stack, twin/3)
				}
			}
		}
	}
	if math.Abs(solidAngle-4*math.Pi) > 1 {
		return nil
	}
	return planes
}

// sliversLast lists the triangles with the slivers, whose planes are unsure, at the end.
func sliversLast(m *geom.Mesh) []int32 {
	others, slivers := make([]int32, 0, len(m.Triangles)), []int32(nil)
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		u, v := b.Sub(a), c.Sub(a)
		if u.Cross(v).Len() > tolerance.Sliver*(u.Dot(u)+v.Dot(v)) {
			others = append(others, int32(i))
		} else {
			slivers = append(slivers, int32(i))
		}
	}
	return append(others, slivers...)
}
