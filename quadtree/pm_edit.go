package quadtree

import (
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Insert adds a segment. It fails, and leaves the map as it was, if the segment has no length, leaves
// the tree's bounds, needs too many nodes, or meets another elsewhere than at a common end
// ([ErrCrossing]); [PM.Overlay] cuts segments where they cross. No other segment's labels change.
func (t *PM) Insert(s Segment) error {
	if err := s.check(); err != nil {
		return err
	}
	if !t.square.Contains(s.A) || !t.square.Contains(s.B) {
		return fmt.Errorf("the segment from %v to %v leaves the tree's square, %v to %v", s.A, s.B, t.square.Min, t.square.Max)
	}
	var buffer [8]pmCell
	leaves := t.leavesAlong(buffer[:0], s)
	if id, found := t.conflict(s, leaves); found {
		return fmt.Errorf("%w: %v to %v meets %v to %v", ErrCrossing, s.A, s.B, t.segments[id].A, t.segments[id].B)
	}
	_, err := t.add(s, leaves)
	return err
}

// leavesAlong appends the leaves that s touches.
func (t *PM) leavesAlong(leaves []pmCell, s Segment) []pmCell {
	t.walk(t.root(), s.touches, func(leaf pmCell) bool {
		leaves = append(leaves, leaf)
		return true
	})
	return leaves
}

// conflict finds a segment of the leaves that cannot be in one map with s.
func (t *PM) conflict(s Segment, leaves []pmCell) (id int32, found bool) {
	for _, leaf := range leaves {
		for _, id := range t.nodes[leaf.node].segments {
			if s.conflicts(t.segments[id]) {
				return id, true
			}
		}
	}
	return 0, false
}

// add stores s in the leaves that it touches, and divides them as need be.
func (t *PM) add(s Segment, leaves []pmCell) (id int32, err error) {
	if last := len(t.spareSegments) - 1; last >= 0 {
		id, t.spareSegments = t.spareSegments[last], t.spareSegments[:last]
		t.segments[id] = s
	} else {
		id, t.segments = int32(len(t.segments)), append(t.segments, s)
	}
	for _, leaf := range leaves {
		t.nodes[leaf.node].segments = append(t.nodes[leaf.node].segments, id)
		if !t.divide(leaf) {
			t.remove(id)
			return 0, fmt.Errorf("the segment from %v to %v takes the quadtree past %d nodes; use a smaller depth, or a PM3 or PMR quadtree",
				s.A, s.B, t.options.MaxNodes)
		}
	}
	return id, nil
}

// divide applies the tree's rule to a leaf. It returns false if it runs out of nodes.
func (t *PM) divide(c pmCell) bool {
	ids := t.nodes[c.node].segments
	if int(c.depth) == t.options.Depth || t.allows(c.Rect, ids) {
		return true
	}
	first := int32(len(t.nodes))
	if last := len(t.spareNodes) - 1; last >= 0 {
		first, t.spareNodes = t.spareNodes[last], t.spareNodes[:last]
	} else {
		t.nodes = append(t.nodes, make([]pmNode, 4)...)
		if len(t.nodes) > t.options.MaxNodes {
			t.nodes = t.nodes[:first]
			return false
		}
	}
	t.nodes[c.node] = pmNode{children: first}
	quarters := t.quarters(c)
	for _, quarter := range quarters {
		var buffer [16]int32
		kept := buffer[:0]
		for _, id := range ids {
			if t.segments[id].touches(quarter.Rect) {
				kept = append(kept, id)
			}
		}
		t.nodes[quarter.node].segments = append([]int32(nil), kept...)
	}
	return t.options.Kind == PMR || t.divide(quarters[0]) && t.divide(quarters[1]) && t.divide(quarters[2]) && t.divide(quarters[3])
}

// Delete removes the segment between two points, given in either order, and reports whether there
// was one. Cells that it alone kept apart are merged. No other segment's labels change.
func (t *PM) Delete(a, b geom.Vec2) bool {
	holdsEnd := func(r geom.Rect) bool { return r.Contains(a) }
	return a != b && !t.walk(t.root(), holdsEnd, func(leaf pmCell) bool {
		for _, id := range t.nodes[leaf.node].segments {
			if s := t.segments[id]; s.endsAt(a) && s.endsAt(b) {
				t.remove(id)
				return false
			}
		}
		return true
	})
}

func (t *PM) remove(id int32) {
	t.removeUnder(t.root(), id)
	t.segments[id], t.spareSegments = Segment{}, append(t.spareSegments, id)
}

func (t *PM) removeUnder(c pmCell, id int32) {
	if n := &t.nodes[c.node]; n.children == 0 {
		n.segments = slices.DeleteFunc(n.segments, func(other int32) bool { return other == id })
		return
	}
	for _, quarter := range t.quarters(c) {
		if t.segments[id].touches(quarter.Rect) {
			t.removeUnder(quarter, id)
		}
	}
	if ids, ok := t.merged(c); ok {
		t.release(c.node)
		t.nodes[c.node].segments = ids
	}
}

// merged returns the segments under c, if one leaf may hold them. It looks below the children too,
// because a PM1 cell may be allowed around a vertex although its quarters would not be.
func (t *PM) merged(c pmCell) (ids []int32, ok bool) {
	ok = t.walk(c, pmAnywhere, func(leaf pmCell) bool {
		before := len(ids)
		for _, id := range t.nodes[leaf.node].segments {
			if !slices.Contains(ids[:before], id) {
				ids = append(ids, id)
			}
		}
		return len(ids) == before || t.allows(c.Rect, ids)
	})
	return ids, ok
}

// release makes a node an empty leaf.
func (t *PM) release(node int32) {
	if first := t.nodes[node].children; first != 0 {
		for i := range int32(4) {
			t.release(first + i)
		}
		t.spareNodes = append(t.spareNodes, first)
	}
	t.nodes[node] = pmNode{}
}
