package svg

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// stroker covers outlines with counter-clockwise loops: a strip along each edge, a wedge outside
// each corner, and caps.
type stroker struct {
	radius     float64
	cap, join  string
	mitreLimit float64
	// chamfer moves the cut of a blunted corner out to the radius.
	chamfer bool
	// segments is the number of facets in a whole circle.
	segments int
	loops    [][]geom.Vec2
}

func (s *stroker) right(direction geom.Vec2) geom.Vec2 {
	return geom.V2(direction.Y, -direction.X).Scale(s.radius)
}

// speckSize is the share of an outline's size below which an edge is rounding, with room for a few transforms.
const speckSize = 4 * tolerance.Coincident

func (s *stroker) stroke(o outline) {
	// An edge as short as rounding has no direction to speak of.
	speck := speckSize.Times(geom.RectOf(o.points...).Size().Len())
	points := o.points[:1:1]
	for _, p := range o.points[1:] {
		if p.Sub(points[len(points)-1]).Len() > speck {
			points = append(points, p)
		}
	}
	last := len(points) - 1
	if last == 0 {
		s.end(points[0], geom.V2(1, 0))
		s.end(points[0], geom.V2(-1, 0))
		return
	}
	direction := func(i int) geom.Vec2 { return points[i+1].Sub(points[i]).Unit() }
	for i := range last {
		a, b, side := points[i], points[i+1], s.right(direction(i))
		s.loops = append(s.loops, []geom.Vec2{a, a.Add(side), b.Add(side), b, b.Sub(side), a.Sub(side)})
		if i > 0 || o.closed {
			s.corner(a, direction((i+last-1)%last), direction(i))
		}
	}
	if !o.closed {
		s.end(points[0], direction(0).Scale(-1))
		s.end(points[last], direction(last-1))
	}
}

func (s *stroker) end(p, ahead geom.Vec2) {
	switch side, tip := s.right(ahead), p.Add(ahead.Scale(s.radius)); s.cap {
	case "round":
		s.wedge(p, side, side.Scale(-1), s.arc(p, side, math.Pi)...)
	case "square":
		s.wedge(p, side, side.Scale(-1), tip.Add(side), tip.Sub(side))
	}
}

func (s *stroker) corner(p, in, out geom.Vec2) {
	if in.Cross(out) < 0 {
		in, out = out.Scale(-1), in.Scale(-1)
	}
	from, to, cos := s.right(in), s.right(out), in.Dot(out)
	switch angle := math.Atan2(math.Abs(in.Cross(out)), cos); {
	case s.join == "round":
		s.wedge(p, from, to, s.arc(p, from, angle)...)
	case s.join != "bevel" && (1+cos)*s.mitreLimit*s.mitreLimit >= 2:
		s.wedge(p, from, to, p.Add(from.Add(to).Scale(1/(1+cos))))
	case s.chamfer:
		run := s.radius * math.Tan(angle/4)
		s.wedge(p, from, to, p.Add(from).Add(in.Scale(run)), p.Add(to).Sub(out.Scale(run)))
	default:
		s.wedge(p, from, to)
	}
}

func (s *stroker) wedge(p, from, to geom.Vec2, between ...geom.Vec2) {
	s.loops = append(s.loops, slices.Concat([]geom.Vec2{p, p.Add(from)}, between, []geom.Vec2{p.Add(to)}))
}

// arc returns the inner points of a counter-clockwise arc about p.
func (s *stroker) arc(p, from geom.Vec2, angle float64) (points []geom.Vec2) {
	steps := math.Ceil(angle / (2 * math.Pi) * float64(s.segments))
	for i := 1.0; i < steps; i++ {
		sin, cos := math.Sincos(angle * i / steps)
		points = append(points, p.Add(from.Scale(cos)).Add(geom.V2(-from.Y, from.X).Scale(sin)))
	}
	return points
}
