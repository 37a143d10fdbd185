package bsp

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Trace tells how far something got through the empty space of a solid.
//
// Touching is not hitting: what rests on a face may slide along it or move away, and passes the seams
// between flush faces. To allow for rounding, that holds to a depth of 2^-32 of the solid's greatest
// coordinate, so the End of one trace is a valid start for the next.
type Trace struct {
	// Hit says whether the solid stopped it.
	Hit bool
	// StartSolid says that it was in the solid to begin with. Then Hit is true, and Fraction and Plane are zero.
	StartSolid bool
	// Fraction is the share of the way that it travelled: 1 if nothing stopped it.
	Fraction float64
	// End is where the point, or the shape's centre, came to rest.
	End geom.Vec3
	// Plane touches the solid where it was hit, with a unit normal that points outward. At an edge or
	// a corner it is the plane to slide along.
	Plane geom.Plane
}

// skin returns the depth to which touching is not hitting.
func (s *Solid) skin() float64 { return tolerance.Skin.Of(s.bounds) }

// Trace moves a point in a straight line. Points that are not finite hit nothing.
func (s *Solid) Trace(from, to geom.Vec3) Trace {
	if trace := s.traceRay(geom.Ray{Origin: from, Dir: to.Sub(from)}, 1); trace.Hit {
		return trace
	}
	return Trace{Fraction: 1, End: to}
}

// TraceRay moves a point along a ray without end. Fraction is in multiples of the ray's direction: +Inf,
// with End unset, if nothing is hit.
func (s *Solid) TraceRay(ray geom.Ray) Trace { return s.traceRay(ray, math.Inf(1)) }

func (s *Solid) traceRay(ray geom.Ray, limit float64) Trace {
	miss := Trace{Fraction: math.Inf(1)}
	if s.IsEmpty() || !ray.Origin.IsFinite() || !ray.Dir.IsFinite() {
		return miss
	}
	p := probe{ray, s.skin()}
	span := s.bounds.Grow(1024 * p.skin).Clip(ray).Intersect(geom.Interval{Max: limit})
	if span.IsEmpty() {
		return miss
	}
	if ray.Dir == (geom.Vec3{}) {
		span.Max = 0
	}
	t, by, ok := p.first(s.root, span.Min, span.Max)
	switch {
	case !ok:
		return miss
	case by == nil:
		return Trace{Hit: true, StartSolid: true, End: ray.Origin}
	}
	plane := by.plane.Plane
	if plane.Normal.Dot(ray.Dir) > 0 {
		plane = plane.Flip()
	}
	return Trace{Hit: true, Fraction: t, End: ray.At(t), Plane: plane}
}

// probe is a moving point.
type probe struct {
	geom.Ray
	skin float64
}

// first returns the first time between from and to at which the point is in the solid, and the node whose
// plane it came in through. That is nil if it was in already, as far as this branch can tell.
func (p *probe) first(n *node, from, to float64) (t float64, by *node, ok bool) {
	for !n.solid && !n.hollow {
		start, speed := n.plane.Distance(p.Origin), n.plane.Normal.Dot(p.Dir)
		before, after := start+speed*from, start+speed*to
		near, far := n.back, n.front
		if speed < 0 {
			near, far, before, after = far, near, -before, -after
		}
		switch {
		case before > p.skin:
			n = far
		case before >= -p.skin && after <= p.skin:
			return p.firstInBoth(n, from, to)
		case after <= p.skin:
			n = near
		case before >= -p.skin:
			// It sets out from the plane, which stops it only if the other side is open.
			t, by, ok = p.first(far, from, to)
			if ok && by == nil {
				if _, _, buried := p.first(near, from, from); !buried {
					by = n
				}
			}
			return t, by, ok
		default:
			crossing := min(to, max(from, -start/speed))
			t, by, ok = p.first(near, from, crossing)
			if !ok {
				t, by, ok = p.first(far, crossing, to)
				if by == nil {
					by = n
				}
			}
			return t, by, ok
		}
	}
	return from, nil, n.solid
}

// firstInBoth is first for a point that moves within the plane of n: it needs solid on both sides.
func (p *probe) firstInBoth(n *node, from, to float64) (t float64, by *node, ok bool) {
	side, other := n.back, n.front
	for round := 0; ; round++ {
		t, entered, ok := p.first(side, from, to)
		if !ok {
			return 0, nil, false
		}
		if t > from || by == nil {
			by = entered
		}
		if t == from && round > 0 {
			return t, by, true
		}
		from, side, other = t, other, side
	}
}
