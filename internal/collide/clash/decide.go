package clash

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// query asks for a point of each body, at one time, that is at least depth inside all its
// halfspaces, the two being at most gap apart. So a small depth with some gap asks for touch, and
// some depth with no gap asks for overlap.
//
// "No" is certain. "Yes" may rest on points that miss by slack, or near ties would never end.
type query struct {
	depth, gap, slack float64
	// If shrink is 0, the earliest answer is wanted. Otherwise it is the nearest: after each, the search
	// goes on for one that is nearer by this share.
	shrink float64
}

// tighten asks for points that are nearer than those found at a distance.
func (q *query) tighten(distance float64) {
	q.gap = distance * (1 - q.shrink)
	q.slack = distance * q.shrink / 8
}

type verdict uint8

const (
	infeasible verdict = iota
	feasible
	undecided
)

const (
	branchesPerCell = 48 // linear programs to try before halving the cell is the better bet
	// Halving does not thin out surfaces that share an edge or a corner. A cell with no more than
	// fewSurfaces distinct ones, or as small as the query's own distances, gets maxBranches.
	fewSurfaces   = 10
	maxBranches   = 4096
	cuttingRounds = 16 // rounds of adding tangents to convex surfaces
)

// decider answers a query in one cell after another, reusing its storage.
type decider struct {
	query
	epsilon float64 // above the rounding of any value
	views   [2]view
	half    point
	step    geom.Box // holds the step from the first body's point to the second's

	pruned       expr          // scratch space for classify
	models       []taylorModel // the halfspaces of the conjunction being tried
	tangents     []tangent     // at least one for each model
	disjunctions []disjunction // its unions, from each of which an operand is still to be taken
	distinct     []float64     // a fingerprint of each surface that was looked at, while they are few
	branches     int
	work         int

	witness    point     // after feasible
	splitScore vec4      // after undecided: the gain expected from halving each axis
	stepScore  geom.Vec3 // the same for the axes of the step
	variation  vec4      // the most that each axis changes any halfspace that was looked at
}

// disjunction is a union, a bspNode or a hole that is still to be branched on.
type disjunction struct {
	expr expr
	view *view
}

// decide looks for a point in the pruned expressions of both bodies.
func (d *decider) decide(exprs [2]expr, step geom.Box) verdict {
	d.step = step
	d.stepScore = geom.Vec3{}
	d.models, d.tangents, d.disjunctions = d.models[:0], d.tangents[:0], d.disjunctions[:0]
	d.branches = 0
	d.distinct = d.distinct[:0]
	d.splitScore = vec4{}
	d.variation = vec4{}
	h, s := d.views[0].half, step.Size().Scale(0.5)
	d.half = point{h[0], h[1], h[2], h[3], s.X, s.Y, s.Z}
	if !d.assume(exprs[0], &d.views[0]) || !d.assume(exprs[1], &d.views[1]) {
		return infeasible
	}
	return d.branch(simplex{}, 0)
}

// assume adds e to the conjunction, and reports whether that might still hold somewhere.
func (d *decider) assume(e expr, v *view) bool {
	switch e[0].Op {
	case prune.And:
		for operand := range e.Operands() {
			if !d.assume(operand, v) {
				return false
			}
		}
		return true
	case prune.Or:
		d.disjunctions = append(d.disjunctions, disjunction{e, v})
		return !isNowhere(e)
	}
	switch l := e[0].Index; l.kind {
	case lazyNode:
		if d.misses(l, v) {
			return l.negated
		}
		if l.bounds == nil || !l.negated { // a hole is expanded only when the search branches on it
			return d.assume(l.expand(), v)
		}
	case halfspace:
		var m taylorModel
		d.halfspaceModel(&m, l, v)
		return d.require(&m, v)
	case bspNode:
		switch low, high := v.planeInterval(l.plane); {
		case low > -d.depth || isNowhere(l.sides[0]):
			return d.assumeSide(l, 1, v)
		case high < d.depth || isNowhere(l.sides[1]):
			return d.assumeSide(l, 0, v)
		}
	}
	d.disjunctions = append(d.disjunctions, disjunction{e, v})
	return true
}

// assumeSide is assume for one side of a bspNode.
func (d *decider) assumeSide(l *literal, side int, v *view) bool {
	var m taylorModel
	if side == 0 {
		v.planeModel(&m, l.plane)
	} else {
		v.planeModel(&m, l.plane.Flip())
	}
	return d.require(&m, v) && d.assume(l.sides[side], v)
}

