package halfedge

import (
	"cmp"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Overlaid returns the halfedges at which triangles may lie on each other: those of crowded edges,
// and twins whose triangles share the third corner too.
func Overlaid(triangles [][3]uint32, p Pairing) []int32 {
	var suspects []int32
	for _, h := range p.Crowded {
		suspects = append(suspects, h, p.Twins[h])
	}
	sum := func(t int32) uint32 { return triangles[t][0] + triangles[t][1] + triangles[t][2] }
	for h, twin := range p.Twins {
		if twin > int32(h) && sum(twin/3) == sum(int32(h/3)) {
			suspects = append(suspects, int32(h), twin)
		}
	}
	return suspects
}

// Cancelling returns, of the triangles of some halfedges, the pairs that lie back to back.
func Cancelling(triangles [][3]uint32, halfedges []int32) (cancelled []int32) {
	type entry struct {
		corners           [3]uint32
		flipped, triangle int32
	}
	entries := make([]entry, len(halfedges))
	for i, h := range halfedges {
		t := triangles[h/3]
		for t[0] > t[1] || t[0] > t[2] {
			t = [3]uint32{t[1], t[2], t[0]}
		}
		entries[i] = (entry{t, 0, h / 3})
		if t[1] > t[2] {
			entries[i] = entry{[3]uint32{t[0], t[2], t[1]}, 1, h / 3}
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(slices.Compare(a.corners[:], b.corners[:]), cmp.Compare(a.flipped, b.flipped), cmp.Compare(a.triangle, b.triangle))
	})
	for entries = slices.Compact(entries); len(entries) > 0; {
		n := 1
		for n < len(entries) && entries[n].corners == entries[0].corners {
			n++
		}
		for i, j := 0, n-1; entries[i].flipped < entries[j].flipped; i, j = i+1, j-1 {
			cancelled = append(cancelled, entries[i].triangle, entries[j].triangle)
		}
		entries = entries[n:]
	}
	return cancelled
}

// Remove takes the listed triangles and their materials out of m, in place.
func Remove(m *geom.Mesh, triangles []int32) {
	if len(triangles) == 0 {
		return
	}
	slices.Sort(triangles)
	kept := 0
	for i, t := range m.Triangles {
		if len(triangles) > 0 && int(triangles[0]) == i {
			triangles = triangles[1:]
			continue
		}
		m.Triangles[kept] = t
		if m.Materials != nil {
			m.Materials[kept] = m.Materials[i]
		}
		kept++
	}
	m.Triangles = m.Triangles[:kept]
	if m.Materials != nil {
		m.Materials = m.Materials[:kept]
	}
}
