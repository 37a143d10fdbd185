package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// curve is a curved halfspace f <= 0. In its own frame f is a multiple of the quadric
// (x² + y² + zz·z²)/2 + z·z + constant, or if major is set, of the quartic of a torus.
type curve struct {
	zz, z, constant float64
	major, minor    float64

	place, toOwn geom.Transform
	radius       float64 // the greatest
	stretch      float64 // bounds how much toOwn lengthens
	scale        float64 // makes f about the distance to the surface, when near it
}

// curved places a curve whose greatest radius is given.
func curved(s curve, radius float64, t geom.Transform, negated bool) expr {
	s.place, s.radius = t, radius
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
	return (&literal{curve: &s, negated: negated}).expr()
}

// symmetric reports whether the spin's axis is the curve's own, or for a ball passes through its
// centre, with the curve not stretched out of round. That is so just if the velocity of the spin,
// seen in the curve's frame, is again that of a rotation about such an axis.
func (s *curve) symmetric(m Motion) bool {
	const slack = float64(tolerance.Chain)
	t := &s.place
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
	size := s.radius + s.stretch*(m.Center.MaxAbs()+t.Column(3).MaxAbs())
	return drift.Len() <= slack*size && (s.zz == 1 || flow[2].Len() <= slack)
}

// grown returns the curve moved outward by at least a distance, or inward if that is negative. It
// fails if the surface would pass through its axis.
func (s *curve) grown(distance float64) (_ curve, ok bool) {
	g, by := *s, distance*s.stretch
	if s.major > 0 {
		g.minor += by
		return g, g.minor > 0 && max(g.minor, s.minor) < s.major
	}
	slope := math.Sqrt(max(0, -s.zz))
	bottom := math.Sqrt(-2*s.constant) + by*math.Hypot(1, slope)
	g.z, g.constant = -slope*bottom, -bottom*bottom/2
	return g, bottom > 0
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

// curvesAbout counts the curved primitives of a body that a spin carries into themselves.
func (b *Body) curvesAbout(spin Motion) int {
	const mostPrimitives = 4096 // more are not worth expanding for this
	if !b.curved || b.node.Count > mostPrimitives {
		return 0
	}
	return countSymmetric(b.node, geom.Identity(), spin)
}

func countSymmetric(n *graph.Node, t geom.Transform, spin Motion) (count int) {
	n, inner, _ := graph.Unwrap(n)
	t = inner.Then(t)
	if isCurved(n) {
		for _, term := range (compiler{}).contents(n, t, false) {
			if l := term.Index; l != nil && l.curve != nil && l.curve.symmetric(spin) {
				return 1
			}
		}
	}
	for _, child := range n.Children {
		count += countSymmetric(child, t, spin)
	}
	return count
}
