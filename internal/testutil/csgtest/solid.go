// Package csgtest draws random CSG solids for tests, each with a formula that tells what it is.
package csgtest

import (
	"math"
	"math/rand/v2"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// Solid is a CSG solid beside a plain formula for it.
type Solid struct {
	csg.Solid
	Inside func(geom.Vec3) bool
}

// Placed returns s under an invertible transform.
func (s Solid) Placed(t geom.Transform) Solid {
	back, _ := t.Inverse()
	return Solid{s.Transform(t), func(p geom.Vec3) bool { return s.Inside(back.Point(p)) }}
}

// Primitive returns a bounded primitive of any kind, about 1 across, near the origin.
func Primitive(r *rand.Rand) Solid {
	a, b := 0.2+0.4*r.Float64(), 0.5*r.Float64()
	inOctahedron := func(p geom.Vec3) bool { return math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) < 1 }
	switch r.IntN(7) {
	case 0:
		box := geom.Box{Min: geom.V(-a, -b, -0.3), Max: geom.V(b, a, 0.4)}
		return Solid{csg.Box(box.Min, box.Max), box.Contains}
	case 1:
		center := shapes.Point(r, 0.2)
		return Solid{csg.Sphere(center, a), func(p geom.Vec3) bool { return p.Sub(center).Len() < a }}
	case 2:
		return Solid{csg.Torus(a, b), func(p geom.Vec3) bool { return math.Hypot(p.XY().Len()-a, p.Z) < b }}
	case 3:
		return Solid{csg.Convex(shapes.Octahedron(2)), inOctahedron}.Placed(geom.Scale(geom.V(a, a, a)))
	case 4:
		return Solid{csg.Mesh(shapes.Octahedron(5)), inOctahedron}.Placed(geom.Scale(geom.V(a, a, a)))
	case 5:
		b = a * float64(r.IntN(2)) // a pointed cone or a cylinder
	}
	from, axis := shapes.Point(r, 0.4), shapes.Direction(r)
	return Solid{csg.Cone(from, from.Add(axis), a, b), func(p geom.Vec3) bool {
		height := p.Sub(from).Dot(axis)
		return height > 0 && height < 1 && p.Sub(from).Cross(axis).Len() < a+(b-a)*height
	}}
}

// Expression returns a random expression of the given depth within about 2 of the origin. Its
// primitives are stretched, turned and mirrored, and it may be unbounded if halfspaces are allowed.
func Expression(r *rand.Rand, depth int, halfspaces bool) Solid {
	if depth == 0 {
		if halfspaces && r.IntN(12) == 0 {
			normal, offset := shapes.Direction(r), r.Float64()-0.5
			return Solid{csg.Halfspace(normal, offset), func(p geom.Vec3) bool { return normal.Dot(p) < offset }}
		}
		s := Primitive(r)
		if r.IntN(2) == 0 {
			s = s.Placed(geom.Scale(geom.V(0.5+r.Float64(), float64(r.IntN(2)*2-1), 0.5+r.Float64())).Then(shapes.Rotation(r)))
		}
		return s.Placed(geom.Translate(shapes.Point(r, 0.8)))
	}
	parts := make([]Solid, 2+r.IntN(2))
	for i := range parts {
		parts[i] = Expression(r, depth-1, halfspaces)
	}
	switch r.IntN(6) {
	case 0:
		return Intersection(parts[0], parts[1])
	case 1, 2:
		return Difference(parts[0], Union(parts[1:]...))
	}
	return Union(parts...)
}

// Union returns the union of the solids.
func Union(parts ...Solid) Solid {
	solids := make([]csg.Solid, len(parts))
	for i, part := range parts {
		solids[i] = part.Solid
	}
	return Solid{csg.Union(solids...), func(p geom.Vec3) bool {
		for _, part := range parts {
			if part.Inside(p) {
				return true
			}
		}
		return false
	}}
}

// Intersection returns what a and b share.
func Intersection(a, b Solid) Solid {
	return Solid{csg.Intersection(a.Solid, b.Solid), func(p geom.Vec3) bool { return a.Inside(p) && b.Inside(p) }}
}

// Difference returns a without b.
func Difference(a, b Solid) Solid {
	return Solid{csg.Difference(a.Solid, b.Solid), func(p geom.Vec3) bool { return a.Inside(p) && !b.Inside(p) }}
}

// Plate returns a plate 2 wide and 0.1 thick with n by n flush holes.
func Plate(n int) csg.Solid {
	var holes []csg.Solid
	for i := range n * n {
		at := geom.V(float64(2*(i%n)+1)/float64(n)-1, float64(2*(i/n)+1)/float64(n)-1, 0)
		holes = append(holes, csg.Cylinder(at, at.With(2, 0.1), 0.6/float64(n)))
	}
	return csg.Difference(csg.Box(geom.V(-1, -1, 0), geom.V(1, 1, 0.1)), holes...)
}
