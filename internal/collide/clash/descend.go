package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// during searches a node of the host and one of the body over a span of time.
func (s *surfaceSearch) during(a, b *bvh.Oriented, from, to float64) {
	to = min(to, s.limit)
	if from <= to {
		middle := s.motion.at((from + to) / 2)
		s.descend(a, b, &middle, from, to)
	}
}

// descend is during, given the pose in the middle of the span.
func (s *surfaceSearch) descend(a, b *bvh.Oriented, at *pose, from, to float64) {
	if from > s.limit || !s.spend(1) {
		return
	}
	apart, travel := s.separateBoxes(a, b, at, (to-from)/2)
	if apart || s.coaxial != nil && s.coaxial.between(a, b) > s.gap+s.margin {
		return
	}
	hostLeaf, bodyLeaf := a.IsLeaf(), b.IsLeaf()
	switch {
	case hostLeaf && bodyLeaf:
		s.advance(a, b, from, to)
	case travel > max(width(a), width(b), s.margin):
		s.during(a, b, from, at.time)
		s.during(a, b, at.time, to)
	case bodyLeaf || !hostLeaf && girth(a) > girth(b):
		first, second := nearerFirst(a, at.place.Point(b.Center), geom.Identity())
		s.descend(first, b, at, from, to)
		s.descend(second, b, at, from, to)
	default:
		first, second := nearerFirst(b, a.Center, at.place)
		s.descend(a, first, at, from, to)
		s.descend(a, second, at, from, to)
	}
}

// width returns the middle one of a box's half sides, and girth their sum.
func width(o *bvh.Oriented) float64 {
	return max(min(o.Half[0], o.Half[1]), min(max(o.Half[0], o.Half[1]), o.Half[2]))
}

func girth(o *bvh.Oriented) float64 { return o.Half[0] + o.Half[1] + o.Half[2] }

// nearerFirst returns the children of a node, starting with the one that place puts nearer to p.
func nearerFirst(o *bvh.Oriented, p geom.Vec3, place geom.Transform) (first, second *bvh.Oriented) {
	children := o.Children()
	u, v := place.Point(children[0].Center).Sub(p), place.Point(children[1].Center).Sub(p)
	if v.Dot(v) < u.Dot(u) {
		return &children[1], &children[0]
	}
	return &children[0], &children[1]
}

// extentAlong returns how far a box reaches from its centre along n.
func extentAlong(axes *[3]geom.Vec3, half *[3]float64, n geom.Vec3) float64 {
	return half[0]*math.Abs(axes[0].Dot(n)) + half[1]*math.Abs(axes[1].Dot(n)) + half[2]*math.Abs(axes[2].Dot(n))
}

// separateBoxes reports whether some axis keeps two boxes more than the gap apart, within halfTime of the
// pose. If not, but one does at that moment, travel is how far they may move along it.
func (s *surfaceSearch) separateBoxes(a, b *bvh.Oriented, at *pose, halfTime float64) (apart bool, travel float64) {
	center := at.place.Point(b.Center)
	axes := [3]geom.Vec3{at.place.Vector(b.Axes[0]), at.place.Vector(b.Axes[1]), at.place.Vector(b.Axes[2])}
	offset := center.Sub(a.Center)
	var velocity geom.Vec3
	var bend acceleration
	if halfTime > 0 {
		velocity = at.velocity(center)
		bend = s.motion.acceleration(at, center, geom.VecFrom(b.Half).Len(), halfTime)
	}
	widest := 0.0
	for _, n := range [...]geom.Vec3{a.Axes[0], axes[0], a.Axes[1], axes[1], a.Axes[2], axes[2], offset.Scale(1 / offset.Len())} {
		room := math.Abs(n.Dot(offset)) - extentAlong(&a.Axes, &a.Half, n) - extentAlong(&axes, &b.Half, n) - s.gap - s.margin
		if !(room > 0) {
			continue
		}
		speed := math.Abs(n.Dot(velocity)) + extentAlong(&axes, &b.Half, n.Cross(at.spin))
		moved := (speed + s.motion.along(bend, n)*halfTime/2) * halfTime
		if moved < room {
			return true, 0
		}
		if room > widest {
			widest, travel = room, moved
		}
	}
	return false, travel
}
