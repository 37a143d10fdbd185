package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// advance takes a triangle of each body through a span of time, in steps too short for them to close the gap.
func (s *surfaceSearch) advance(a, b *bvh.Oriented, from, to float64) {
	i, fixed := a.First()
	j, moving := b.First()
	if s.erosion > 0 {
		fixed, moving = s.host.eroded(i, s.erosion), s.body.eroded(j, s.erosion)
	}
	skipped := 0.0 // since a meeting that was not confirmed
	for time := from; time <= min(to, s.limit) && s.spend(testsPerStep); {
		at := s.motion.at(time)
		t := trianglePair{search: s, at: &at, host: fixed, body: placed(moving, &at.place), span: min(to, s.limit) - time}
		onHost, onBody, near := t.separate()
		switch {
		case !near:
			time += t.step
			skipped = 0
		case s.confirms(&at, onHost):
			s.record(onHost, onBody, time-skipped) // which moves the limit or the gap
		case time == to:
			return
		default:
			skipped = max(min(4*skipped, (to-from)/8), s.erosion/s.speed/2, s.resolution)
			time = min(to, time+skipped)
		}
	}
}

// trianglePair is a triangle of each body at one time.
type trianglePair struct {
	search     *surfaceSearch
	at         *pose
	host, body triangle.Triangle
	span       float64 // the time that is left
	bend       acceleration

	room float64 // the most by which a direction parts them, beyond the gap
	step float64 // the longest time for which one keeps them the gap apart
}

// separate sets the room and the step. If they are within the gap, it returns their nearest points.
func (t *trianglePair) separate() (onHost, onBody geom.Vec3, near bool) {
	radius := max(t.body[1].Sub(t.body[0]).Len(), t.body[2].Sub(t.body[0]).Len())
	t.bend = t.search.motion.acceleration(t.at, t.body[0], radius, t.span)
	t.room = math.Inf(-1)
	for _, normal := range [2]geom.Vec3{t.host.Normal(), t.body.Normal()} {
		if normal.Dot(t.body[0].Sub(t.host[0])) < 0 {
			normal = normal.Neg()
		}
		t.try(normal)
		if t.step > t.span {
			return onHost, onBody, false
		}
	}
	onHost, onBody = nearestPoints(&t.host, &t.body)
	t.try(onBody.Sub(onHost))
	return onHost, onBody, t.room <= t.search.slack
}

// try takes a direction from the host to the body as a separating axis.
func (t *trianglePair) try(direction geom.Vec3) {
	length := direction.Len()
	if length == 0 {
		return
	}
	n := direction.Scale(1 / length)
	level := max(n.Dot(t.host[0]), n.Dot(t.host[1]), n.Dot(t.host[2])) + t.search.gap
	room := min(n.Dot(t.body[0]), n.Dot(t.body[1]), n.Dot(t.body[2])) - level
	t.room = max(t.room, room)
	if room <= 0 {
		return
	}
	bend, step := t.search.motion.along(t.bend, n), math.Inf(1)
	for _, p := range t.body { // the first root of height + rate·τ - bend·τ²/2
		height, rate := n.Dot(p)-level, n.Dot(t.at.velocity(p))
		if root := math.Sqrt(rate*rate + 2*bend*height); rate <= 0 {
			step = min(step, 2*height/(root-rate))
		} else {
			step = min(step, (root+rate)/bend)
		}
	}
	t.step = max(t.step, step)
}
