package primitive

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Span is the stretch of a ray's line that is inside a convex solid, and the faces at its ends. It is
// empty unless Enter < Exit.
//
// A box's faces are -X, +X, -Y, +Y, -Z and +Z. A cone's are its side, bottom and top.
// A polyhedron's are its planes. Other primitives have only face 0.
type Span struct {
	Enter, Exit         float64
	EnterFace, ExitFace int32
}

var infinity = math.Inf(1)

// Everywhere returns the span of a whole line.
func Everywhere() Span { return Span{Enter: -infinity, Exit: infinity} }

func nowhere() Span { return Span{Enter: infinity, Exit: -infinity} }

// Under returns the part of s that is inside a halfspace, given the distance of the ray's origin
// from its plane and the rate at which that grows.
func (s Span) Under(distance, rate float64, face int32) Span {
	switch t := -distance / rate; {
	case rate < 0:
		if t > s.Enter {
			s.Enter, s.EnterFace = t, face
		}
	case rate > 0:
		if t < s.Exit {
			s.Exit, s.ExitFace = t, face
		}
	case distance > 0:
		s.Enter = infinity
	}
	return s
}

// between returns the part of s where low <= t/inverse <= high. The two faces are face and face+1.
func (s Span) between(low, high, inverse float64, face int32) Span {
	near, far, nearFace, farFace := low*inverse, high*inverse, face, face+1
	if inverse < 0 {
		near, far, nearFace, farFace = far, near, farFace, nearFace
	}
	if near > s.Enter {
		s.Enter, s.EnterFace = near, nearFace
	}
	if far < s.Exit {
		s.Exit, s.ExitFace = far, farFace
	}
	return s
}

// Line is a ray with what many primitives need from it worked out once.
type Line struct {
	geom.Ray
	inverse geom.Vec3 // of each component of the direction
	scale   float64   // 1 / |direction|²
}

// Set prepares the line of a ray.
func (l *Line) Set(origin, dir geom.Vec3) {
	l.Origin = origin
	l.Dir = dir
	l.inverse = reciprocal(dir)
	l.scale = 1 / dir.Dot(dir)
}

func reciprocal(v geom.Vec3) geom.Vec3 { return geom.V(1/v.X, 1/v.Y, 1/v.Z) }

// LocalRay returns a ray in the primitive's frame.
func (p *Primitive) LocalRay(ray *geom.Ray) (origin, dir geom.Vec3) { return Carry(&p.ToLocal, ray) }

// Carry is geom.Transform.Ray without the copies that a call by value makes.
func Carry(t *geom.Transform, ray *geom.Ray) (origin, dir geom.Vec3) {
	x, y, z := geom.V(t[0][0], t[0][1], t[0][2]), geom.V(t[1][0], t[1][1], t[1][2]), geom.V(t[2][0], t[2][1], t[2][2])
	return geom.V(x.Dot(ray.Origin)+t[0][3], y.Dot(ray.Origin)+t[1][3], z.Dot(ray.Origin)+t[2][3]), geom.V(x.Dot(ray.Dir), y.Dot(ray.Dir), z.Dot(ray.Dir))
}

// Span returns where a line is inside a Box, Sphere, Cone or Halfspace.
func (p *Primitive) Span(l *Line) Span {
	if p.Direct {
		switch p.Kind {
		case graph.Sphere:
			return sphereSpan(l.Origin.Sub(p.Center), l.Dir, l.scale, p.Radius)
		case graph.Box:
			return boxSpan(&p.Bounds, l.Origin, l.inverse)
		}
		return Everywhere().Under(p.Plane().Distance(l.Origin), p.Center.Dot(l.Dir), 0)
	}
	origin, dir := p.LocalRay(&l.Ray)
	switch p.Kind {
	case graph.Cone:
		return coneSpan(p.Node, origin, dir)
	case graph.Sphere:
		return sphereSpan(origin.Sub(p.Node.Center), dir, 1/dir.Dot(dir), p.Node.Radius)
	}
	return boxSpan(&p.Node.Bounds, origin, reciprocal(dir))
}

// SlabSpan returns where a line is between the ends of a Cone.
func (p *Primitive) SlabSpan(l *Line) Span {
	row := &p.ToLocal[2]
	axis := geom.V(row[0], row[1], row[2])
	height := axis.Dot(l.Origin) + row[3]
	return Everywhere().between(-height, p.Node.Height-height, 1/axis.Dot(l.Dir), 1)
}

