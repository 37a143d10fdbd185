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
	box      geom.Box
	from, to float64
	exprs    [2]expr
	serial   int
}

// halves splits a cell across an axis; 3 is time. ok is false if rounding leaves nothing to split.
func (c cell) halves(axis int) (low, high cell, ok bool) {
	low, high = c, c
	if axis == 3 {
		middle := (c.from + c.to) / 2
		low.to, high.from = middle, middle
		return low, high, c.from < middle && middle < c.to
	}
	middle := c.box.Center().At(axis)
	low.box.Max, high.box.Min = c.box.Max.With(axis, middle), c.box.Min.With(axis, middle)
	return low, high, c.box.Min.At(axis) < middle && middle < c.box.Max.At(axis)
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
}

// earliest finds the first feasible point between two times, by branch and bound.
// Once a point is found, all later times are left out, and the earlier half of what remains is
// searched first. The search ends when everything before the point is proved infeasible.
func (p *pair) earliest(ctx context.Context, q query, from, to float64) (result, error) {
	d := &p.decider
	d.query = q
	d.work = 0
	root := p.swept[0].Intersect(p.swept[1].Grow(q.gap + p.epsilon)).Intersect(p.domain)
	if root.IsEmpty() {
		return result{}, nil
	}
	budget := p.budget
	if q.gap > 0 {
		budget *= 3 // unlike overlap, touch is not asked again more loosely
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
	push(cell{box: root.Grow(p.epsilon), from: from, to: to, exprs: p.exprs})
	for len(queue) > 0 && queue[0].from <= to {
		c := *queue.Pop(before)
		c.to = min(c.to, to)
		if err := ctx.Err(); err != nil {
			return result{}, err
		}
		if found.verdict == feasible && to-c.from > p.resolution {
			if c.from >= halfway || halfway >= to {
				halfway = (c.from + to) / 2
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
			return result{undecided, c.from, found.point}, nil
		}
		verdict := p.examine(&c)
		var axis int
		if verdict == undecided {
			axis = argMax(d.splitScore)
			if _, _, ok := c.halves(axis); !ok || d.splitScore[axis] < p.epsilon/64 {
				if q.gap == 0 {
					continue // too small to hold the depth
				}
				verdict = feasible
				d.witness = point{3: -d.half[3]}
			}
		}
		if verdict == feasible {
			time := min(c.to, max(c.from, (c.from+c.to)/2+d.witness[3]/p.speed))
			to = time - p.resolution
			between := d.witness.on(0).plus(d.witness.on(1), 1).space().Scale(0.5)
			found = result{feasible, max(from, to), p.place(c.box.Center().Add(between), time)}
			c.to = to
			halfway = from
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
	for body, gap := range [2]float64{0, d.gap} {
		v := &d.views[body]
		v.set(p.motions[body], c, p.speed, gap)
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
	return d.decide(c.exprs)
}

func argMax(v vec4) (axis int) {
	for i, x := range v {
		if x > v[axis] {
			axis = i
		}
	}
	return axis
}
