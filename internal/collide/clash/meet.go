package clash

import (
	"context"
	"errors"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Meeting tells how two bodies meet.
type Meeting struct {
	// Touch tells whether they ever come within Tolerance, and Resting whether they start so, without
	// overlapping at that time.
	Touch, Resting bool
	// Overlap tells whether they ever sink into each other by more than Tolerance.
	Overlap bool
	// Time is never later than the first contact, and Point is where that is. For a resting pair that
	// goes on to overlap, they tell where that begins.
	Time  float64
	Point geom.Vec3
	// Unsure is set if the budget ran out before touch or overlap could be proved or ruled out. It is then assumed.
	Unsure    bool
	Tolerance float64
	// Cells counts the cells of all the searches.
	Cells int
}

// Meet compares two bodies over time 0 to 1. A gap or a depth up to within is touch; 0 asks for a
// millionth of the smaller body.
func Meet(ctx context.Context, a, b *Body, within float64) (Meeting, error) {
	p := newPair(a, b, within)
	if p == nil {
		return Meeting{}, nil
	}
	if p.tolerance > p.rounding {
		p.orderForGaps()
	}
	m, err := p.meet(ctx)
	m.Tolerance = p.tolerance
	m.Cells = p.cells
	return m, err
}

// earliest is search with the usual budget. Unlike overlap, touch is not asked again more loosely, and gets more.
func (p *pair) earliest(ctx context.Context, q query, from, to float64) (result, error) {
	if q.gap > 0 {
		return p.search(ctx, q, from, to, 3*p.budget)
	}
	return p.search(ctx, q, from, to, p.budget)
}

func (p *pair) meet(ctx context.Context) (Meeting, error) {
	near := p.near(p.tolerance)
	touch, err := p.earliest(ctx, near, 0, 0)
	atStart := touch.verdict != infeasible
	if err == nil && !atStart && p.end > 0 {
		touch, err = p.earliest(ctx, near, 0, p.end)
	}
	if err != nil || touch.verdict == infeasible {
		return Meeting{}, err
	}
	m := Meeting{Touch: true, Time: touch.time, Point: touch.point, Unsure: touch.verdict == undecided}
	var overlap result
	if atStart {
		overlap, err = p.overlap(ctx, 0, 0)
		if err != nil || overlap.verdict != infeasible {
			return Meeting{Touch: true, Overlap: true, Point: overlap.point, Unsure: overlap.verdict == undecided}, err
		}
		m.Resting = true
	}
	if p.end > 0 {
		overlap, err = p.overlap(ctx, touch.time, p.end)
	}
	m.Overlap = overlap.verdict != infeasible
	m.Unsure = m.Unsure || overlap.verdict == undecided
	if err != nil || atStart && !m.Overlap {
		return m, err
	}
	if atStart {
		m.Point = overlap.point
		m.Time, err = p.onset(ctx, overlap.time)
		return m, err
	}
	// They come within the tolerance before they touch, and if they are slow, long before.
	end := p.end
	if m.Overlap {
		end = min(end, overlap.time+p.resolution)
	}
	exact, err := p.earliest(ctx, p.near(32*p.epsilon), touch.time, end)
	switch exact.verdict {
	case feasible:
		m.Time, m.Point, m.Unsure = exact.time, exact.point, overlap.verdict == undecided
	case undecided:
		m.Time = exact.time
	}
	return m, err
}

// overlap finds the first overlap deeper than the tolerance, which it widens twice if the budget runs out.
func (p *pair) overlap(ctx context.Context, from, to float64) (result, error) {
	for tries := 1; ; tries++ {
		found, err := p.earliest(ctx, query{depth: p.tolerance / 2}, from, to)
		if err != nil || found.verdict != undecided || found.witnessed || tries == 3 {
			return found, err
		}
		from = found.time
		p.tolerance *= 32
	}
}

// onset goes back from the time when a resting pair is deeper than the tolerance to the time when it
// began to sink. It finds when a far smaller depth was reached, and carries on from the two times by
// enough to cover a depth that grows as the square of the time.
func (p *pair) onset(ctx context.Context, deep float64) (float64, error) {
	start := max(0, deep-0.02)
	shallow, err := p.earliest(ctx, query{depth: max(p.epsilon, p.tolerance/512)}, start, min(p.end, deep+p.resolution))
	if shallow.verdict != feasible || shallow.time == start && start > 0 { // the faces were never that flush
		return max(0, deep-2*p.tolerance/p.speed), err
	}
	return max(0, shallow.time-max(0, deep-shallow.time)/8-p.resolution), err
}

// errOverBudget is the error of a search that used up its budget.
var errOverBudget = errors.New("too many surfaces lie nearly flush to tell whether anything is between them; allow a greater tolerance")

// HasInterior reports whether a solid is anywhere thicker than within; 0 asks for a millionth of its size.
func HasInterior(ctx context.Context, n *graph.Node, within float64) (bool, error) {
	body, err := NewBody(ctx, n, Motion{}, nil)
	if err != nil {
		return false, err
	}
	p := newPair(body, &Body{node: &graph.Node{Bounds: geom.AllSpace()}, expr: everywhere, bounds: geom.AllSpace(), swept: geom.AllSpace()}, within)
	if p == nil {
		return false, nil
	}
	found, err := p.earliest(ctx, query{depth: p.tolerance / 2}, 0, 0)
	if found.verdict == undecided {
		return false, errOverBudget
	}
	return found.verdict == feasible, err
}
