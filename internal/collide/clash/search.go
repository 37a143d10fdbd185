package clash

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/solid/primitive"
)

// cell is a node of the bintree, with the expressions as pruned to its parent.
type cell struct {
	box, step geom.Box
	from, to  float64
	exprs     [2]expr
	serial    int
}

// halves splits a cell across an axis; 3 is time, and 4 to 6 are the step's. ok is false if rounding leaves nothing to split.
func (c cell) halves(axis int) (low, high cell, ok bool) {
	low, high = c, c
	if axis == 3 {
		middle := (c.from + c.to) / 2
		low.to, high.from = middle, middle
		return low, high, c.from < middle && middle < c.to
	}
	if axis > 3 {
		low.step, high.step, ok = halve(c.step, axis-4)
		if c.step.Center().At(axis-4) < 0 { // the shorter steps first
			return high, low, ok
		}
		return low, high, ok
	}
	low.box, high.box, ok = halve(c.box, axis)
	return low, high, ok
}

func halve(box geom.Box, axis int) (low, high geom.Box, ok bool) {
	middle := box.Center().At(axis)
	both := parts(box, axis, middle)
	return both[0], both[1], box.Min.At(axis) < middle && middle < box.Max.At(axis)
}

// before orders the queue: the earliest cell first, and among those the newest, which is depth first.
func before(a, b *cell) bool { return a.from < b.from || a.from == b.from && a.serial > b.serial }

// result is the answer to a query over a span of time.
type result struct {
	verdict verdict
	// time is never later than the first at which the answer is yes. If the verdict is feasible, it is
	// within the resolution of that, and point is where.
	time  float64
	point geom.Vec3
	// distance is that between the two bodies' points. After a query that shrinks, time is theirs.
	distance float64
	// witnessed tells that points were found, even if the budget ran out before the best were.
	witnessed bool
}

func witnessed(time float64, point geom.Vec3, distance float64) result {
	return result{feasible, time, point, distance, true}
}

// abandon marks the result of a search whose budget ran out when it had cleared all before a time.
func (r *result) abandon(q query, cleared float64) {
	r.verdict = undecided
	if q.shrink == 0 || !r.witnessed {
		r.time = cleared
	}
}

// offCenter is about a half. A time of contact is often a round number, and a span that ends on it is slow to decide.
const offCenter = 0.4817

// searchCells finds the first feasible point between two times, by branch and bound.
// Once a point is found, all later times are left out, and the earlier half of what remains is
// searched first. The search ends when everything before the point is proved infeasible.
func (p *pair) searchCells(ctx context.Context, q query, from, to float64, budget int) (result, error) {
	d := &p.decider
	d.query = q
	d.work = 0
	root := p.swept[0].Intersect(p.swept[1].Grow(q.gap + p.epsilon)).Intersect(p.domain)
	if root.IsEmpty() {
		return result{}, nil
	}
	var found result
	var queue container.HeapFunc[*cell]
	serial := 0
	halfway := from
	push := func(c cell) {
		serial++
		c.serial = serial
		queue.Push(&c, before)
	}
	push(cell{box: root.Grow(p.epsilon), step: geom.Box{}.Grow(q.gap), from: from, to: to, exprs: p.exprs})
	for len(queue) > 0 && queue[0].from <= to && (q.shrink == 0 || d.gap >= p.rounding) {
		c := *queue.Pop(before)
		c.to = min(c.to, to)
		if err := ctx.Err(); err != nil {
			return result{}, err
		}
		if q.shrink == 0 && found.verdict == feasible && to-c.from > p.resolution {
			if c.from >= halfway || halfway >= to {
				halfway = c.from + (to-c.from)*offCenter
			}
			if c.to > halfway {
				rest := c
				rest.from, c.to = halfway, halfway
				push(rest)
			}
		}
		p.cells++
		d.work++
		if d.work > budget {
			if found.verdict == infeasible {
				found.point = p.place(c.box.Center(), c.from)
			}
			found.abandon(q, c.from)
			return found, nil
		}
		verdict := p.examine(&c)
		var axis int
		if verdict == undecided {
			axis = argMax(d.splitScore)
			score := d.splitScore[axis]
			if d.stepScore.MaxAbs() > score {
				axis, score = 4+d.stepScore.MajorAxis(), d.stepScore.MaxAbs()
			}
			if _, _, ok := c.halves(axis); !ok || score < p.epsilon/64 {
				if q.gap == 0 {
					continue // too small to hold the depth
				}
				verdict = feasible
				d.witness = d.nearestStep()
			}
		}
		if verdict == feasible {
			time := min(c.to, max(c.from, (c.from+c.to)/2+d.witness[3]/p.speed))
			step := d.stepAt(&d.witness)
			between := c.box.Center().Add(d.witness.on(0).space()).Add(step.Scale(0.5))
			missed := 3 * d.slack // by both points, where each is at an edge
			found = witnessed(time, p.place(between, time), step.Len()+missed)
			if q.shrink == 0 {
				to = time - p.resolution
				found.time = max(from, to)
				c.to = to
				halfway = from
			} else {
				d.tighten(found.distance)
			}
		}
		if verdict == feasible && c.from <= c.to {
			push(c)
		} else if verdict == undecided {
			low, high, _ := c.halves(axis)
			push(high)
			push(low)
		}
	}
	return found, nil
}

// examine prunes a cell's expressions and decides it.
func (p *pair) examine(c *cell) verdict {
	d := &p.decider
	c.step = c.step.Intersect(geom.Box{}.Grow(d.gap))
	if c.step.IsEmpty() || c.step.Nearest(geom.Vec3{}).Len() > d.gap {
		return infeasible
	}
	for body, box := range [2]geom.Box{c.box, {Min: c.box.Min.Add(c.step.Min), Max: c.box.Max.Add(c.step.Max)}} {
		v := &d.views[body]
		v.set(p.motions[body], c, box, p.speed)
		var cover primitive.Cover
		d.pruned, cover = d.classify(d.pruned[:0], c.exprs[body], v)
		switch {
		case cover == primitive.Empty:
			return infeasible
		case cover == primitive.Full:
			c.exprs[body] = everywhere
		case !slices.Equal(d.pruned, c.exprs[body]):
			c.exprs[body] = slices.Clone(d.pruned)
		}
	}
	if d.gap <= p.rounding {
		return d.decide(c.exprs, c.step)
	}
	dilated := p.decideDilated(c)
	if dilated == infeasible {
		return infeasible
	}
	score := d.splitScore
	verdict := d.decide(c.exprs, c.step)
	if dilated == undecided {
		d.splitScore, d.stepScore = score, geom.Vec3{}
	}
	return verdict
}

// decideDilated asks, with no step, whether the first body meets the second with its halfspaces moved out
// by the gap. That is so wherever they are within the gap, and at edges even beyond. But it keeps a pin
// concentric with its hole, whose curvatures then cancel.
func (p *pair) decideDilated(c *cell) verdict {
	v := &p.views[1]
	exact := *v
	defer func() { *v = exact }()
	v.set(p.motions[1], c, c.box, p.speed)
	v.dilation = p.gap
	return p.decide(c.exprs, geom.Box{})
}

func argMax(v vec4) (axis int) {
	for i, x := range v {
		if x > v[axis] {
			axis = i
		}
	}
	return axis
}
