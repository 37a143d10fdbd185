package clash

import (
	"math"
	"slices"
)

// question asks for a point of each body, at one time, that is at least depth inside all its
// halfspaces, the two being at most reach apart along each axis. So a small depth with some reach
// asks for touch, and some depth with no reach asks for overlap.
//
// "No" is certain. "Yes" may rest on points that miss by a little, or near ties would never end.
type question struct{ depth, reach float64 }

type verdict uint8

const (
	empty verdict = iota
	solid
	undecided
)

const (
	branchesPerCell = 48 // linear programs to try before halving the cell is the better bet
	// Halving does not thin out surfaces that share an edge or a corner. A cell with no more than
	// fewSurfaces distinct ones, or as small as the question's own distances, gets branchesAtMost.
	fewSurfaces     = 10
	branchesAtMost  = 4096
	tangentsPerTerm = 16 // rounds of closing in on convex surfaces
)

// decider answers a question in one cell after another, reusing its storage.
type decider struct {
	question
	tiny  float64 // above the rounding of any value
	views [2]view
	half  point

	kept     []*expr   // for prune
	models   []model   // the halfspaces of the conjunction being tried
	tangents []tangent // at least one for each model
	choices  []choice  // its unions, from each of which an operand is still to be taken
	distinct []float64 // a fingerprint of each surface that was looked at, while they are few
	branches int
	work     int

	witness point // after solid
	blame   vec4  // after undecided: the worth of halving each axis
	spread  vec4  // the most that each axis changes any halfspace that was looked at
}

type choice struct {
	expr *expr
	view *view
}

// decide looks for a point in the pruned expressions of both bodies.
func (d *decider) decide(exprs [2]*expr) verdict {
	d.models, d.tangents, d.choices = d.models[:0], d.tangents[:0], d.choices[:0]
	d.branches, d.distinct, d.blame, d.spread = 0, d.distinct[:0], vec4{}, vec4{}
	h := d.views[0].half
	d.half = point{h[0], h[1], h[2], h[3], d.reach, d.reach, d.reach}
	if !d.assume(exprs[0], &d.views[0]) || !d.assume(exprs[1], &d.views[1]) {
		return empty
	}
	return d.explore(simplex{}, 0)
}

// assume adds e to the conjunction, and reports whether that might still hold somewhere.
func (d *decider) assume(e *expr, v *view) bool {
	var m model
	switch e.op {
	case opFalse:
		return false
	case opLater:
		if d.misses(e, v) {
			return e.negated
		}
		if e.bounds != nil && e.negated { // a hole: leave it shut until its turn
			d.choices = append(d.choices, choice{e, v})
			return true
		}
		return d.assume(e.expand(), v)
	case opHalfspace:
		d.model(&m, e, v)
		return d.require(&m, v)
	case opAnd:
		for _, operand := range e.operands {
			if !d.assume(operand, v) {
				return false
			}
		}
	case opOr:
		d.choices = append(d.choices, choice{e, v})
	case opSplit:
		v.flat(&m, e.plane)
		switch low, high := m.span(v.half); {
		case low > -d.depth || e.operands[0] == nowhere:
			return d.assumeSide(e, 1, v)
		case high < d.depth || e.operands[1] == nowhere:
			return d.assumeSide(e, 0, v)
		}
		d.choices = append(d.choices, choice{e, v})
	}
	return true
}

func (d *decider) assumeSide(e *expr, side int, v *view) bool {
	var m model
	if side == 0 {
		v.flat(&m, e.plane)
	} else {
		v.flat(&m, e.plane.Flip())
	}
	return d.require(&m, v) && d.assume(e.operands[side], v)
}

