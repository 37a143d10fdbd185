package loft

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// Revolution describes a sweep about Z.
type Revolution struct {
	Start    float64
	Degrees  float64
	Segments int
}

// Angle returns the signed angle that is swept, at most a full turn.
func (r Revolution) Angle() float64 { return max(-360, min(360, cmp.Or(r.Degrees, 360))) }

// Check reports a setting that is out of range.
func (r Revolution) Check() error {
	switch {
	case !isFinite(r.Start) || !isFinite(r.Degrees):
		return fmt.Errorf("a revolution starts at %g degrees and turns by %g; they must be finite", r.Start, r.Degrees)
	case r.Segments < 0:
		return fmt.Errorf("a revolution has %d segments; the number must not be negative", r.Segments)
	}
	return nil
}

// Revolve returns the boundary of the revolved profile.
func Revolve(profile planar.Region, r Revolution) (*geom.Mesh, error) {
	if err := r.Check(); err != nil || profile.IsEmpty() {
		return &geom.Mesh{}, err
	}
	bounds := profile.Bounds()
	onAxis := tolerance.Margin.Times(bounds.Size().X)
	if bounds.Min.X < -onAxis && bounds.Max.X > onAxis {
		return nil, fmt.Errorf("a revolved profile reaches from x = %g to %g; it must keep to one side of x = 0", bounds.Min.X, bounds.Max.X)
	}
	angle := r.Angle()
	// A segment of half a turn or more would pass through the axis.
	steps := max(cmp.Or(float64(r.Segments), math.Ceil(math.Abs(angle)/defaultStep)), math.Floor(math.Abs(angle)/180)+1)
	l, err := newLoft(profile, steps+1, math.Inf(1))
	if err != nil {
		return nil, err
	}
	ring := func(step float64, before []uint32) []uint32 {
		sin, cos := geom.SinCos(r.Start + angle*step/steps)
		ring := make([]uint32, len(l.corners))
		for i, p := range l.corners {
			switch {
			case math.Abs(p.X) > onAxis:
				ring[i] = l.vertex(geom.V(p.X*cos+0, p.X*sin+0, p.Y))
			case before == nil:
				ring[i] = l.vertex(geom.V(0, 0, p.Y))
			default:
				ring[i] = before[i]
			}
		}
		return ring
	}
	whole := math.Abs(angle) == 360
	first := ring(0, nil)
	last := first
	for step := 1.0; step <= steps; step++ {
		before := last
		last = first
		if step < steps || !whole {
			last = ring(step, before)
		}
		l.wall(before, last, false)
	}
	if whole {
		first, last = nil, nil
	}
	mesh, err := l.caps(first, last)
	// A profile at +X runs counter-clockwise when seen from -Y.
	if (angle > 0) == (bounds.Max.X > onAxis) {
		l.flipAll()
	}
	return mesh, err
}
