package simplify

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	tri "github.com/hewn3d/hewn/internal/geometry/triangle"
)

// leastAgreement is the cosine within which new triangles should face as the surface does at their new
// vertex. Steeper ones tend to fold over in later steps.
const leastAgreement = 0.8

// improve refines a leaf that is too far from the surface, or whose patch is too far from the leaves.
// It returns false if the leaf needs that and cannot have it.
func (r *refiner) improve(id int32) bool {
	t := r.triangle(id)
	if faces := r.nodes[id].faces; len(faces) > 0 {
		r.original.last = faces[0]
	}
	peak, home, height := r.peak(id)
	size := len(r.nodes[id].faces) + 16
	if height <= r.reach && r.covers(r.original, t[:], size) {
		return true
	} else if max(r.nodes[id].depth, r.nodes[home].depth) >= deepestPrism {
		return false
	}
	// The edge to adjust is the longest that strays, or else the longest.
	edge, strays, longest := 0, false, -1.0
	for k := range t {
		ends := []geom.Vec3{t[k], t[(k+1)%3]}
		length, bad := squared(ends[1].Sub(ends[0])), !r.covers(r.original, ends, size)
		if bad && !strays || bad == strays && length > longest {
			edge, strays, longest = k, bad, length
		}
	}
	p, rise := r.crest(id, edge)
	if height <= r.reach || strays && rise > height/2 {
		r.adjustInShape(id, edge, p)
	} else {
		r.insert(home, peak)
	}
	r.waiting = append(r.waiting, id) // the change may have been to another leaf
	return true
}

// peak returns the vertex of a leaf's patch that is farthest from the leaves, the leaf nearest to it,
// and the distance. It passes over vertices that are within reach.
func (r *refiner) peak(id int32) (peak geom.Vec3, home int32, height float64) {
	t, home, most := r.triangle(id), id, r.reach*r.reach
	for _, face := range r.nodes[id].faces {
		for _, p := range r.original.triangle(face) {
			if gap(&t, p) > most {
				if leaf, g := r.home(id, p); g > most {
					peak, home, most, height = p, leaf, g, math.Sqrt(g)
				}
			}
		}
	}
	return peak, home, height
}

// insert brings a leaf nearer to p: by splitting it there, or by adjusting an edge that p is near or beyond.
func (r *refiner) insert(id int32, p geom.Vec3) {
	t := r.triangle(id)
	edge, least := -1, 0.2*squared(t.Normal())
	for k, from := range t {
		if share := t[(k+1)%3].Sub(from).Cross(p.Sub(from)).Dot(t.Normal()); share < least {
			edge, least = k, share
		}
	}
	if edge < 0 {
		f := r.original.triangle(max(0, r.original.nearest(p, r.reach)))
		if fanAgreement(p, f.Normal().Unit(), t[0], t[1], t[2], t[0]) >= leastAgreement {
			r.split(id, p)
			return
		}
		edge = 0
	}
	p, _ = r.crest(id, edge)
	r.adjustInShape(id, edge, p)
}

// adjustInShape adjusts edge k of a leaf with p, unless a triangle on it has a longer edge. Then
// it takes that one instead, since slivers would soon stand on edge and fold the surface.
func (r *refiner) adjustInShape(id int32, k int, p geom.Vec3) {
	t := r.triangle(id)
	longer, edge, most := int32(-1), 0, 1.01*squared(t[(k+1)%3].Sub(t[k]))
	for _, leaf := range [2]int32{id, r.across(id, k)} {
		u := r.triangle(leaf)
		for i := range u {
			if length := squared(u[(i+1)%3].Sub(u[i])); length > most {
				longer, edge, most = leaf, i, length
			}
		}
	}
	if longer < 0 {
		r.adjust(id, k, p)
		return
	}
	p, _ = r.crest(longer, edge)
	r.adjustInShape(longer, edge, p)
}

