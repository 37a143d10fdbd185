package poly

import (
	"math/big"

	"github.com/hewn3d/hewn/geom"
)

// Point is a point with rational coordinates, for where float64 is too coarse. It is slow.
type Point integers

// PointAt returns the point exactly at p.
func PointAt(p geom.Vec3) *Point {
	z := new(integers)
	z.set(p, 1)
	return (*Point)(z)
}

// InnerPoint returns a point strictly inside the cell, however thin that is: a mean of its vertices,
// which depends on the positive numbers that weight gives.
func (c Cell) InnerPoint(weight func() int64) *Point {
	var sum, own integers
	var factor, term big.Int
	for _, face := range c {
		for _, corner := range face.Corners {
			z := &own
			if corner.IsExact() {
				own.set(corner.At, 1)
			} else {
				z = corner.integers()
			}
			factor.SetInt64(weight())
			for i := range sum {
				sum[i].Add(&sum[i], term.Mul(&z[i], &factor))
			}
		}
	}
	return (*Point)(&sum)
}

// Side returns +1 if p is in front of the plane, -1 if behind, and 0 if in it.
func (p *Point) Side(plane *Plane) int { return plane.integers().dotSign((*integers)(p)) }

// Orient is [geom.Orient3D] for points.
func Orient(a, b, c, d *Point) int {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	return w.meet((*integers)(a), (*integers)(b), (*integers)(c)).dotSign((*integers)(d))
}
