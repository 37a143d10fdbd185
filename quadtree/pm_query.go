package quadtree

import (
	"iter"
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Locate returns the label of the region that holds p, which is 0 outside the map. A point on a
// segment belongs to the region east of it, or north of a level one. The answer is exact, provided
// that the segments around each region agree on its label.
func (t *PM) Locate(p geom.Vec2) int {
	if id, found := t.eastOfPoint(p); found {
		return t.segments[id].rising().Left
	}
	return 0
}

func (t *PM) eastOfPoint(p geom.Vec2) (id int32, found bool) {
	return t.firstEast(p, func(s Segment) bool { return s.side(p) > 0 })
}

// firstEast follows a line eastward from just above p, leaf by leaf, to the first segment that is
// ahead. Segments are given to ahead rising.
func (t *PM) firstEast(p geom.Vec2, ahead func(Segment) bool) (id int32, found bool) {
	if !t.square.Contains(p) {
		return 0, false
	}
	var first Segment
	onLine := func(r geom.Rect) bool { return r.Min.Y <= p.Y && p.Y < r.Max.Y && p.X <= r.Max.X }
	t.walk(t.root(), onLine, func(leaf pmCell) bool {
		for _, candidate := range t.nodes[leaf.node].segments {
			if s := t.segments[candidate].rising(); s.A.Y <= p.Y && p.Y < s.B.Y && ahead(s) && (!found || s.isWestOf(first)) {
				first, id, found = s, candidate, true
			}
		}
		return !found || first.side(geom.V2(leaf.Max.X, p.Y)) >= 0
	})
	return id, found
}

// Nearest returns a segment that is as near to p as any, and its distance. It finds none if the map
// is empty or p is not finite.
func (t *PM) Nearest(p geom.Vec2) (nearest Segment, distance float64, found bool) {
	distance = math.Inf(1)
	var search func(c pmCell)
	search = func(c pmCell) {
		if gap := geom.V2(max(c.Min.X-p.X, p.X-c.Max.X, 0), max(c.Min.Y-p.Y, p.Y-c.Max.Y, 0)); !(gap.Len() < distance) {
			return
		}
		for _, id := range t.nodes[c.node].segments {
			if d := t.segments[id].distance(p); d < distance {
				nearest, distance, found = t.segments[id], d, true
			}
		}
		if t.isLeaf(c) {
			return
		}
		quarters, own := t.quarters(c), 0
		if p.X > quarters[0].Max.X {
			own |= 1
		}
		if p.Y > quarters[0].Max.Y {
			own |= 2
		}
		for i := range quarters {
			search(quarters[own^i])
		}
	}
	search(t.root())
	return nearest, distance, found
}

// Window yields, once each, the segments that share a point with r.
func (t *PM) Window(r geom.Rect) iter.Seq[Segment] {
	r.Min = geom.V2(max(r.Min.X, t.square.Min.X), max(r.Min.Y, t.square.Min.Y))
	r.Max = geom.V2(min(r.Max.X, t.square.Max.X), min(r.Max.Y, t.square.Max.Y))
	return func(yield func(Segment) bool) {
		if r.IsEmpty() {
			return
		}
		seen := map[int32]bool{}
		t.walk(t.root(), r.Overlaps, func(leaf pmCell) bool {
			for _, id := range t.nodes[leaf.node].segments {
				if !seen[id] && t.segments[id].touches(r) {
					seen[id] = true
					if !yield(t.segments[id]) {
						return false
					}
				}
			}
			return true
		})
	}
}

// Segments yields every segment.
func (t *PM) Segments() iter.Seq[Segment] {
	return func(yield func(Segment) bool) {
		for _, s := range t.segments {
			if s.A != s.B && !yield(s) {
				return
			}
		}
	}
}

// PMLeaf describes a leaf of a [PM].
type PMLeaf struct {
	// Rect is the leaf's square.
	Rect geom.Rect
	// Depth is 0 for the root.
	Depth int
	// Segments is the number of segments that touch the leaf.
	Segments int
	// HasVertex says that one of them ends in it.
	HasVertex bool
	// Crowded says that only the limit on depth keeps the leaf from being divided.
	Crowded bool
}

// Leaves yields every leaf, empty ones too, in Z order.
func (t *PM) Leaves() iter.Seq[PMLeaf] {
	return func(yield func(PMLeaf) bool) {
		t.walk(t.root(), pmAnywhere, func(c pmCell) bool {
			ids := t.nodes[c.node].segments
			leaf := PMLeaf{Rect: c.Rect, Depth: int(c.depth), Segments: len(ids)}
			leaf.Crowded = leaf.Depth == t.options.Depth && !t.allows(c.Rect, ids)
			for _, id := range ids {
				leaf.HasVertex = leaf.HasVertex || c.Contains(t.segments[id].A) || c.Contains(t.segments[id].B)
			}
			return yield(leaf)
		})
	}
}

// PMStats is the size of a [PM].
type PMStats struct {
	// Nodes counts all cells, Leaves the undivided ones, and Crowded those that are [PMLeaf.Crowded].
	Nodes, Leaves, Crowded int
	// Depth is that of the deepest leaf.
	Depth int
	// Pieces counts each segment once for every leaf that it touches.
	Pieces int
	// Bytes is the memory in use: 32 for a node, 48 for a segment and 4 for a piece.
	Bytes int
}

// Stats measures the tree.
func (t *PM) Stats() PMStats {
	stats := PMStats{Nodes: len(t.nodes) - 4*len(t.spareNodes)}
	for leaf := range t.Leaves() {
		stats.Leaves++
		stats.Depth = max(stats.Depth, leaf.Depth)
		stats.Pieces += leaf.Segments
		if leaf.Crowded {
			stats.Crowded++
		}
	}
	stats.Bytes = 32*stats.Nodes + 48*t.Len() + 4*stats.Pieces
	return stats
}
