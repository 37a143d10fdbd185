package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// curve is a curved halfspace f <= 0. In its own frame f is a multiple of the quadric
// (x² + y² + zz·z²)/2 + z·z + constant, or if major is set, of the quartic of a torus.
type curve struct {
	zz, z, constant float64
	major, minor    float64

	toOwn     geom.Transform
	stretch   float64 // bounds how much toOwn lengthens
	scale     float64 // makes f about the distance to the surface, when near it
	invariant bool    // the body's spin carries the surface into itself
}

// curved places a curve whose greatest radius is given.
func (c compiler) curved(s curve, radius float64, t geom.Transform, negated bool) expr {
	s.toOwn, _ = t.Inverse()
	for i := range 3 { // Gershgorin's bound on the greatest singular value
		sum := 0.0
		for j := range 3 {
			sum += math.Abs(s.toOwn.Column(i).Dot(s.toOwn.Column(j)))
		}
		s.stretch = max(s.stretch, math.Sqrt(sum))
	}
	gradient := radius * math.Sqrt(1+max(0, -s.zz))
	if s.major > 0 {
		gradient = 8 * s.major * s.minor * radius
	}
	s.scale = 1 / (gradient * s.stretch)
	s.invariant = c.motion.Degrees == 0 || s.symmetric(c.motion, radius, t)
	return (&literal{curve: &s, negated: negated}).expr()
}

// symmetric reports whether the spin's axis is the curve's own, or for a ball passes through its
// centre, with the curve not stretched out of round. That is so just if the velocity of the spin,
// seen in the curve's frame, is again that of a rotation about such an axis.
func (s *curve) symmetric(m Motion, radius float64, t geom.Transform) bool {
	const slack = float64(tolerance.Chain)
	arm := t.Column(3).Sub(m.Center)
	drift := s.toOwn.Vector(m.Axis.Cross(arm))
	var flow [3]geom.Vec3
	for i := range flow {
		flow[i] = s.toOwn.Vector(m.Axis.Cross(t.Column(i)))
	}
	for i := range flow {
		for j := range flow {
			if math.Abs(flow[i].At(j)+flow[j].At(i)) > slack {
				return false
			}
		}
	}
	size := radius + s.stretch*(m.Center.MaxAbs()+t.Column(3).MaxAbs())
	return drift.Len() <= slack*size && (s.zz == 1 || flow[2].Len() <= slack)
}

// taylor returns f at a point of the curve's own frame, with its gradient and the rows of its Hessian.
func (s *curve) taylor(u geom.Vec3) (value float64, gradient geom.Vec3, hessian [3]geom.Vec3) {
	k := s.scale
	if s.major == 0 {
		value = (u.X*u.X+u.Y*u.Y+s.zz*u.Z*u.Z)/2 + s.z*u.Z + s.constant
		return k * value, geom.V(u.X, u.Y, s.zz*u.Z+s.z).Scale(k), [3]geom.Vec3{{X: k}, {Y: k}, {Z: k * s.zz}}
	}
	ring := 8 * s.major * s.major
	sum := u.Dot(u) + s.major*s.major - s.minor*s.minor
	diagonal := geom.V(4*sum-ring, 4*sum-ring, 4*sum).Scale(k)
	for i := range hessian {
		hessian[i] = u.Scale(8 * k * u.At(i)).Add(geom.Vec3{}.With(i, diagonal.At(i)))
	}
	return k * (sum*sum - ring/2*(u.X*u.X+u.Y*u.Y)), u.Mul(diagonal), hessian
}

// remainder bounds the terms that taylor leaves out, within a distance of u in the body's frame.
func (s *curve) remainder(u geom.Vec3, distance float64) float64 {
	if s.major == 0 {
		return 0
	}
	d := distance * s.stretch
	return s.scale * d * d * d * (4*u.Len() + d)
}

// convex reports whether f is a convex quadric.
func (s *curve) convex() bool { return s.major == 0 && s.zz >= 0 }
