// Package exact decides signs about points on an integer grid, planes through them, and the points
// at which those planes and edges meet.
//
// The predicates are filtered (Shewchuk 1997): each is first evaluated in floating point with a bound
// on its error, and only if that leaves the sign open, in integers of fixed width (wide.go). Fused
// multiply-adds only tighten the bounds. An intersection point is implicit: it is held as the edge and
// plane, or the three planes, that define it (space.go), as in Attene's indirect predicates (2020).
package exact

import (
	"math"

	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Bits sizes the grid: coordinates may reach 2^Bits and a little more in magnitude.
const Bits = 44

// Vec is a point of the grid or a difference of two: whole numbers, which subtract without error.
type Vec [3]float64

// Across returns the other two axes, in the order that makes axis k point at the viewer.
func Across(k int) (i, j int) { return int(following[k&3]), int(following[k&3+1]) }

var following = [5]uint8{1, 2, 0, 1}

// determinant returns ab - cd within two roundings (Kahan's method), and so with its exact sign.
func determinant(a, b, c, d float64) float64 {
	rounded := float64(c * d)
	return math.FMA(a, b, -rounded) + math.FMA(-c, d, rounded)
}

func sign(x float64) int {
	s := 0
	if x > 0 {
		s = 1
	}
	if x < 0 {
		s = -1
	}
	return s
}

// Orient2D returns +1 if a, b and c run counter-clockwise along axes i and j, -1 if clockwise, else 0.
func Orient2D(a, b, c *Vec, i, j int) int {
	return sign(determinant(b[i]-a[i], c[j]-a[j], b[j]-a[j], c[i]-a[i]))
}

// Collinear reports whether a, b and c lie on one line.
func Collinear(a, b, c *Vec) bool {
	return float64((b[0]-a[0])*(c[1]-a[1])) == float64((b[1]-a[1])*(c[0]-a[0])) &&
		Orient2D(a, b, c, 0, 1) == 0 && Orient2D(a, b, c, 1, 2) == 0 && Orient2D(a, b, c, 2, 0) == 0
}

// Plane is an oriented plane through three points of the grid.
type Plane struct {
	origin, u, v Vec
	// normal is u × v, each part within two roundings.
	normal Vec
}

// Set makes p the plane whose positive side sees a, b and c run counter-clockwise.
func (p *Plane) Set(a, b, c *Vec) {
	ux, uy, uz := b[0]-a[0], b[1]-a[1], b[2]-a[2]
	vx, vy, vz := c[0]-a[0], c[1]-a[1], c[2]-a[2]
	p.origin = *a
	p.u[0], p.u[1], p.u[2], p.v[0], p.v[1], p.v[2] = ux, uy, uz, vx, vy, vz
	p.normal[0], p.normal[1], p.normal[2] = determinant(uy, vz, uz, vy), determinant(uz, vx, ux, vz), determinant(ux, vy, uy, vx)
}

// Flip exchanges the sides of p.
func (p *Plane) Flip() {
	p.u, p.v = p.v, p.u
	p.normal[0], p.normal[1], p.normal[2] = -p.normal[0], -p.normal[1], -p.normal[2]
}

// IsDegenerate reports whether the three points were collinear.
func (p *Plane) IsDegenerate() bool { return p.normal[0] == 0 && p.normal[1] == 0 && p.normal[2] == 0 }

// Normal returns the normal, rounded. Its length is twice the area between the three points.
func (p *Plane) Normal() [3]float64 { return p.normal }

// Facing returns the sign of the normal along an axis.
func (p *Plane) Facing(axis int) int { return sign(p.normal[axis]) }

// MajorAxis returns the axis along which the normal is longest.
func (p *Plane) MajorAxis() int {
	x, y, z := math.Abs(p.normal[0]), math.Abs(p.normal[1]), math.Abs(p.normal[2])
	switch {
	case x > y && x > z:
		return 0
	case y > z:
		return 1
	}
	return 2
}

// normalAxis returns the axis that the normal lies along, or -1.
func (p *Plane) normalAxis() int {
	switch n := &p.normal; {
	case n[0] == 0 && n[1] == 0:
		return 2
	case n[2] != 0:
	case n[0] == 0:
		return 1
	case n[1] == 0:
		return 0
	}
	return -1
}

// height returns normal·(q - origin), and the sum of its terms' magnitudes. A term passes through
// five roundings: two in the normal, a product and two sums.
func (p *Plane) height(q *Vec) (value, size float64) {
	x, y, z := p.normal[0]*(q[0]-p.origin[0]), p.normal[1]*(q[1]-p.origin[1]), p.normal[2]*(q[2]-p.origin[2])
	return x + y + z, math.Abs(x) + math.Abs(y) + math.Abs(z)
}

// IsWithin reports whether the distance of q from p, times the length of the normal, is about limit or less.
func (p *Plane) IsWithin(q *Vec, limit float64) bool {
	return math.Abs(p.normal[0]*(q[0]-p.origin[0])+p.normal[1]*(q[1]-p.origin[1])+p.normal[2]*(q[2]-p.origin[2])) <= limit
}

// Side returns +1 if q lies on the positive side of p, -1 on the other, and 0 in it.
func (p *Plane) Side(q *Vec) int {
	value, size := p.height(q)
	if math.Abs(value) >= 8*tolerance.Roundoff*size {
		return sign(value)
	}
	if d := (Vec{q[0] - p.origin[0], q[1] - p.origin[1], q[2] - p.origin[2]}); d == p.u || d == p.v {
		return 0
	}
	// The true height is now below 2^95, so arithmetic modulo 2^128 finds it.
	var sum int128
	for k := range 3 {
		sum = sum.plus(p.exactPart(k).times(q[k] - p.origin[k]))
	}
	return sum.sign()
}

func (p *Plane) exactPart(k int) int128 {
	i, j := Across(k)
	return product(p.u[i], p.v[j]).plus(product(-p.u[j], p.v[i]))
}

// exactNormal sets n to a positive multiple of the normal.
func (p *Plane) exactNormal(n *wideVec) {
	if k := p.normalAxis(); k >= 0 {
		n[0].n, n[1].n, n[2].n = 0, 0, 0
		n[k].set128(product(float64(p.Facing(k)), 1))
		return
	}
	for k := range 3 {
		n[k].set128(p.exactPart(k))
	}
}

// Orient3D returns the side of the plane through a, b and c on which d lies.
func Orient3D(a, b, c, d *Vec) int {
	var p Plane
	p.Set(a, b, c)
	return p.Side(d)
}
