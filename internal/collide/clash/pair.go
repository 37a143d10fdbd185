package clash

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// horizon is how far from the origin two unbounded solids are compared.
const horizon = 1e4

// pair is the state of the searches on two bodies, in a frame that follows the smaller.
type pair struct {
	decider
	exprs   [2]expr
	motions [2]Motion
	swept   [2]geom.Box
	frame   Motion
	basis   geom.Transform
	domain  geom.Box

	speed      float64 // about the greatest of one body against the other, and never 0
	end        float64 // the time after which nothing new can happen
	tolerance  float64
	resolution float64 // in time
	budget     int     // the cells and linear programs that one search may take
	cells      int     // examined by all the searches
}

func newPair(a, b *Body, within float64) *pair {
	if b.size() < a.size() {
		a, b = b, a
	}
	p := &pair{exprs: [2]expr{a.expr, b.expr}, domain: geom.AllSpace(), resolution: tolerance.ContactTime}
	size, scale := a.size(), 0.0
	if !a.bounds.IsFinite() {
		size, scale = 1, horizon
		p.domain = geom.Box{}.Grow(horizon)
	}
	for _, body := range [2]*Body{a, b} {
		scale = max(scale, body.motion.Slide.MaxAbs())
		if body.swept.IsFinite() {
			scale = max(scale, tolerance.Magnitude(body.swept))
		}
		if body.motion.Degrees != 0 {
			scale = max(scale, body.motion.Center.MaxAbs())
		}
	}
	p.epsilon = tolerance.Nudge.Times(scale)
	p.frame, p.motions = relative(a.motion, b.motion, p.epsilon/16)
	p.basis = basisFor(p.motions, a, b)
	inverse, _ := p.basis.Inverse()
	for i, body := range [2]*Body{a, b} {
		m := p.motions[i]
		p.motions[i] = Motion{inverse.Vector(m.Axis), inverse.Point(m.Center), m.Degrees, inverse.Vector(m.Slide)}
		p.swept[i] = p.motions[i].swept(graph.ImageBounds(body.node, inverse))
		p.views[i].body = i
		if p.basis != geom.Identity() {
			p.views[i].basis = &p.basis
		}
	}
	p.budget = 600_000 + 100*(a.surfaces+b.surfaces)
	p.setSpeed(p.swept[0].Intersect(p.domain))

	p.tolerance = within
	if within > 0 {
		p.resolution = max(tolerance.Strict, min(p.resolution, within/2))
	} else {
		p.tolerance = tolerance.Contact * size
		if a.bounds.IsFinite() { // enough for coordinates rounded to float32
			p.tolerance = max(p.tolerance, min(tolerance.FarContact*size, tolerance.Float32.Of(a.bounds)))
		}
	}
	p.tolerance = max(p.tolerance, 64*p.epsilon)
	return p
}

// basisFor returns a rotation to give the cells' axes. Cells that lie along a spin's axis, or along a
// body's own, can be long where its faces do not change.
func basisFor(motions [2]Motion, bodies ...*Body) geom.Transform {
	oblique := func(v geom.Vec3) bool { return v.With(v.MajorAxis(), 0) != geom.Vec3{} }
	for _, m := range motions {
		if x, y := m.Axis.Basis(); m.Degrees != 0 && oblique(m.Axis) {
			return geom.Frame(x, y, m.Axis, geom.Vec3{})
		} else if m.Degrees != 0 {
			return geom.Identity()
		}
	}
	for _, b := range bodies {
		if _, t, _ := graph.Unwrap(b.node); oblique(t.Column(2)) || oblique(t.Column(0)) {
			z := t.Column(2).Unit()
			x := t.Column(1).Cross(z).Unit()
			return geom.Frame(x, z.Cross(x).Unit(), z, geom.Vec3{})
		}
	}
	return geom.Identity()
}

// place returns where a point of the cells' space is in the scene at a time.
func (p *pair) place(point geom.Vec3, time float64) geom.Vec3 {
	return p.frame.at(time).Point(p.basis.Point(point))
}

// setSpeed sets the speed and the end, given where the pair can meet.
func (p *pair) setSpeed(where geom.Box) {
	first, second := p.motions[0], p.motions[1]
	p.speed = second.Slide.Len()
	p.end = 1
	if p.speed == 0 && first.Degrees*second.Degrees == 0 {
		p.end = min(1, 360/math.Abs(first.Degrees+second.Degrees)) // one revolution shows all
	}
	for _, m := range p.motions {
		if m.Degrees != 0 && where.IsFinite() {
			p.speed += math.Abs(m.radians()) * m.radius(where)
		}
	}
	if p.speed == 0 {
		p.speed, p.end = 1, 0
	}
}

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
	if a.bounds.IsEmpty() || b.bounds.IsEmpty() {
		return Meeting{}, nil
	}
	p := newPair(a, b, within)
	m, err := p.meet(ctx)
	m.Tolerance = p.tolerance
	m.Cells = p.cells
	return m, err
}

func (p *pair) meet(ctx context.Context) (Meeting, error) {
	near := query{p.epsilon, p.tolerance}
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
	if err != nil || atStart && !m.Overlap {
		return m, err
	}
	if atStart {
		m.Point, m.Unsure = overlap.point, overlap.verdict == undecided
		m.Time, err = p.onset(ctx, overlap.time)
		return m, err
	}
	// They come within the tolerance before they touch, and if they are slow, long before.
	end := p.end
	if m.Overlap {
		end = min(end, overlap.time+p.resolution)
	}
	exact, err := p.earliest(ctx, query{p.epsilon, 32 * p.epsilon}, touch.time, end)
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
		if err != nil || found.verdict != undecided || tries == 3 {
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
	body, err := NewBody(ctx, n, Motion{})
	if err != nil || body.bounds.IsEmpty() {
		return false, err
	}
	p := newPair(body, &Body{node: &graph.Node{Bounds: geom.AllSpace()}, expr: everywhere, bounds: geom.AllSpace(), swept: geom.AllSpace()}, within)
	found, err := p.earliest(ctx, query{depth: p.tolerance / 2}, 0, 0)
	if found.verdict == undecided {
		return false, errOverBudget
	}
	return found.verdict == feasible, err
}
