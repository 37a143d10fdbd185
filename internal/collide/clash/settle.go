package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// settle decides a conjunction that has no choices left.
func (d *decider) settle(lp *simplex) verdict {
	if len(d.tangents) == 0 {
		d.witness = point{3: -d.half[3]}
		return solid
	}
	for range tangentsPerTerm {
		if d.refuted(lp) {
			return empty
		}
		if d.holds(&lp.z) {
			d.witness = d.centered(lp.z)
			return solid
		}
		if !d.addTangents(&lp.z) {
			break
		}
	}
	d.blame = d.blameMean(lp)
	if d.blame[greatest(d.blame)] < (d.depth+d.reach)/16 {
		d.blame = d.blameEach(lp)
	}
	if d.blame[greatest(d.blame)] < d.tiny {
		d.blame = d.spread // the program failed by rounding, which a smaller cell cures
	}
	return undecided
}

// blameMean returns what keeps the weighted mean of the halfspaces from being linear, if the mean
// looks like a proof in the making. For a ball that leaves its socket that is time alone.
func (d *decider) blameMean(lp *simplex) (blame vec4) {
	var sum model
	level := 0.0
	for i, index := range lp.tight {
		if index >= 0 {
			m := &d.models[d.tangents[index].model]
			value, _ := m.at(lp.z.on(m.body))
			level += lp.weight[i] * (value + m.doubt)
			sum.add(&m.quadratic, lp.weight[i])
			sum.blame = sum.blame.plus(m.blame, lp.weight[i])
		}
	}
	if level <= -d.depth {
		return vec4{}
	}
	half := d.views[0].half
	for axis, h := range half {
		blame[axis] = sum.blame[axis] + sum.hessian[axis].abs().dot(half)*h
	}
	blame[3] *= 1.5 // a surface has two dimensions to be halved, and time only one
	return blame
}

// blameEach returns what keeps the single halfspaces from being linear, above all those in the way.
func (d *decider) blameEach(lp *simplex) (blame vec4) {
	for i := range d.models {
		m, weight := &d.models[i], 1.0/64
		if value, _ := m.at(lp.z.on(m.body)); value+m.doubt > -d.depth || d.isTight(lp, i) {
			weight = 1
		}
		for axis := range blame {
			blame[axis] = max(blame[axis], weight*m.bend(axis, d.views[m.body].half))
		}
	}
	return blame
}

func (d *decider) isTight(lp *simplex, model int) bool {
	for i, t := range lp.tight {
		if t >= 0 && d.tangents[t].model == model && lp.weight[i] > 1e-9 {
			return true
		}
	}
	return false
}

// addTangents cuts z off from the convex surfaces that it is outside, and reports whether it did.
func (d *decider) addTangents(z *point) (added bool) {
	for i := range d.models {
		m, delta := &d.models[i], z.on(d.models[i].body)
		if value, gradient := m.at(delta); m.convex && value-m.doubt > max(-d.depth, z[height]+d.tiny) {
			d.tangents = append(d.tangents, tangent{value - m.doubt - gradient.dot(delta), gradient, m.body, i})
			added = true
		}
	}
	return added
}

// refuted solves the program, and reports whether the halfspaces' mean under its weights is above
// -depth throughout the cell. The mean is formed before it is bounded, so that the curvature of a
// pin cancels that of its hole. A convex surface may instead stand as its tangent, which is below it.
func (d *decider) refuted(lp *simplex) bool {
	d.work++
	lp.solve(d.tangents, &d.half, d.tiny/16)
	if lp.z[height] <= -d.depth {
		return false
	}
	return d.mean(lp, false) > -d.depth || d.mean(lp, true) > -d.depth
}

func (d *decider) mean(lp *simplex, asTangents bool) float64 {
	var parts [2]quadratic
	total := 0.0
	for i, index := range lp.tight {
		if index < 0 {
			continue
		}
		t, weight := &d.tangents[index], lp.weight[i]
		total += weight
		if m := &d.models[t.model]; m.curved && (!m.convex || !asTangents) {
			parts[t.body].add(&m.quadratic, weight)
			parts[t.body].value -= weight * m.doubt
		} else {
			parts[t.body].value += weight * t.value
			parts[t.body].gradient = parts[t.body].gradient.plus(t.gradient, weight)
		}
	}
	step := 0.0 // the most that the second body's part can change over the reach
	for axis := range 3 {
		step += d.reach * (math.Abs(parts[1].gradient[axis]) + parts[1].hessian[axis].abs().dot(d.views[1].half))
	}
	parts[0].add(&parts[1], 1)
	return (parts[0].least(1, d.views[0].half) - step) / total
}

// holds reports whether z answers the question, nearly enough. The linear parts must leave it some
// depth, which a halfspace and its complement never do, however small the cell.
func (d *decider) holds(z *point) bool {
	for i := range d.models {
		m := &d.models[i]
		delta := z.on(m.body)
		value, gradient := m.at(delta)
		allowance := d.reach / 4 * min(1, gradient.space().Len())
		if !(m.value+m.gradient.dot(delta) <= -d.depth/2 && value+m.doubt <= allowance-d.depth/2) {
			return false
		}
	}
	return true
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
		if d.holds(&moved) {
			z = moved
		}
	}
	return z
}
