package clash

import (
	"cmp"
	"context"
	"math"
	"slices"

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

	// For the surfaces, whose host is the second of the bodies, and the larger.
	bodies   [2]*Body
	fromHost relativeMotion
	coaxial  *coaxial

	size, scale float64 // of the smaller body, and of the coordinates
	speed       float64 // about the greatest of one body against the other, and never 0
	end         float64 // the time after which nothing new can happen
	tolerance   float64
	rounding    float64 // the default tolerance
	resolution  float64 // in time
	budget      int     // the cells and linear programs that one search may take
	cells       int     // examined by all the searches
}

// newPair returns nil if either body is plainly empty.
func newPair(a, b *Body, within float64) *pair {
	if a.bounds.IsEmpty() || b.bounds.IsEmpty() {
		return nil
	}
	if b.size() < a.size() {
		a, b = b, a
	}
	p := &pair{bodies: [2]*Body{a, b}, exprs: [2]expr{a.expr, b.expr}, domain: geom.AllSpace(), resolution: tolerance.ContactTime}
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
	p.size = size
	p.scale = scale
	if !b.bounds.IsFinite() {
		p.scale = max(scale, horizon)
	}
	p.epsilon = tolerance.Nudge.Times(scale)
	// A race that is seen to spin about its ball stands still, in effect.
	p.frame, p.motions = relative(a.motion, b.motion, p.epsilon/16, func(axis Motion) bool {
		first, second := a.curvesAbout(axis), b.curvesAbout(axis)
		return first > second || first == second && b.motion.Degrees == 0
	})
	p.basis = basisFor(p.motions, a, b)
	inverse, _ := p.basis.Inverse()
	for i, body := range [2]*Body{a, b} {
		m := p.motions[i]
		p.views[i] = view{body: i, spin: m, symmetric: map[*curve]bool{}}
		p.motions[i] = Motion{inverse.Vector(m.Axis), inverse.Point(m.Center), m.Degrees, inverse.Vector(m.Slide)}
		p.swept[i] = p.motions[i].swept(graph.ImageBounds(body.node, inverse))
		if p.basis != geom.Identity() {
			p.views[i].basis = &p.basis
		}
	}
	p.budget = 600_000 + 100*(a.surfaces+b.surfaces)
	p.setSpeed(p.swept[0].Intersect(p.domain))

	p.rounding = tolerance.Contact * size
	if a.bounds.IsFinite() { // enough for coordinates rounded to float32
		p.rounding = max(p.rounding, min(tolerance.FarContact*size, tolerance.Float32.Of(a.bounds)))
	}
	p.rounding = max(p.rounding, 64*p.epsilon)
	p.tolerance = max(cmp.Or(within, p.rounding), 64*p.epsilon)
	if within > 0 {
		p.resolution = max(tolerance.Strict, min(p.resolution, within/2))
	}
	_, seen := relative(b.motion, a.motion, p.epsilon/16, func(Motion) bool { return false })
	p.fromHost = relativeMotion{seen[0], seen[1], seen[1].radius(a.bounds) + longestMitre*p.tolerance}
	p.coaxial = coaxialFor(p.fromHost, a.bounds)
	return p
}

// orderForGaps makes the body with fewer edges the second of the cells. That one is dilated by a wide
// gap, which is exact but at edges.
func (p *pair) orderForGaps() {
	if p.bodies[0].edginess() < p.bodies[1].edginess() {
		slices.Reverse(p.exprs[:])
		slices.Reverse(p.motions[:])
		slices.Reverse(p.swept[:])
		p.views[0].spin, p.views[1].spin = p.views[1].spin, p.views[0].spin
	}
}

// search answers a query between two times. Cells suit a few surfaces of any shape, and trees of boxes
// suit many flat ones. Where envelopes take work to make, a short search of cells comes first.
func (p *pair) search(ctx context.Context, q query, from, to float64, budget int) (result, error) {
	a, b := p.bodies[0], p.bodies[1]
	flat := !a.curved && !b.curved
	switch {
	case a.triangles+b.triangles == 0 || !a.hasEnvelope() || !b.hasEnvelope():
		return p.searchCells(ctx, q, from, to, budget)
	case flat && max(a.node.Count, b.node.Count) <= fewPrimitives:
		return p.searchSurfaces(ctx, q, from, to, budget)
	}
	found, err := p.searchCells(ctx, q, from, to, min(budget, trialBudget))
	if err != nil || found.verdict != undecided || budget <= trialBudget {
		return found, err
	}
	if flat {
		return p.searchSurfaces(ctx, q, from, to, budget)
	}
	first := q
	first.shrink = 0
	bound, err := p.searchSurfaces(ctx, first, from, to, budget)
	if err != nil || bound.verdict == infeasible {
		return bound, err
	}
	return p.searchCells(ctx, q, bound.time, to, budget) // the bodies meet no sooner than their envelopes
}

// trialBudget costs about as much as making an envelope.
const trialBudget = 20_000

// near returns the query for coming within a gap.
func (p *pair) near(gap float64) query {
	return query{depth: p.epsilon, gap: gap, slack: max(tolerance.GapSlack*gap, min(gap, p.rounding)/4)}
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
