package halfedge

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Separate makes a two-manifold of a closed mesh, by giving surfaces that meet at an edge or a
// vertex copies of their own. It changes m.Triangles and p.Twins in place, appends to m.Vertices,
// and returns the number of edges that it split.
//
// Vertices below first are left alone. The mesh may be open between them, but not crowded at them.
func Separate(m *geom.Mesh, p Pairing, first int) int {
	crowds := crowdsOf(m.Triangles, p.Crowded)
	for _, crowd := range crowds {
		pairAround(m, p.Twins, crowd)
	}
	copyFan := func(start int32) {
		m.Vertices = append(m.Vertices, m.Vertices[From(m.Triangles, start)])
		for h := start; ; {
			m.Triangles[h/3][h%3] = uint32(len(m.Vertices) - 1)
			h = p.Twins[Previous(h)]
			if h == start {
				return
			}
		}
	}
	for _, h := range ExtraFans(m.Triangles, p.Twins, first, len(m.Vertices)) {
		copyFan(h)
	}
	// Two pairs can still share both ends, where a gap rather than a solid narrows to an edge.
	// Exchanging their partners cuts the fan at each end in two.
	for _, crowd := range crowds {
		for i, h := range crowd {
			for _, g := range crowd[:i] {
				if From(m.Triangles, g) == From(m.Triangles, h) && To(m.Triangles, g) == To(m.Triangles, h) {
					p.Twins[g], p.Twins[h] = p.Twins[h], p.Twins[g]
					p.Twins[p.Twins[g]], p.Twins[p.Twins[h]] = g, h
					copyFan(h)
					copyFan(Next(h))
				}
			}
		}
	}
	return len(crowds)
}

// ExtraFans returns a halfedge that leaves each fan of triangles but the first around every vertex
// from first up to limit. The halfedges at those vertices must be paired.
func ExtraFans(triangles [][3]uint32, twins []int32, first, limit int) []int32 {
	var extra []int32
	walked, seen := make([]bool, len(twins)), make([]bool, limit)
	for t := range triangles {
		for k, v := range &triangles[t] {
			start := int32(3*t + k)
			if walked[start] || int(v) < first {
				continue
			}
			if seen[v] {
				extra = append(extra, start)
			}
			seen[v] = true
			for h := start; !walked[h]; h = twins[Previous(h)] {
				walked[h] = true
			}
		}
	}
	return extra
}

// crowdsOf groups halfedges by their ends.
func crowdsOf(triangles [][3]uint32, halfedges []int32) [][]int32 {
	key := func(h int32) uint64 { return uint64(From(triangles, h))<<32 | uint64(To(triangles, h)) }
	slices.SortFunc(halfedges, func(g, h int32) int { return cmp.Or(cmp.Compare(key(g), key(h)), cmp.Compare(g, h)) })
	var crowds [][]int32
	for start, i := 0, 1; i <= len(halfedges); i++ {
		if i == len(halfedges) || key(halfedges[i]) != key(halfedges[start]) {
			crowds, start = append(crowds, halfedges[start:i]), i
		}
	}
	return crowds
}

// pairAround pairs the halfedges of one edge anew, so that each pair encloses a wedge of solid.
// Every pairing gives a closed surface, so the angles need not be exact.
func pairAround(m *geom.Mesh, twins []int32, crowd []int32) {
	type blade struct {
		angle    float64
		opens    int
		halfedge int32
	}
	origin := m.Vertices[From(m.Triangles, crowd[0])]
	x, y := m.Vertices[To(m.Triangles, crowd[0])].Sub(origin).Unit().Basis()
	blades := make([]blade, 0, 8)
	for _, h := range crowd {
		for opens, g := range [2]int32{h, twins[h]} {
			apex := m.Vertices[From(m.Triangles, Previous(g))].Sub(origin)
			// Coarse angles let faces that lie on each other tie, and then their solids stay apart.
			const steps = 1 / float64(tolerance.Margin)
			turns := math.Atan2(apex.Dot(y), apex.Dot(x)) / (2 * math.Pi)
			blades = append(blades, blade{math.Mod(math.Round((turns+1)*steps), steps), opens, g})
		}
	}
	slices.SortFunc(blades, func(a, b blade) int {
		return cmp.Or(cmp.Compare(a.angle, b.angle), a.opens-b.opens, cmp.Compare(a.halfedge, b.halfedge))
	})
	var opened, early []int32
	link := func(h int32) {
		g := opened[len(opened)-1]
		twins[g], twins[h], opened = h, g, opened[:len(opened)-1]
	}
	for _, b := range blades {
		switch {
		case b.opens == 1:
			opened = append(opened, b.halfedge)
		case len(opened) > 0:
			link(b.halfedge)
		default:
			early = append(early, b.halfedge)
		}
	}
	for _, h := range early {
		link(h)
	}
}
