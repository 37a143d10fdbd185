package quadtree

import (
	"fmt"
	"slices"
)

// Validate checks that each leaf lists just the segments that touch it, that they meet only at their
// ends, and that cells are divided where the tree's rule asks and nowhere else. It does not look at labels.
func (t *PM) Validate() error {
	var ids []int32
	for id, s := range t.segments {
		if s == (Segment{}) {
			continue
		}
		if !t.square.Contains(s.A) || !t.square.Contains(s.B) {
			return fmt.Errorf("the segment from %v to %v leaves the tree's square", s.A, s.B)
		}
		ids = append(ids, int32(id))
	}
	if stats := t.Stats(); len(ids) != t.Len() || 3*stats.Nodes != 4*stats.Leaves-1 {
		return fmt.Errorf("the tree counts %d segments and %d nodes, but has %d segments and %d leaves", t.Len(), stats.Nodes, len(ids), stats.Leaves)
	}
	return t.validate(t.root(), ids)
}

// validate checks the cell that ids touch. They are in rising order.
func (t *PM) validate(c pmCell, ids []int32) error {
	fault := func(what string) error { return fmt.Errorf("the cell from %v to %v %s", c.Min, c.Max, what) }
	if !t.isLeaf(c) {
		if int(c.depth) >= t.options.Depth || t.allows(c.Rect, ids) {
			return fault("should not be divided")
		}
		for _, quarter := range t.quarters(c) {
			touching := slices.DeleteFunc(slices.Clone(ids), func(id int32) bool { return !t.segments[id].touches(quarter.Rect) })
			if err := t.validate(quarter, touching); err != nil {
				return err
			}
		}
		return nil
	}
	if !slices.Equal(ids, slices.Sorted(slices.Values(t.nodes[c.node].segments))) {
		return fault("does not list the segments that touch it")
	}
	// A PMR leaf can inherit one segment more than the threshold from each level above it.
	if int(c.depth) < t.options.Depth && !t.allows(c.Rect, ids) && (t.options.Kind != PMR || len(ids) > t.options.Threshold+int(c.depth)) {
		return fault("should be divided")
	}
	for i, id := range ids {
		if slices.ContainsFunc(ids[:i], func(other int32) bool { return t.segments[id].conflicts(t.segments[other]) }) {
			return fault("holds segments that cross")
		}
	}
	return nil
}