// crest returns a new point for edge k of a leaf, and its distance from the edge. It is the point of the
// surface that stands out most over the middle part of the edge, in the plane that bisects its
// triangles. Points whose new triangles would disagree with the surface come last, and after them the
// point nearest to the edge's midpoint.
func (r *refiner) crest(id int32, k int) (crest geom.Vec3, rise float64) {
	t, u := r.triangle(id), r.triangle(r.across(id, k))
	corners := r.nodes[r.across(id, k)].corners
	opposite := u[(slices.Index(corners[:], r.nodes[id].corners[k])+1)%3]
	middle, along := t[k].Lerp(t[(k+1)%3], 0.5), t[(k+1)%3].Sub(t[k])
	up := t.Normal().Unit().Add(u.Normal().Unit()).Unit()
	across, wide, high := along.Cross(up), along.Scale(0.1), up.Scale(0.75*along.Len())
	extent, best := wide.Abs().Add(high.Abs()), math.Inf(-1)
	for _, face := range r.original.within(geom.BoxOf(middle.Sub(extent), middle.Add(extent))) {
		f := r.original.triangle(face)
		facing := f.Normal().Unit()
		if facing.Dot(up) <= 0 {
			continue
		}
		var cut tri.Segment
		ends := 0
		for i, from := range f {
			if before, after := from.Sub(middle).Dot(across), f[(i+1)%3].Sub(middle).Dot(across); (before > 0) != (after > 0) {
				cut[ends], ends = from.Lerp(f[(i+1)%3], before/(before-after)), ends+1
			}
		}
		if ends == 0 {
			continue
		}
		for _, p := range [3]geom.Vec3{cut[0], cut[1], cut.Nearest(middle)} {
			aside, h := math.Abs(p.Sub(middle).Dot(wide))/squared(wide), math.Abs(p.Sub(middle).Dot(up))
			if aside > 1 || h > high.Len() {
				continue
			}
			const centring = 1e-3 // among points of one height, the one nearest the middle wins
			score := h - centring*aside*along.Len()
			if agreement := min(fanAgreement(p, facing, t[(k+1)%3], t[(k+2)%3], t[k]), fanAgreement(p, facing, t[k], opposite, t[(k+1)%3])); agreement < leastAgreement {
				score = (agreement - 2) * along.Len()
			}
			if score > best {
				crest, rise, best = p, h, score
			}
		}
	}
	if !math.IsInf(best, -1) {
		return crest, rise
	}
	for reach := along.Len() / 16; reach > 0 && reach <= along.Len(); reach *= 2 {
		if face := r.original.nearest(middle, reach); face >= 0 {
			f := r.original.triangle(face)
			return f.Nearest(middle), math.Sqrt(gap(&f, middle))
		}
	}
	return middle, 0
}

// refineUncovered refines each leaf whose patch cannot be proved to be within reach of the leaves.
func (r *refiner) refineUncovered(coarse *surface, leaves []int32) {
	type fault struct {
		leaf int32
		at   geom.Vec3
	}
	var faults []fault
	for i, id := range leaves {
		for _, face := range r.nodes[id].faces {
			t := r.original.triangle(face)
			coarse.last = int32(i)
			if !r.covers(coarse, t[:], 16+len(leaves)/16) {
				faults = append(faults, fault{id, r.missed})
				break
			}
		}
	}
	for _, f := range faults {
		if r.nodes[f.leaf].children == 0 {
			home, _ := r.home(f.leaf, f.at)
			r.insert(home, f.at)
		}
	}
}

// fanAgreement returns the least cosine between a unit normal and those of the triangles from p to a path.
func fanAgreement(p, normal geom.Vec3, path ...geom.Vec3) float64 {
	least := 1.0
	for i, to := range path[1:] {
		least = min(least, path[i].Sub(p).Cross(to.Sub(p)).Unit().Dot(normal))
	}
	return least
}
