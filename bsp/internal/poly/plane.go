// Package poly is exact convex geometry made of planes.
//
// A plane is given by float64 coefficients or by three float64 points, and a vertex is a float64 point
// or the meeting of three planes. Cutting never makes a new plane, so numbers do not grow however
// often a polygon is cut. Every decision is tried in floating point with an error bound, and made
// with integers when that is unsure. All values may be shared between goroutines.
package poly

import (
	"math"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

const (
	roundoff = tolerance.Roundoff
	// A length between these has a square that neither underflows nor overflows.
	shortest, longest = 1e-140, 1e140
	// normalError bounds the error in each component of a plane's unit normal.
	normalError = 32 * roundoff
	// dotError, times the 1-norm of a point, bounds the error of its product with such a normal.
	dotError = normalError + 8*roundoff
)

// Plane is an exact oriented plane. Its back is the side that its normal points away from.
type Plane struct {
	// Plane approximates the plane, with a unit normal.
	geom.Plane
	slack float64 // bounds the error of Offset

	axis    int8 // 0 to 2 if the approximation is exact and square to that axis, else -1
	through bool // whether given holds three points; else it holds the normal, then the offset in X
	given   [3]geom.Vec3
	exact   atomic.Pointer[integers]
}

// AxisPlane returns the plane where a coordinate has the given value, facing the way that it grows.
func AxisPlane(axis int, value float64) *Plane {
	return NewPlane(geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: value})
}

// NewPlane returns the plane with exactly these finite coefficients. The normal must not be zero.
func NewPlane(given geom.Plane) *Plane {
	p := &Plane{axis: -1, given: [3]geom.Vec3{given.Normal, {X: given.Offset}}}
	axis := given.Normal.MajorAxis()
	major := math.Abs(given.Normal.At(axis))
	p.approximate(geom.V(given.Normal.X/major, given.Normal.Y/major, given.Normal.Z/major), given.Offset/major)
	if given.Normal.With(axis, 0) == (geom.Vec3{}) && math.FMA(p.Offset, major, -given.Offset) == 0 {
		p.axis = int8(axis)
	}
	return p
}

// approximate sets the unit form from coefficients that are each good to a few roundings.
func (p *Plane) approximate(normal geom.Vec3, offset float64) {
	length := normal.Len()
	p.Plane = geom.Plane{Normal: normal.Scale(1 / length), Offset: offset / length}
	p.slack = dotError * math.Abs(p.Offset)
}

// PlaneThrough returns the plane from whose front a, b and c run counter-clockwise, or nil if they are
// in line.
func PlaneThrough(a, b, c geom.Vec3) *Plane {
	p := &Plane{axis: -1, through: true, given: [3]geom.Vec3{a, b, c}}
	u, v := b.Sub(a), c.Sub(a)
	normal := u.Cross(v)
	s, t := u.Abs(), v.Abs()
	// A component suffers four roundings of its two products, so at most 24 relative to the length.
	products := max(s.Y*t.Z+s.Z*t.Y, s.Z*t.X+s.X*t.Z, s.X*t.Y+s.Y*t.X)
	if length := normal.Len(); length > shortest && length < longest && products <= 6*length {
		p.Normal = normal.Scale(1 / length)
		p.Offset, p.slack = p.Normal.Dot(a), dotError*norm1(a)
	} else if normal, offset, ok := p.integers().coefficients(); ok {
		p.approximate(normal, offset)
	} else {
		return nil
	}
	if axis := p.Normal.MajorAxis(); u.At(axis) == 0 && v.At(axis) == 0 {
		sign := math.Copysign(1, p.Normal.At(axis))
		p.axis, p.Plane = int8(axis), geom.Plane{Normal: geom.Vec3{}.With(axis, sign), Offset: sign * a.At(axis)}
	}
	return p
}

func norm1(v geom.Vec3) float64 { return math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z) }

// position returns the coordinate of a plane that is square to an axis.
func (p *Plane) position() float64 { return p.Offset*p.Normal.At(int(p.axis)) + 0 }

// plainlyHolds reports whether q lies in the plane for a reason that takes no arithmetic.
func (p *Plane) plainlyHolds(q geom.Vec3) bool {
	if p.axis >= 0 {
		return q.At(int(p.axis)) == p.position()
	}
	return p.through && (q == p.given[0] || q == p.given[1] || q == p.given[2])
}

// PointSide returns +1 if q is in front of the plane, -1 if behind, and 0 if in it. It does not allocate.
func (p *Plane) PointSide(q geom.Vec3) int {
	distance := p.Distance(q)
	switch {
	case p.axis >= 0 || math.Abs(distance) > p.slack+dotError*norm1(q):
		return sign(distance)
	case p.plainlyHolds(q):
		return 0
	case p.through:
		return geom.Orient3D(p.given[0], p.given[1], p.given[2], q)
	}
	return dotSign(p.given[0], q, p.given[1].X)
}

func sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// dotSign returns the exact sign of n·q - offset, from a sum of terms that do not overlap.
func dotSign(n, q geom.Vec3, offset float64) int {
	x, y, z := float64(n.X*q.X), float64(n.Y*q.Y), float64(n.Z*q.Z)
	terms := [...]float64{-offset, x, y, z, math.FMA(n.X, q.X, -x), math.FMA(n.Y, q.Y, -y), math.FMA(n.Z, q.Z, -z)}
	for i := range terms {
		for j := range i {
			sum := terms[i] + terms[j]
			taken := sum - terms[i]
			terms[i], terms[j] = sum, (terms[i]-(sum-taken))+(terms[j]-taken)
		}
	}
	for i := len(terms) - 1; i > 0; i-- {
		if terms[i] != 0 {
			return sign(terms[i])
		}
	}
	return sign(terms[0])
}

// Coincides reports whether p and q hold the same points, whichever way they face.
func (p *Plane) Coincides(q *Plane) bool {
	switch {
	case p == q:
		return true
	case p.axis >= 0 && q.axis >= 0:
		return p.axis == q.axis && p.position() == q.position()
	case math.Abs(math.Abs(p.Offset)-math.Abs(q.Offset)) > 2*(p.slack+q.slack),
		p.Normal.Cross(q.Normal).MaxAbs() > 8*normalError:
		return false
	}
	return p.integers().proportional(q.integers(), p.Normal.MajorAxis())
}
