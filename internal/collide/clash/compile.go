package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// compiler turns the graph of a body into an expression.
type compiler struct {
	meshes  map[*graph.Node]boundary
	operand bool // as in use
}

func (c compiler) node(n *graph.Node, t geom.Transform, negated bool) expr {
	n, inner, _ := graph.Unwrap(n)
	t = inner.Then(t)
	bounds := graph.ImageBounds(n, t)
	return lazy(&bounds, negated, func() expr { return c.contents(n, t, negated) })
}

func (c compiler) contents(n *graph.Node, t geom.Transform, negated bool) expr {
	switch n.Kind {
	case graph.Box:
		return intersectionOf(negated, halfspaces(t, negated, boxPlanes(n.Bounds)...)...)
	case graph.Halfspace, graph.Convex:
		return intersectionOf(negated, halfspaces(t, negated, n.Planes...)...)
	case graph.Sphere:
		return ball(n.Radius, geom.Translate(n.Center).Then(t), negated)
	case graph.Cone:
		return cone(n.Radius, n.Radius2, n.Height, t, negated)
	case graph.Torus:
		return torus(n.Radius, n.Radius2, t, negated)
	case graph.Mesh:
		b := c.meshes[n]
		solid := meshExpr(b.solid, t, negated)
		if b.sheets == nil || c.operand {
			return solid
		}
		return unionOf(false, solid, sheetExpr(fragmentsOf(b.sheets), t))
	case graph.Union, graph.Intersection, graph.Difference:
		c.operand = c.operand || n.Kind != graph.Union
		operands := make([]expr, len(n.Children))
		for i, child := range n.Children {
			operands[i] = c.node(child, t, negated != (n.Kind == graph.Difference && i > 0))
		}
		if n.Kind == graph.Union {
			return unionOf(negated, operands...)
		}
		return intersectionOf(negated, operands...)
	}
	return constant(negated)
}

func boxPlanes(box geom.Box) (planes []geom.Plane) {
	for axis := range 3 {
		planes = append(planes,
			geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: box.Max.At(axis)},
			geom.Plane{Normal: geom.Vec3{}.With(axis, -1), Offset: -box.Min.At(axis)})
	}
	return planes
}

func halfspaces(t geom.Transform, negated bool, planes ...geom.Plane) []expr {
	list := make([]expr, len(planes))
	for i, plane := range planes {
		plane = t.Plane(plane)
		if negated {
			plane = plane.Flip()
		}
		list[i] = (&literal{plane: plane}).expr()
	}
	return list
}

func ball(radius float64, t geom.Transform, negated bool) expr {
	return curved(curve{zz: 1, constant: -radius * radius / 2}, radius, t, negated)
}

// cone returns a cone or a cylinder. A cone's quadric flattens toward the tip, where a small change
// of level would move the surface far, so a sharp end is covered again by a smaller cone.
func cone(bottom, top, height float64, t geom.Transform, negated bool) expr {
	if bottom > top {
		return cone(top, bottom, height, geom.Scale(geom.V(1, 1, -1)).Then(geom.Translate(geom.V(0, 0, height))).Then(t), negated)
	}
	slope := (top - bottom) / height
	piece := func(radius, length float64) expr {
		side := curved(curve{zz: -slope * slope, z: -slope * bottom, constant: -bottom * bottom / 2}, radius, t, negated)
		ends := halfspaces(t, negated, geom.Plane{Normal: geom.V(0, 0, -1)}, geom.Plane{Normal: geom.V(0, 0, 1), Offset: length})
		return intersectionOf(negated, append(ends, side)...)
	}
	pieces := []expr{piece(top, height)}
	for radius := top / 16; radius > bottom && radius > tolerance.Coincident.Times(top); radius /= 16 {
		length := (radius - bottom) / slope
		bounds := t.Box(geom.Box{Min: geom.V(-radius, -radius, 0), Max: geom.V(radius, radius, length)})
		pieces = append(pieces, lazy(&bounds, negated, func() expr { return piece(radius, length) }))
	}
	if len(pieces) == 1 {
		return pieces[0]
	}
	return unionOf(negated, pieces...)
}

func torus(major, minor float64, t geom.Transform, negated bool) expr {
	ring := curved(curve{major: major, minor: minor}, major+minor, t, negated)
	if !negated { // its bounding cylinder changes nothing, but decides at once what rests against it
		ring = intersectionOf(false, ring, cone(major+minor, major+minor, 2*minor, geom.Translate(geom.V(0, 0, -minor)).Then(t), false))
	}
	if minor > major { // the quartic leaves out where the tube overlaps itself; this ball holds that
		return unionOf(negated, ring, ball(math.Sqrt(minor*minor-major*major), t, negated))
	}
	return ring
}
