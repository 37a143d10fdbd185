package quadtree

import (
	"fmt"

	"github.com/hewn3d/hewn/geom"
)

// Segment is a straight edge of a polygonal map.
type Segment struct {
	A, B geom.Vec2
	// Left and Right label the regions on either side, looking from A to B. The region around the
	// whole map is 0.
	Left, Right int
}

func (s Segment) check() error {
	if !pmInRange(s.A) || !pmInRange(s.B) {
		return fmt.Errorf("the segment from %v to %v needs coordinates that are numbers within ±1e90", s.A, s.B)
	}
	if s.A == s.B {
		return fmt.Errorf("the segment at %v has no length", s.A)
	}
	return nil
}

func (s Segment) endsAt(p geom.Vec2) bool { return s.A == p || s.B == p }

// side is +1 for a point to the left of s, -1 to the right, and 0 on its line.
func (s Segment) side(p geom.Vec2) int {
	if s.endsAt(p) {
		return 0
	}
	return geom.Orient2D(s.A, s.B, p)
}

// rising returns s directed north, or east if it is level.
func (s Segment) rising() Segment {
	if s.A.Y > s.B.Y || s.A.Y == s.B.Y && s.A.X > s.B.X {
		return Segment{s.B, s.A, s.Right, s.Left}
	}
	return s
}

// touches reports, exactly, whether s shares a point with a rectangle that is not empty.
func (s Segment) touches(r geom.Rect) bool {
	switch {
	case s.A.X < r.Min.X && s.B.X < r.Min.X, s.A.X > r.Max.X && s.B.X > r.Max.X,
		s.A.Y < r.Min.Y && s.B.Y < r.Min.Y, s.A.Y > r.Max.Y && s.B.Y > r.Max.Y:
		return false
	case r.Contains(s.A) || r.Contains(s.B):
		return true
	case (s.A.X < s.B.X) == (s.A.Y < s.B.Y):
		return s.side(geom.V2(r.Min.X, r.Max.Y))*s.side(geom.V2(r.Max.X, r.Min.Y)) <= 0
	}
	return s.side(r.Min)*s.side(r.Max) <= 0
}

// passesThrough reports whether p lies on s between its ends.
func (s Segment) passesThrough(p geom.Vec2) bool {
	return !s.endsAt(p) && s.touches(geom.Rect{Min: p, Max: p})
}

// conflicts reports whether s and u share more than one end.
func (s Segment) conflicts(u Segment) bool {
	a, b := s.side(u.A), s.side(u.B)
	if a*b > 0 {
		return false
	}
	return a*b < 0 && u.side(s.A)*u.side(s.B) <= 0 || s.endsAt(u.A) && s.endsAt(u.B) ||
		s.passesThrough(u.A) || s.passesThrough(u.B) || u.passesThrough(s.A) || u.passesThrough(s.B)
}

func (s Segment) distance(p geom.Vec2) float64 {
	along, to := s.B.Sub(s.A), p.Sub(s.A)
	if share := to.Dot(along) / along.Dot(along); share > 0 {
		to = to.Sub(along.Scale(min(1, share)))
	}
	return to.Len()
}

// isWestOf orders two rising segments of one map that share a range of heights.
func (s Segment) isWestOf(u Segment) bool {
	if s.A.Y > u.A.Y {
		return 2*u.side(s.A)+u.side(s.B) > 0
	}
	return 2*s.side(u.A)+s.side(u.B) < 0
}
