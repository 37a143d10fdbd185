package scene

import "github.com/hewn3d/hewn/geom"

// Motion is an even movement from time 0 to time 1: the spin first, then the translation.
// The zero value stands still.
type Motion struct {
	Spin      Spin
	Translate geom.Vec3
}

// Spin is a turn about the line through Center along Axis, counter-clockwise as seen from the axis's tip.
type Spin struct {
	Axis, Center geom.Vec3
	Degrees      float64
}

// IsZero reports whether the motion stands still.
func (m Motion) IsZero() bool { return m.Spin.Degrees == 0 && m.Translate == geom.Vec3{} }

// At returns the transform from the place at time 0 to the place at the given time.
func (m Motion) At(time float64) geom.Transform {
	slide := geom.Translate(m.Translate.Scale(time))
	if m.Spin.Degrees == 0 {
		return slide
	}
	return geom.Translate(m.Spin.Center.Scale(-1)).
		Then(geom.Rotate(m.Spin.Axis, m.Spin.Degrees*time)).
		Then(geom.Translate(m.Spin.Center)).
		Then(slide)
}

// Transform returns the motion of an object that has been placed by t. A spin stays a spin, so it
// follows t exactly only if t stretches all directions alike.
func (m Motion) Transform(t geom.Transform) Motion {
	if m.IsZero() {
		return m
	}
	spin := Spin{Axis: t.Vector(m.Spin.Axis), Center: t.Point(m.Spin.Center), Degrees: m.Spin.Degrees}
	if t.Det() < 0 {
		spin.Degrees = -spin.Degrees
	}
	return Motion{Spin: spin, Translate: t.Vector(m.Translate)}
}
