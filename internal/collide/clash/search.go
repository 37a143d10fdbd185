package clash

import (
	"container/heap"
	"context"

	"github.com/hewn3d/hewn/geom"
)

// cell is a node of the bintree, with the expressions as pruned to its parent.
type cell struct {
	box      geom.Box
	from, to float64
	exprs    [2]*expr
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

// agenda is a heap of cells: the earliest first, and among those the newest, which is depth first.
type agenda []*cell

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(c any)   { *a = append(*a, c.(*cell)) }

func (a agenda) Less(i, j int) bool {
	return a[i].from < a[j].from || a[i].from == a[j].from && a[i].serial > a[j].serial
}

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}

// finding is the answer to a question over a span of time.
type finding struct {
	verdict verdict
	// time is never later than the first at which the answer is yes. If the verdict is solid, it is
	// within the resolution of that, and point is where.
	time  float64
	point geom.Vec3
}

// earliest finds the first solid cell between two times. Once a point is found, all later times are
// left out, and the earlier half of what remains is searched first. The search ends when everything
// before the point is proved empty.
func (p *pair) earliest(ctx context.Context, q question, from, to float64) (finding, error) {
	d := &p.decider
	d.question, d.work = q, 0
	root := p.swept[0].Intersect(p.swept[1].Grow(q.reach + p.tiny)).Intersect(p.arena)
	if root.IsEmpty() {
		return finding{}, nil
	}
	patience := p.patience
	if q.reach > 0 {
		patience *= 3 // unlike overlap, touch is not asked again more loosely
	}
	var found finding
	var cells agenda
	serial, halfway := 0, from
	push := func(c cell) {
		serial++
		c.serial = serial
		heap.Push(&cells, &c)
	}
	push(cell{box: root.Grow(p.tiny), from: from, to: to, exprs: p.exprs})
	for len(cells) > 0 && cells[0].from <= to {
		c := *heap.Pop(&cells).(*cell)
		c.to = min(c.to, to)
		if err := ctx.Err(); err != nil {
			return finding{}, err
		}
		if found.verdict == solid && to-c.from > p.resolution {
			if c.from >= halfway || halfway >= to {
				halfway = (c.from + to) / 2
			}
			if rest := c; c.to > halfway {
				rest.from, c.to = halfway, halfway
				push(rest)
			}
		}
		p.cells++
		d.work++
		if d.work > patience {
			if found.verdict == empty {
				found.point = p.place(c.box.Center(), c.from)
			}
			return finding{undecided, c.from, found.point}, nil
		}
		verdict, axis := p.examine(&c), 0
		if verdict == undecided {
			axis = greatest(d.blame)
			if _, _, ok := c.halves(axis); !ok || d.blame[axis] < p.tiny/64 {
				if q.reach == 0 {
					continue // too small to hold the depth
				}
				verdict, d.witness = solid, point{3: -d.half[3]}
			}
		}
		if verdict == solid {
			time := min(c.to, max(c.from, (c.from+c.to)/2+d.witness[3]/p.speed))
			to = time - p.resolution
			between := d.witness.on(0).plus(d.witness.on(1), 1).space().Scale(0.5)
			found = finding{solid, max(from, to), p.place(c.box.Center().Add(between), time)}
			c.to, halfway = to, from
		}
		if verdict == solid && c.from <= c.to {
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
	for body, reach := range [2]float64{0, d.reach} {
		v := &d.views[body]
		v.look(p.motions[body], c, p.speed, reach)
		c.exprs[body] = d.prune(c.exprs[body], v)
		if c.exprs[body] == nowhere {
			return empty
		}
	}
	return d.decide(c.exprs)
}

func greatest(v vec4) (axis int) {
	for i, x := range v {
		if x > v[axis] {
			axis = i
		}
	}
	return axis
}