// require is assume for the model of a halfspace.
func (d *decider) require(m *taylorModel, v *view) bool {
	low, high := m.interval(v.half)
	if low > -d.depth || high <= -d.depth {
		return high <= -d.depth
	}
	for i := range d.models {
		n := &d.models[i]
		if math.Abs(m.gradient[0]+n.gradient[0]) < tolerance.Typed && d.complements(m, n) {
			return false
		}
		if math.Abs(m.value-n.value) <= d.epsilon/4 && d.repeats(m, n) {
			return true
		}
	}
	mark := math.Abs(m.value + m.gradient.dot(vec4{0.37, 0.59, 0.83, 0.21})) // at a point in general position
	if len(d.distinct) <= fewSurfaces && !slices.ContainsFunc(d.distinct, func(x float64) bool { return math.Abs(x-mark) <= tolerance.Strict*(1+mark) }) {
		d.distinct = append(d.distinct, mark)
	}
	for i, h := range v.half {
		d.variation[i] = max(d.variation[i], math.Abs(m.gradient[i])*h+m.nonlinearity(i, v.half))
	}
	d.tangents = append(d.tangents, tangent{m.value - m.errorBound, m.gradient, m.body, len(d.models)})
	d.models = append(d.models, *m)
	return true
}

// complements reports whether two halfspaces lie back to back, with no depth between them. The
// linear programs find that too, but only as far as the error bounds allow, and here the errors cancel.
func (d *decider) complements(m, n *taylorModel) bool {
	if m.curved != n.curved || m.body != n.body && (d.step != geom.Box{} || m.spins || n.spins) {
		return false
	}
	sum := m.quadratic
	half := d.views[m.body].half
	sum.add(&n.quadratic, 1)
	if m.spins {
		h := d.views[m.body].box.Size().Len()
		half = vec4{h, h, h}
	}
	if m.curved { // a quartic is taken to be the same if it agrees to the second order
		return sum.lowerBound(1, half) > -d.epsilon && sum.lowerBound(-1, half) > -d.epsilon
	}
	return sum.lowerBound(1, half) > -2*d.depth
}

// repeats reports whether two planes of one body, of equal value at the centre, are the same.
func (d *decider) repeats(m, n *taylorModel) bool {
	return m.body == n.body && !m.curved && !n.curved &&
		m.gradient.plus(n.gradient, -1).space().Len()*d.views[m.body].box.Size().Len() <= d.epsilon/4
}

// overBudget counts a branch, and reports whether the cell has used up its budget.
func (d *decider) overBudget() bool {
	d.branches++
	if d.branches <= branchesPerCell {
		return false
	}
	return d.branches > maxBranches || len(d.distinct) > fewSurfaces && d.variation[argMax(d.variation)] > d.depth+4*d.slack
}

// nonlinearity returns how much of what is not linear in a model is due to an axis.
func (m *taylorModel) nonlinearity(axis int, half vec4) float64 {
	return m.splitScore[axis] + math.Abs(m.hessian[axis][axis])*half[axis]*half[axis]
}

// branch tries each alternative of the disjunctions from next on, depth first. The linear program of
// the halfspaces taken so far cuts off a subtree that is infeasible.
func (d *decider) branch(lp simplex, next int) verdict {
	if next == len(d.disjunctions) {
		return d.solveConjunction(&lp)
	}
	if len(d.tangents) > 0 && d.provesInfeasible(&lp) {
		return infeasible
	}
	e, v := d.disjunctions[next].expr, d.disjunctions[next].view
	l := e[0].Index
	if l != nil && l.kind == lazyNode {
		if d.overBudget() {
			return d.giveUp(v)
		}
		if !d.assume(l.expand(), v) {
			return infeasible
		}
		return d.branch(lp, next+1)
	}
	if l == nil && d.implied(e, v) {
		return d.branch(lp, next+1)
	}
	models, tangents, disjunctions := len(d.models), len(d.tangents), len(d.disjunctions)
	// The alternatives are the two sides of a bspNode, or the operands of a union.
	for side, rest := 0, e[1:]; l != nil && side < 2 || len(rest) > 0; side++ {
		var possible bool
		if l != nil {
			possible = d.assumeSide(l, side, v)
		} else {
			possible = d.assume(rest[:rest[0].Size], v)
			rest = rest[rest[0].Size:]
		}
		if possible {
			if d.overBudget() {
				return d.giveUp(v)
			}
			if verdict := d.branch(lp, next+1); verdict != infeasible {
				return verdict
			}
		}
		d.models, d.tangents, d.disjunctions = d.models[:models], d.tangents[:tangents], d.disjunctions[:disjunctions]
	}
	return infeasible
}

// implied reports whether a small union has a halfspace that holds already, which leaves nothing to branch on.
func (d *decider) implied(union expr, v *view) bool {
	operands := 0
	for range union.Operands() {
		operands++
		if operands > fewSurfaces {
			return false
		}
	}
	models, tangents := len(d.models), len(d.tangents)
	for operand := range union.Operands() {
		if l := operand[0].Index; l != nil && l.kind == halfspace && d.assume(operand, v) && len(d.models) == models {
			return true
		}
		d.models, d.tangents = d.models[:models], d.tangents[:tangents]
	}
	return false
}

// giveUp leaves a cell with too many conjunctions undecided. The axis that moves its surfaces most
// scores highest, so time is not divided for faces that slide in their own planes.
func (d *decider) giveUp(v *view) verdict {
	d.splitScore = d.variation.plus(v.half, 1.0/64)
	d.scoreStep(d.splitScore.space())
	return undecided
}
