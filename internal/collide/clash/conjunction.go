package clash

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// solveConjunction decides a conjunction that has no disjunctions left. Convex surfaces are
// approached by tangents (Kelley's cutting planes). If it stays undecided, the axes are scored.
func (d *decider) solveConjunction(lp *simplex) verdict {
	if len(d.tangents) == 0 {
		d.witness = d.nearestStep()
		return feasible
	}
	for range cuttingRounds {
		if d.provesInfeasible(lp) {
			return infeasible
		}
		if d.satisfies(&lp.z) {
			d.witness = d.centered(lp.z)
			return feasible
		}
		if cut := d.limitStep(lp); !d.addTangents(&lp.z) && !cut {
			break
		}
	}
	d.splitScore = d.scoreCombination(lp)
	if d.splitScore[argMax(d.splitScore)] < d.depth/16+d.slack/4 {
		d.splitScore = d.scoreEach(lp)
	}
	if d.splitScore[argMax(d.splitScore)] < d.epsilon {
		d.splitScore = d.variation // the program failed by rounding, which a smaller cell cures
	}
	d.scoreStep(d.splitScore.space())
	return undecided
}

// scoreCombination returns what keeps the weighted mean of the halfspaces from being linear, if the mean
// is close to a certificate. For a ball that leaves its socket that is time alone.
func (d *decider) scoreCombination(lp *simplex) (score vec4) {
	var sum taylorModel
	level := 0.0
	for i, index := range lp.active {
		if index >= 0 && d.tangents[index].body == theStep {
			level += lp.multipliers[i] * (d.stepAt(&lp.z).Len() - d.gap)
		} else if index >= 0 {
			m := &d.models[d.tangents[index].model]
			value, _ := m.at(lp.z.on(m.body))
			level += lp.multipliers[i] * (value + m.errorBound)
			sum.add(&m.quadratic, lp.multipliers[i])
			sum.splitScore = sum.splitScore.plus(m.splitScore, lp.multipliers[i])
		}
	}
	if level <= -d.depth {
		return vec4{}
	}
	half := d.views[1].half
	for axis, h := range half {
		score[axis] = sum.splitScore[axis] + sum.hessian[axis].abs().dot(half)*h
	}
	score[3] *= 1.5 // a surface has two dimensions to be halved, and time only one
	return score
}

// scoreEach returns what keeps the single halfspaces from being linear, above all those in the way.
func (d *decider) scoreEach(lp *simplex) (score vec4) {
	for i := range d.models {
		m := &d.models[i]
		weight := 1.0 / 64
		if value, _ := m.at(lp.z.on(m.body)); value+m.errorBound > -d.depth || d.isActive(lp, i) {
			weight = 1
		}
		for axis := range score {
			score[axis] = max(score[axis], weight*m.nonlinearity(axis, d.views[m.body].half))
		}
	}
	return score
}

func (d *decider) isActive(lp *simplex, model int) bool {
	for i, t := range lp.active {
		if t >= 0 && d.tangents[t].model == model && lp.multipliers[i] > tolerance.Negligible {
			return true
		}
	}
	return false
}

// addTangents cuts z off from the convex surfaces that it is outside, and reports whether it did.
func (d *decider) addTangents(z *point) (added bool) {
	for i := range d.models {
		m := &d.models[i]
		delta := z.on(d.models[i].body)
		if value, gradient := m.at(delta); m.convex && value-m.errorBound > max(-d.depth, z[objective]+d.epsilon) {
			d.tangents = append(d.tangents, tangent{value - m.errorBound - gradient.dot(delta), gradient, m.body, i})
			added = true
		}
	}
	return added
}

// provesInfeasible solves the program, and reports whether its multipliers are a certificate in the
// sense of Farkas's lemma: the halfspaces' mean under them is above -depth throughout the cell.
func (d *decider) provesInfeasible(lp *simplex) bool {
	d.work++
	lp.solve(d.tangents, &d.half, d.epsilon/16)
	if lp.z[objective] <= -d.depth {
		return false
	}
	return d.dualBound(lp, false) > -d.depth || d.dualBound(lp, true) > -d.depth
}

// dualBound bounds that mean from below. The mean is formed before it is bounded, so that the curvature
// of a pin cancels that of its hole. With asTangents, a convex surface stands as its tangent, which is below it.
func (d *decider) dualBound(lp *simplex, asTangents bool) float64 {
	var parts [3]quadratic
	total := 0.0
	for i, index := range lp.active {
		if index < 0 {
			continue
		}
		t := &d.tangents[index]
		weight := lp.multipliers[i]
		total += weight
		if t.body != theStep && d.models[t.model].curved && (!d.models[t.model].convex || !asTangents) {
			m := &d.models[t.model]
			parts[t.body].add(&m.quadratic, weight)
			parts[t.body].value -= weight * m.errorBound
		} else {
			parts[t.body].value += weight * t.value
			parts[t.body].gradient = parts[t.body].gradient.plus(t.gradient, weight)
		}
	}
	// The second body's part is one in the first body's point, one in the step, and their mixed terms.
	stepHalf, mixed := d.half.on(theStep), 0.0
	for axis := range 3 {
		mixed += stepHalf[axis] * parts[1].hessian[axis].abs().dot(d.views[0].half)
	}
	parts[0].add(&parts[1], 1)
	parts[theStep].add(&parts[1], 1)
	return (parts[0].lowerBound(1, d.views[0].half) + parts[theStep].lowerBound(1, stepHalf) - parts[1].value - mixed) / total
}

// satisfies reports whether z answers the query, nearly enough. The linear parts must leave it some
// depth, which a halfspace and its complement never do, however small the cell.
func (d *decider) satisfies(z *point) bool {
	for i := range d.models {
		m := &d.models[i]
		delta := z.on(m.body)
		value, gradient := m.at(delta)
		allowance := d.slack * min(1, gradient.space().Len())
		if !(m.value+m.gradient.dot(delta) <= -d.depth/2 && value+m.errorBound <= allowance-d.depth/2) {
			return false
		}
	}
	return d.stepAt(z).Len() <= d.gap+d.slack
}

// centered moves a witness from a corner of a flat patch of contact toward its middle.
func (d *decider) centered(z point) point {
	for _, axis := range [...]int{0, 1, 2, 0, 1, 2} {
		free := geom.Interval{Min: -d.half[axis] - z[axis], Max: d.half[axis] - z[axis]}
		for i := range d.tangents {
			t := &d.tangents[i]
			room := max(0, -d.depth-t.value-t.gradient.dot(z.on(t.body)))
			if slope := t.gradient[axis]; slope > 0 {
				free.Max = min(free.Max, room/slope)
			} else if slope < 0 {
				free.Min = max(free.Min, room/slope)
			}
		}
		moved := z
		moved[axis] += (free.Min + free.Max) / 2
		if d.satisfies(&moved) {
			z = moved
		}
	}
	return z
}