func boxSpan(box *geom.Box, origin, inverse geom.Vec3) Span {
	return Everywhere().
		between(box.Min.X-origin.X, box.Max.X-origin.X, inverse.X, 0).
		between(box.Min.Y-origin.Y, box.Max.Y-origin.Y, inverse.Y, 2).
		between(box.Min.Z-origin.Z, box.Max.Z-origin.Z, inverse.Z, 4)
}

// sphereSpan measures from the line's closest point, which stays exact for a small, distant sphere.
func sphereSpan(origin, dir geom.Vec3, scale, radius float64) Span {
	middle := -origin.Dot(dir) * scale
	closest := origin.Add(dir.Scale(middle))
	square := radius*radius - closest.Dot(closest)
	if square <= 0 {
		return nowhere()
	}
	half := math.Sqrt(square * scale)
	return Span{Enter: middle - half, Exit: middle + half}
}

// coneSpan solves x² + y² = radius², where the radius at the ray's height is linear in t too.
func coneSpan(n *graph.Node, origin, dir geom.Vec3) Span {
	o, d, slope := origin.XY(), dir.XY(), taper(n)
	radius, growth := n.Radius+slope*origin.Z, slope*dir.Z
	a, b, c := d.Dot(d)-growth*growth, o.Dot(d)-radius*growth, o.Dot(o)-radius*radius
	// This is b² - ac, arranged so that little cancels.
	mixed, moment := d.Scale(radius).Sub(o.Scale(growth)), o.Cross(d)
	discriminant := mixed.Dot(mixed) - moment*moment

	s := Everywhere()
	switch {
	case a == 0:
		s = s.Under(c, 2*b, 0)
	case a > 0 && discriminant <= 0:
		return nowhere()
	default:
		first, second, q := 0.0, 0.0, -b
		if discriminant > 0 {
			q -= math.Copysign(1, b) * math.Sqrt(discriminant)
		}
		if q != 0 {
			first, second = q/a, c/q
			if first > second {
				first, second = second, first
			}
		}
		// A steep ray passes through both halves of the double cone, and the solid is the one in
		// which the radius is positive.
		switch {
		case a > 0:
			s.Enter, s.Exit = first, second
		case growth > 0:
			s.Enter = second
		default:
			s.Exit = first
		}
	}
	return s.between(-origin.Z, n.Height-origin.Z, 1/dir.Z, 1)
}

// Normal returns the outward unit normal at a point of a face. For a Mesh the face is a triangle.
func (p *Primitive) Normal(point geom.Vec3, face int32) geom.Vec3 {
	n := p.Node
	var normal geom.Vec3
	switch p.Kind {
	case graph.Halfspace:
		return p.Center
	case graph.Box:
		normal = normal.With(int(face/2), float64(face%2*2-1))
		if p.Direct {
			return normal
		}
	case graph.Sphere:
		if p.Direct {
			return point.Sub(p.Center).Unit()
		}
		normal = p.ToLocal.Point(point).Sub(n.Center)
	case graph.Cone:
		normal.Z = float64(2*face - 3)
		if face == 0 {
			normal = p.ToLocal.Point(point).XY().Unit().WithZ(-taper(n))
		}
	case graph.Torus:
		q := p.ToLocal.Point(point)
		normal = q.Sub(q.XY().Unit().Scale(n.Radius).WithZ(0))
	case graph.Convex:
		normal = n.Planes[face].Normal
	case graph.Mesh:
		a, b, c := p.Tree.Source.Triangle(int(face))
		normal = b.Sub(a).Cross(c.Sub(a))
	}
	return WorldNormal(&p.ToLocal, normal)
}

// WorldNormal returns the unit normal of a surface whose normal is given in a local frame.
func WorldNormal(toLocal *geom.Transform, n geom.Vec3) geom.Vec3 {
	t := toLocal
	return geom.V(t[0][0]*n.X+t[1][0]*n.Y+t[2][0]*n.Z, t[0][1]*n.X+t[1][1]*n.Y+t[2][1]*n.Z, t[0][2]*n.X+t[1][2]*n.Y+t[2][2]*n.Z).Unit()
}
