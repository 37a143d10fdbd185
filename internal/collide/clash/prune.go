package clash

import "slices"

// prune returns e with everything removed that has one value throughout the cell.
func (d *decider) prune(e *expr, v *view) *expr {
	switch e.op {
	case opLater:
		switch {
		case d.misses(e, v):
			return constant(e.negated)
		case e.bounds != nil && e.bounds.Size().MaxAbs() < v.box.Size().MaxAbs()/8:
			return e // a speck in this cell: not worth opening yet
		}
		return d.prune(e.expand(), v)
	case opHalfspace:
		var m model
		d.model(&m, e, v)
		if low, high := m.span(v.half); low > -d.depth || high <= -d.depth {
			return constant(high <= -d.depth)
		}
	case opSplit:
		var m model
		v.flat(&m, e.plane)
		if low, high := m.span(v.half); high <= -d.depth {
			return d.prune(e.operands[0], v)
		} else if low >= d.depth {
			return d.prune(e.operands[1], v)
		}
		var seen [2]bool
		d.leaves(e, v, &seen)
		if seen[0] != seen[1] {
			return constant(seen[1])
		}
	case opAnd, opOr:
		return d.pruneOperands(e, v)
	}
	return e
}

// leaves notes whether a cell may reach empty leaves of a BSP tree, and solid ones, until both are seen.
func (d *decider) leaves(e *expr, v *view, seen *[2]bool) {
	switch e.op {
	case opFalse, opTrue:
		seen[e.op] = true
	case opLater:
		d.leaves(e.expand(), v, seen)
	default:
		var m model
		v.flat(&m, e.plane)
		low, high := m.span(v.half)
		if low <= 0 {
			d.leaves(e.operands[0], v, seen)
		}
		if high >= 0 && (!seen[0] || !seen[1]) {
			d.leaves(e.operands[1], v, seen)
		}
	}
}

// pruneOperands applies the four rules: full absorbs a union and drops out of an intersection, and
// empty does the reverse.
func (d *decider) pruneOperands(e *expr, v *view) *expr {
	absorbing, neutral := constant(e.op == opOr), constant(e.op == opAnd)
	start := len(d.kept)
	defer func() { d.kept = d.kept[:start] }()
	for _, operand := range e.operands {
		operand = d.prune(operand, v)
		switch operand {
		case absorbing:
			return absorbing
		case neutral:
		default:
			d.kept = append(d.kept, operand)
		}
	}
	switch kept := d.kept[start:]; {
	case len(kept) == 0:
		return neutral
	case len(kept) == 1:
		return kept[0]
	case slices.Equal(kept, e.operands):
		return e
	default:
		return &expr{op: e.op, operands: slices.Clone(kept)}
	}
}

// misses reports whether the cell is clear of the bounds of an opLater.
func (d *decider) misses(e *expr, v *view) bool {
	if e.bounds == nil {
		return false
	}
	if e.negated { // wearing the complement away widens the hole
		return !e.bounds.Overlaps(v.box.Grow(d.depth))
	}
	return !e.bounds.Overlaps(v.box.Grow(d.tiny))
}

func (d *decider) model(m *model, e *expr, v *view) {
	if e.curve != nil {
		v.bent(m, e.curve, e.negated)
		return
	}
	v.flat(m, e.plane)
	if e.sheet {
		m.value -= d.depth + d.tiny
	}
}