func (d *decider) require(m *model, v *view) bool {
	low, high := m.span(v.half)
	if low > -d.depth || high <= -d.depth {
		return high <= -d.depth
	}
	for i := range d.models {
		n := &d.models[i]
		if math.Abs(m.gradient[0]+n.gradient[0]) < 1e-6 && d.complements(m, n) {
			return false
		}
		if math.Abs(m.value-n.value) <= d.tiny/4 && d.repeats(m, n) {
			return true
		}
	}
	if mark := math.Abs(m.value + m.gradient.dot(vec4{0.37, 0.59, 0.83, 0.21})); len(d.distinct) <= fewSurfaces &&
		!slices.ContainsFunc(d.distinct, func(x float64) bool { return math.Abs(x-mark) <= 1e-12*(1+mark) }) {
		d.distinct = append(d.distinct, mark)
	}
	for i, h := range v.half {
		d.spread[i] = max(d.spread[i], math.Abs(m.gradient[i])*h+m.bend(i, v.half))
	}
	d.tangents = append(d.tangents, tangent{m.value - m.doubt, m.gradient, m.body, len(d.models)})
	d.models = append(d.models, *m)
	return true
}

// complements reports whether two halfspaces lie back to back, with no depth between them. The
// linear programs find that too, but only as far as the doubts allow, and here the doubts are shared.
func (d *decider) complements(m, n *model) bool {
	if m.curved != n.curved || m.body != n.body && (d.reach > 0 || m.swerves || n.swerves) {
		return false
	}
	sum, half := m.quadratic, d.views[m.body].half
	sum.add(&n.quadratic, 1)
	if m.swerves {
		h := d.views[m.body].box.Size().Len()
		half = vec4{h, h, h}
	}
	if m.curved { // a quartic is taken to be the same if it agrees to the second order
		return sum.least(1, half) > -d.tiny && sum.least(-1, half) > -d.tiny
	}
	return sum.least(1, half) > -2*d.depth
}

// repeats reports whether two planes of one body, of equal value at the centre, are the same.
func (d *decider) repeats(m, n *model) bool {
	return m.body == n.body && !m.curved && !n.curved &&
		m.gradient.plus(n.gradient, -1).space().Len()*d.views[m.body].box.Size().Len() <= d.tiny/4
}

// tired counts a branch, and reports whether the cell has had its share.
func (d *decider) tired() bool {
	d.branches++
	if d.branches <= branchesPerCell {
		return false
	}
	return d.branches > branchesAtMost || len(d.distinct) > fewSurfaces && d.spread[greatest(d.spread)] > d.depth+d.reach
}

// bend returns how much of what is not linear in a model is due to an axis.
func (m *model) bend(axis int, half vec4) float64 {
	return m.blame[axis] + math.Abs(m.hessian[axis][axis])*half[axis]*half[axis]
}

// explore tries every way to settle the choices from the given one on.
func (d *decider) explore(lp simplex, next int) verdict {
	if next == len(d.choices) {
		return d.settle(&lp)
	}
	if len(d.tangents) > 0 && d.refuted(&lp) {
		return empty
	}
	e, v := d.choices[next].expr, d.choices[next].view
	if e.op == opLater {
		if d.tired() {
			return d.crowded(v)
		}
		if !d.assume(e.expand(), v) {
			return empty
		}
		return d.explore(lp, next+1)
	}
	models, tangents, choices := len(d.models), len(d.tangents), len(d.choices)
	if e.op == opOr && len(e.operands) <= fewSurfaces { // one that already holds leaves nothing to choose
		for _, operand := range e.operands {
			if operand.op == opHalfspace && d.assume(operand, v) && len(d.models) == models {
				return d.explore(lp, next+1)
			}
			d.models, d.tangents = d.models[:models], d.tangents[:tangents]
		}
	}
	for i, operand := range e.operands {
		if e.op == opSplit && d.assumeSide(e, i, v) || e.op == opOr && d.assume(operand, v) {
			if d.tired() {
				return d.crowded(v)
			}
			if verdict := d.explore(lp, next+1); verdict != empty {
				return verdict
			}
		}
		d.models, d.tangents, d.choices = d.models[:models], d.tangents[:tangents], d.choices[:choices]
	}
	return empty
}

// crowded gives up on a cell with too many conjunctions. The axis that moves its surfaces most is
// to blame, so time is not divided for faces that slide in their own planes.
func (d *decider) crowded(v *view) verdict {
	d.blame = d.spread.plus(v.half, 1.0/64)
	return undecided
}
