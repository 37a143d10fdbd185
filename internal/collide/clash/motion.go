package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Motion is an even spin about a line, followed by an even slide, from time 0 to time 1.
type Motion struct {
	Axis    geom.Vec3 // of length 1 unless Degrees is 0
	Center  geom.Vec3
	Degrees float64
	Slide   geom.Vec3
}

func (m Motion) radians() float64 { return m.Degrees * math.Pi / 180 }

func (m Motion) rotation(time float64) geom.Transform {
	if m.Degrees*time == 0 {
		return geom.Identity()
	}
	t := geom.Rotate(m.Axis, m.Degrees*time)
	return shifted(t, m.Center.Sub(t.Vector(m.Center)))
}

// shifted returns t followed by a translation.
func shifted(t geom.Transform, by geom.Vec3) geom.Transform {
	t[0][3] += by.X
	t[1][3] += by.Y
	t[2][3] += by.Z
	return t
}

// at takes the place at time 0 to the place at a time, and back undoes it.
func (m Motion) at(time float64) geom.Transform {
	return shifted(m.rotation(time), m.Slide.Scale(time))
}

func (m Motion) back(time float64) geom.Transform {
	return geom.Translate(m.Slide.Scale(-time)).Then(m.rotation(-time))
}

// toAxis returns the map to a frame whose Z is the spin's axis.
func (m Motion) toAxis() geom.Transform {
	x, y := m.Axis.Basis()
	inverse, _ := geom.Frame(x, y, m.Axis, m.Center).Inverse()
	return inverse
}

// across returns how much of each coordinate axis lies at right angles to the spin's.
func (m Motion) across() geom.Vec3 {
	a := m.Axis
	return geom.V(math.Hypot(a.Y, a.Z), math.Hypot(a.Z, a.X), math.Hypot(a.X, a.Y))
}

// radius returns how far a box reaches from the spin's axis.
func (m Motion) radius(box geom.Box) (far float64) {
	for i := range 8 {
		far = max(far, box.Corner(i).Sub(m.Center).Cross(m.Axis).Len())
	}
	return far
}

// rotatedBounds returns a box that holds box as the spin leaves it at any time within spread of time.
func (m Motion) rotatedBounds(box geom.Box, time, halfTime float64) geom.Box {
	switch {
	case m.Degrees == 0 || box.IsEmpty():
		return box
	case !box.IsFinite():
		return geom.AllSpace()
	}
	return widen(m.rotation(time).Box(box), m.across().Scale(m.radius(box)*min(2, math.Abs(m.radians())*halfTime)))
}

// swept returns a box that holds box throughout the motion.
func (m Motion) swept(box geom.Box) geom.Box {
	if m.Degrees != 0 {
		const steps = 64
		all := geom.BoxOf()
		step := min(1, 360/math.Abs(m.Degrees)) / steps
		for i := range steps {
			all = all.Union(m.rotatedBounds(box, (float64(i)+0.5)*step, step/2))
		}
		box = all
	}
	return box.Union(geom.Translate(m.Slide).Box(box))
}

func widen(box geom.Box, by geom.Vec3) geom.Box {
	return geom.Box{Min: box.Min.Sub(by), Max: box.Max.Add(by)}
}

// relative returns a frame that follows a as far as it can, and the motions of a and b seen from it.
// It always slides with a. If the two keep to one axis, it spins with one of them: with b if spinA
// prefers that a be seen to spin.
func relative(a, b Motion, slack float64, spinA func(axis Motion) bool) (frame Motion, seen [2]Motion) {
	frame.Slide = a.Slide
	b.Slide = b.Slide.Sub(a.Slide)
	a.Slide = geom.Vec3{}
	axis := a
	switch {
	case a.Degrees == 0 && b.Degrees == 0:
		return frame, [2]Motion{a, b}
	case a.Degrees == 0:
		axis = b
		a.Axis, a.Center = b.Axis, b.Center
	case b.Degrees == 0:
		b.Axis, b.Center = a.Axis, a.Center
	}
	if a.Axis.Cross(b.Axis).Len() > float64(tolerance.Transform) || b.Center.Sub(a.Center).Cross(a.Axis).Len() > slack || b.Slide.Cross(a.Axis).Len() > slack {
		return frame, [2]Motion{a, b}
	}
	b.Degrees *= math.Copysign(1, a.Axis.Dot(b.Axis))
	b.Axis = a.Axis
	frame.Axis, frame.Center, frame.Degrees = a.Axis, a.Center, a.Degrees
	if spinA(axis) {
		frame.Degrees = b.Degrees
	}
	a.Degrees -= frame.Degrees
	b.Degrees -= frame.Degrees
	return frame, [2]Motion{a, b}
}
