package halfedge

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// FlipFlat removes triangles whose corners are in line, within height, from a closed two-manifold,
// by flipping their longest edge. The surface keeps its shape. It works in place and returns the
// number of flips. A triangle stays if the flip would double an edge or gain nothing, or if it has
// a vertex below first, where the mesh may be open.
func FlipFlat(m *geom.Mesh, twins []int32, suspects []int32, height float64, first int) int {
	at := func(h int32) geom.Vec3 { return m.Vertices[From(m.Triangles, h)] }
	flat := func(a, b, c geom.Vec3) bool {
		return b.Sub(a).Cross(c.Sub(a)).Len() <= height*max(b.Sub(a).Len(), c.Sub(b).Len(), a.Sub(c).Len())
	}
	flips := 0
	for progress := true; progress; {
		progress = false
		var left []int32
		for _, t := range suspects {
			if int(slices.Min(m.Triangles[t][:])) < first || !flat(m.Triangle(int(t))) {
				continue
			}
			h := 3 * t
			for g := h + 1; g < 3*t+3; g++ {
				if at(g).Sub(at(Next(g))).Len() > at(h).Sub(at(Next(h))).Len() {
					h = g
				}
			}
			g := twins[h]
			a, b, c, d := at(h), at(g), at(Previous(h)), at(Previous(g))
			if flat(c, a, d) || flat(d, b, c) || joined(m.Triangles, twins, Previous(h), From(m.Triangles, Previous(g))) {
				left = append(left, t)
				continue
			}
			flipEdge(m.Triangles, twins, h)
			if m.Materials != nil {
				m.Materials[t] = m.Materials[g/3]
			}
			flips, progress = flips+1, true
		}
		suspects = left
	}
	return flips
}

// joined reports whether an edge leads from the start of a halfedge to vertex v.
func joined(triangles [][3]uint32, twins []int32, start int32, v uint32) bool {
	for h := start; To(triangles, h) != v; {
		h = twins[Previous(h)]
		if h == start {
			return false
		}
	}
	return true
}

// flipEdge replaces the edge of h by the other diagonal of its two triangles.
func flipEdge(triangles [][3]uint32, twins []int32, h int32) {
	g := twins[h]
	hp, gp := Previous(h), Previous(g)
	triangles[h/3][h%3], triangles[g/3][g%3] = From(triangles, gp), From(triangles, hp)
	link := func(a, b int32) { twins[a], twins[b] = b, a }
	hn, gn := twins[hp], twins[gp]
	link(h, gn)
	link(g, hn)
	link(hp, gp)
}
