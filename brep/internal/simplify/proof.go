package simplify

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// proof tracks why the original is within reach of the coarse mesh: each of its triangles is covered by
// a few coarse ones, its owners. A collapse proves afresh only what the triangles that it changes owned.
// Distances are always to the original itself, so errors do not add up from one collapse to the next.
type proof struct {
	coverer
	owners [][]int32
	// owned lists at least the original triangles that each coarse one owns.
	owned [][]int32

	// The collapse in hand affects these original triangles, and the owners of affected[i] are to be
	// heirs[ends[i]:ends[i+1]].
	affected, heirs []int32
	ends            []int
	seen            []uint32
	stamp           uint32
	candidates      few
}

func newProof(triangles int, reach float64) proof {
	p := proof{coverer: coverer{reach: reach}, owners: make([][]int32, triangles), owned: make([][]int32, triangles), seen: make([]uint32, triangles)}
	ids := make([]int32, 2*triangles)
	for i := range triangles {
		ids[2*i], ids[2*i+1] = int32(i), int32(i)
		p.owners[i], p.owned[i] = ids[2*i:][:1:1], ids[2*i+1:][:1:1]
	}
	return p
}

// few is a target that is searched in full.
type few struct {
	ids       []int32
	triangles []triangle
}

func (f *few) triangle(i int32) triangle { return f.triangles[i] }

func (f *few) near(p geom.Vec3, reach float64) int32 {
	best, least := int32(-1), reach*reach
	for i := range f.triangles {
		if g := gap(&f.triangles[i], p); g <= least {
			best, least = int32(i), g
		}
	}
	return best
}

// staysNearOriginal proves that the moved triangles are within reach of the original.
func (c *collapser) staysNearOriginal() bool {
	size := 0
	for _, id := range c.move.fan {
		size += len(c.owned[id]) + 1
	}
	// Most collapses that fail do so in the middle of a triangle, so those are all looked at first.
	for _, whole := range [2]bool{false, true} {
		for _, id := range c.move.moved {
			t := c.triangle(id)
			c.original.last = id
			if whole && !c.covers(c.original, t[:], size) || !whole && c.original.near(mean(t[:]), c.reach) < 0 {
				return false
			}
		}
	}
	return true
}

// keepsOriginalNear proves that what the changed triangles owned is still covered.
func (c *collapser) keepsOriginalNear() bool {
	c.stamp++
	if c.stamp == 0 {
		clear(c.seen)
		c.stamp++
	}
	c.affected, c.heirs, c.ends = c.affected[:0], c.heirs[:0], append(c.ends[:0], 0)
	for _, changed := range [2][]int32{c.move.dying, c.move.moved} {
		for _, id := range changed {
			for _, original := range c.owned[id] {
				if c.seen[original] == c.stamp || !slices.Contains(c.owners[original], id) {
					continue
				}
				c.seen[original] = c.stamp
				if !c.findHeirs(original) {
					return false
				}
				c.affected, c.ends = append(c.affected, original), append(c.ends, len(c.heirs))
			}
		}
	}
	return true
}

// findHeirs covers an original triangle with the fan and its other owners.
func (c *collapser) findHeirs(original int32) bool {
	t, paint := c.original.triangle(original), c.original.material(original)
	if len(c.heirs) > 0 { // neighbours in the list mostly have the same heir
		id, limit := c.heirs[len(c.heirs)-1], c.reach*c.reach
		if u := c.triangle(id); c.original.material(id) == paint && gap(&u, t[0]) <= limit && gap(&u, t[1]) <= limit && gap(&u, t[2]) <= limit {
			c.heirs = append(c.heirs, id)
			return true
		}
	}
	f, box := &c.candidates, geom.BoxOf(t[:]...).Grow(c.reach)
	f.ids, f.triangles = f.ids[:0], f.triangles[:0]
	for _, ids := range [2][]int32{c.move.fan, c.owners[original]} {
		for _, id := range ids {
			u := c.triangle(id)
			if c.original.material(id) == paint && !slices.Contains(c.move.dying, id) && !slices.Contains(f.ids, id) && box.Overlaps(geom.BoxOf(u[:]...)) {
				f.ids, f.triangles = append(f.ids, id), append(f.triangles, u)
			}
		}
	}
	if !c.covers(f, t[:], len(f.ids)) {
		return false
	}
	slices.Sort(c.used)
	for _, i := range slices.Compact(c.used) {
		c.heirs = append(c.heirs, f.ids[i])
	}
	return true
}

// recordOwners hands the affected triangles to their heirs.
func (c *collapser) recordOwners() {
	for _, id := range c.move.dying {
		c.owned[id] = nil
	}
	for _, id := range c.move.moved {
		c.owned[id] = c.owned[id][:0]
	}
	for i, original := range c.affected {
		heirs := c.heirs[c.ends[i]:c.ends[i+1]]
		for _, id := range heirs {
			if c.move.changes(id) || !slices.Contains(c.owners[original], id) {
				c.owned[id] = append(c.owned[id], original)
			}
		}
		c.owners[original] = append(c.owners[original][:0], heirs...)
	}
}
