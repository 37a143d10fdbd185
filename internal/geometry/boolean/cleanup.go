package boolean

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// cleanUp makes a two-manifold, in place, of triangles that hold all those at the vertices from first
// on. It removes what rounding has flattened, and those of these vertices that are not used. It
// reports false, and leaves the surface as it is, if the work would reach the earlier vertices.
func cleanUp(m *geom.Mesh, first int, cell float64) bool {
	pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
	suspects := halfedge.Overlaid(m.Triangles, pairs)
	for _, h := range suspects {
		if int(min(halfedge.From(m.Triangles, h), halfedge.To(m.Triangles, h))) < first {
			return false
		}
	}
	if cancelled := halfedge.Cancelling(m.Triangles, suspects); len(cancelled) > 0 {
		if slices.ContainsFunc(cancelled, func(t int32) bool { return int(slices.Min(m.Triangles[t][:])) < first }) {
			return false
		}
		halfedge.Remove(m, cancelled)
		pairs = halfedge.Pair(m.Triangles, len(m.Vertices))
	}
	halfedge.Separate(m, pairs, first)

	var degenerate []int32
	for t := range m.Triangles {
		a, b, c := m.Triangle(t)
		u, v := b.Sub(a), c.Sub(a)
		if n := u.Cross(v); n.Dot(n) <= 8*cell*cell*(u.Dot(u)+v.Dot(v)) {
			degenerate = append(degenerate, int32(t))
		}
	}
	halfedge.FlipFlat(m, pairs.Twins, degenerate, 2*cell, first)
	if cell > 0 {
		// Rounding bends faces that are slanted, so cuts across their diagonals leave needless corners.
		halfedge.Simplify(m, pairs.Twins, shortEdge*cell, first)
	}
	halfedge.Remove(m, slivers(m, first, cell))

	indices := make([]uint32, len(m.Vertices)-first)
	for _, t := range m.Triangles {
		for _, v := range t {
			if int(v) >= first {
				indices[int(v)-first] = 1
			}
		}
	}
	count := first
	for i, used := range indices {
		if used != 0 {
			indices[i] = uint32(count)
			m.Vertices[count] = m.Vertices[first+i]
			count++
		}
	}
	m.Vertices = m.Vertices[:count]
	for i := range m.Triangles {
		for k, v := range m.Triangles[i] {
			if int(v) >= first {
				m.Triangles[i][k] = indices[int(v)-first]
			}
		}
	}
	return true
}

// slivers returns the triangles of the shells that are no thicker than rounding: what is left
// between faces that are almost flush. Shells with a vertex below first are not looked at.
func slivers(m *geom.Mesh, first int, cell float64) (triangles []int32) {
	member := func(v uint32) int32 { return int32(max(0, int(v)-first+1)) }
	sets := container.NewSets(len(m.Vertices) - first + 1)
	for _, t := range m.Triangles {
		sets.Join(member(t[0]), member(t[1]))
		sets.Join(member(t[0]), member(t[2]))
	}
	shellOf, count := sets.Number()
	type measure struct {
		apex         geom.Vec3
		volume, area float64
	}
	shells := make([]measure, count)
	for i, t := range m.Triangles {
		if shell := shellOf[member(t[0])]; shell > 0 {
			a, b, c := m.Triangle(i)
			s := &shells[shell]
			normal := b.Sub(a).Cross(c.Sub(a))
			if s.area == 0 {
				s.apex = a
			}
			s.volume, s.area = s.volume+normal.Dot(a.Sub(s.apex))/6, s.area+normal.Len()/2
		}
	}
	for i, t := range m.Triangles {
		if shell := shellOf[member(t[0])]; shell > 0 && math.Abs(shells[shell].volume) <= shortEdge/2*cell*shells[shell].area {
			triangles = append(triangles, int32(i))
		}
	}
	return triangles
}
