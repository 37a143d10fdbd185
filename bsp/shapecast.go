package bsp

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/shapecast"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// TraceSphere moves the centre of a ball in a straight line. The ball rolls round edges and corners as
// a real one does.
func (s *Solid) TraceSphere(from, to geom.Vec3, radius float64) Trace {
	if !(radius > 4*s.skin()) {
		return s.Trace(from, to)
	}
	return s.traceShape(mover{radius: radius}, from, to)
}

// TraceBox moves the centre of an axis-aligned box in a straight line. half is the distance from its centre
// to its faces.
func (s *Solid) TraceBox(from, to, half geom.Vec3) Trace {
	least := 4 * s.skin()
	if !(half.MaxAbs() > least) {
		return s.Trace(from, to)
	}
	return s.traceShape(mover{half: half.Abs().Max(geom.V(least, least, least))}, from, to)
}

// mover is a moving ball or box, and the best contact that it has found.
type mover struct {
	geom.Ray
	radius float64
	half   geom.Vec3
	skin   float64
	best   contact
}

// contact is a touch with one convex cell.
type contact struct {
	// time orders contacts, and is -Inf for a shape that overlaps. For a box it is when that would be a
	// skin deep, which tells a ramp from the edge at its foot; stop is when it touches.
	time, stop float64
	// runnerUp is when a box passed the last plane but one. Of two cells met at once it is the earlier for
	// the one met squarely, whose plane is a face and not a seam.
	runnerUp float64
	normal   geom.Vec3
}

func (s *Solid) traceShape(m mover, from, to geom.Vec3) Trace {
	m.Ray, m.skin, m.best.time = geom.Ray{Origin: from, Dir: to.Sub(from)}, s.skin(), math.Inf(1)
	if m.Dir.IsFinite() && s.Bounds().Overlaps(geom.BoxOf(from, to).Grow(m.radius+m.half.MaxAbs())) {
		var walls [128]geom.Plane
		m.visit(s.root, 0, 1, walls[:0])
	}
	switch {
	case math.IsInf(m.best.time, 1):
		return Trace{Fraction: 1, End: to}
	case math.IsInf(m.best.time, -1):
		return Trace{Hit: true, StartSolid: true, End: from}
	}
	t, normal := max(0, m.best.stop), m.best.normal
	return Trace{Hit: true, Fraction: t, End: m.At(t), Plane: geom.Plane{Normal: normal, Offset: normal.Dot(m.At(t)) - m.extent(normal)}}
}

// extent returns how far the shape reaches from its centre in a unit direction.
func (m *mover) extent(direction geom.Vec3) float64 { return m.radius + m.half.Dot(direction.Abs()) }

// visit tries the solid cells that the shape may reach between two times. walls are the planes above n
// that it comes near; it stays well behind the others, so they do not matter.
func (m *mover) visit(n *node, from, to float64, walls []geom.Plane) {
	for !n.hollow && from <= max(0, m.best.time) {
		if n.solid {
			m.meet(walls)
			return
		}
		// The shape moves from the back of wall towards its front.
		wall, near, far := n.plane.Plane, n.back, n.front
		if wall.Normal.Dot(m.Dir) < 0 {
			wall, near, far = wall.Flip(), far, near
		}
		start, speed, extent := wall.Distance(m.Origin), wall.Normal.Dot(m.Dir), m.extent(wall.Normal)+2*m.skin
		switch {
		case start+speed*to < -extent:
			n = near
		case start+speed*from > extent:
			n = far
		default:
			leaves, arrives := to, from
			if speed > 0 {
				leaves, arrives = min(to, (extent-start)/speed), max(from, (-extent-start)/speed)
			}
			// Cells shrink by more than rounding can move their walls, so that slivers vanish instead of
			// reaching out of the solid.
			shrink := m.skin / 4096
			m.visit(near, from, leaves, append(walls, geom.Plane{Normal: wall.Normal, Offset: wall.Offset - shrink}))
			n, from, walls = far, arrives, append(walls, geom.Plane{Normal: wall.Normal.Neg(), Offset: -wall.Offset - shrink})
		}
	}
}

// meet casts the shape against the convex region behind the walls.
func (m *mover) meet(walls []geom.Plane) {
	var c contact
	var ok bool
	if m.radius > 0 {
		c, ok = m.meetBall(walls)
	} else {
		c, ok = m.meetBox(walls)
	}
	if ok && (c.time < m.best.time || c.time == m.best.time && c.runnerUp < m.best.runnerUp) {
		m.best = c
	}
}

func (m *mover) meetBall(walls []geom.Plane) (contact, bool) {
	exists := true
	touch, ok := shapecast.First(m.Dir, m.radius, m.skin, func(t float64) geom.Vec3 {
		nearest, ok := nearestBehind(walls, m.At(t), m.skin/65536)
		exists = exists && ok
		if !exists {
			return geom.Vec3{}
		}
		return m.At(t).Sub(nearest)
	})
	if touch.Overlaps {
		touch.Time = math.Inf(-1)
	}
	return contact{time: touch.Time, stop: touch.Time, normal: touch.Normal}, ok && exists
}

// nearestBehind returns the point nearest to p that is behind all the walls, give or take slack, if there
// is one. Whenever a wall rules out the answer so far, the new answer lies in that wall.
func nearestBehind(walls []geom.Plane, p geom.Vec3, slack float64) (geom.Vec3, bool) {
	nearest := p
	for i, wall := range walls {
		if wall.Distance(nearest) <= slack {
			continue
		}
		foot := p.Sub(wall.Normal.Scale(wall.Distance(p)))
		nearest = foot
		for j, second := range walls[:i] {
			if second.Distance(nearest) <= slack {
				continue
			}
			along := wall.Normal.Cross(second.Normal)
			sine := along.Len()
			if sine < tolerance.Parallel {
				return p, false
			}
			along = along.Scale(1 / sine)
			onEdge := foot.Sub(along.Cross(wall.Normal).Scale(second.Distance(foot) / sine))
			low, high := math.Inf(-1), math.Inf(1)
			for _, third := range walls[:j] {
				switch room, speed := slack-third.Distance(onEdge), third.Normal.Dot(along); {
				case speed > 0:
					high = min(high, room/speed)
				case speed < 0:
					low = max(low, room/speed)
				case room < 0:
					return p, false
				}
			}
			if low > high {
				return p, false
			}
			nearest = onEdge.Add(along.Scale(min(high, max(low, 0))))
		}
	}
	return nearest, true
}
