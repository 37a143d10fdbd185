package primitive

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// The sphere and the slab that bracket the roots are padded by these shares, so that a search starts outside.
const (
	spherePadding = 0x1p-20
	slabPadding   = 0.001
)

// TorusCrossings returns where a ray's line crosses a Torus, in order: none, two or four values. Those
// behind the ray's origin may be rough, or all be left out.
func (p *Primitive) TorusCrossings(ray *geom.Ray) (crossings [4]float64, count int) {
	origin, dir := p.LocalRay(ray)
	major, minor := p.Node.Radius, p.Node.Radius2
	// Measure in unit steps from the point nearest the centre, which leaves the quartic no cubic term.
	tScale := 1 / dir.Len()
	dir = dir.Scale(tScale)
	middle := -origin.Dot(dir)
	origin = origin.Add(dir.Scale(middle))
	reach := (major+minor)*(major+minor)*(1+spherePadding) - origin.Dot(origin)
	if reach <= 0 {
		return crossings, 0
	}
	reach = math.Sqrt(reach)
	slab := Span{Enter: -reach, Exit: reach}.between(-minor*(1+slabPadding)-origin.Z, minor*(1+slabPadding)-origin.Z, 1/dir.Z, 0)
	if !(slab.Enter < slab.Exit) || middle+slab.Exit < 0 {
		return crossings, 0
	}
	k := origin.Dot(origin) + major*major - minor*minor
	m := 4 * major * major
	f := quartic{2*k - m*dir.XY().Dot(dir.XY()), -2 * m * origin.XY().Dot(dir.XY())}

	// The quartic only says where to look. The distance from the tube's centre decides, as it is better
	// conditioned and has no inner surface when the torus has no hole.
	tube := torusLine{origin, dir, major, minor}
	stops, n := f.turningPoints(slab.Enter, slab.Exit)
	stops[n] = slab.Exit
	from, before := slab.Enter, minor*slabPadding
	for i, to := range stops[:n+1] {
		after := minor * slabPadding
		if i < n {
			after, _, _ = tube.excess(to)
		}
		if (before < 0) != (after < 0) {
			root := to
			if middle+to > 0 {
				root = solve(tube.excess, from, to, before < 0, tolerance.Root*minor)
			}
			crossings[count] = (middle + root) * tScale
			count++
		}
		from, before = to, after
	}
	return crossings, count
}

// torusLine is a line with a unit direction, in the frame of a torus.
type torusLine struct {
	origin, dir  geom.Vec3
	major, minor float64
}

// excess returns the square of a point's distance from the tube's centre less that of the tube's radius, and
// two derivatives. That is nearly a parabola, as it is exactly for a straight tube.
func (l *torusLine) excess(t float64) (value, slope, bend float64) {
	q := l.origin.Add(l.dir.Scale(t))
	axial := q.XY().Len()
	across := axial - l.major
	inverse := 1 / axial
	outward := q.XY().Dot(l.dir.XY()) * inverse
	level := l.dir.XY().Dot(l.dir.XY())
	return across*across + q.Z*q.Z - l.minor*l.minor, 2 * (across*outward + q.Z*l.dir.Z), 2 * (1 - l.major*inverse*(level-outward*outward))
}

// quartic is t⁴ + p t² + q t plus a constant.
type quartic struct{ p, q float64 }

// turningPoints returns the up to three zeros of the derivative between low and high, in order.
func (f quartic) turningPoints(low, high float64) (points [4]float64, count int) {
	derivative := func(t float64) (value, slope, bend float64) { return (4*t*t+2*f.p)*t + f.q, 12*t*t + 2*f.p, 24 * t }
	inflection := math.Sqrt(max(-f.p/6, 0))
	from := low
	before, _, _ := derivative(from)
	for _, to := range [3]float64{-inflection, inflection, high} {
		if to <= from || to > high {
			continue
		}
		after, _, _ := derivative(to)
		if (before < 0) != (after < 0) {
			points[count] = solve(derivative, from, to, before < 0, tolerance.RoughRoot*(high-low))
			count++
		}
		from, before = to, after
	}
	return points, count
}

// solve finds where f changes sign between low and high, by Halley's steps where they stay in the
// bracket and by halving where not. It ends with the first such step from within fine of the root,
// after which the error is less than the square of that.
func solve(f func(float64) (value, slope, bend float64), low, high float64, rising bool, fine float64) float64 {
	t := (low + high) / 2
	for range 64 {
		value, slope, bend := f(t)
		if (value < 0) == rising {
			low = t
		} else {
			high = t
		}
		step := value * slope / (slope*slope - value*bend/2)
		switch next := t - step; {
		case math.Abs(value) <= fine*math.Abs(slope) && next >= low && next <= high:
			return next
		case next > low && next < high:
			t = next
		default:
			t = (low + high) / 2
		}
	}
	return t
}
