package clash

import (
	"math"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

type op uint8

const (
	opFalse op = iota
	opTrue
	opHalfspace // plane, or curve if there is one
	opAnd
	opOr
	opSplit // operands[0] behind plane, operands[1] in front of it
	opLater // computed when a cell first needs it
)

// expr is a set of points at time 0. Complements are pushed down to the halfspaces.
type expr struct {
	op op
	// negated complements a curve. For opLater it is the value outside bounds.
	negated bool
	// sheet marks a halfspace of an open mesh, which has no depth to be worn away.
	sheet    bool
	plane    geom.Plane
	curve    *curve
	operands []*expr
	bounds   *geom.Box // of opLater
	expand   func() *expr
}

var nowhere, everywhere = &expr{op: opFalse}, &expr{op: opTrue}

func constant(value bool) *expr {
	if value {
		return everywhere
	}
	return nowhere
}

// later returns an expression that is built on first use. Unless bounds is nil, it has the value
// negated outside them.
func later(bounds *geom.Box, negated bool, build func() *expr) *expr {
	return &expr{op: opLater, negated: negated, bounds: bounds, expand: sync.OnceValue(build)}
}

// all returns the intersection of the operands. If they have been complemented, so is the result.
func all(negated bool, operands ...*expr) *expr {
	if negated {
		return &expr{op: opOr, operands: operands}
	}
	return &expr{op: opAnd, operands: operands}
}

// either is all for a union.
func either(negated bool, operands ...*expr) *expr { return all(!negated, operands...) }

// compiler turns the graph of a body into an expression.
type compiler struct {
	motion Motion
	meshes map[*graph.Node]boundary
}

func (c compiler) node(n *graph.Node, t geom.Transform, negated bool) *expr {
	n, inner, _ := graph.Unwrap(n)
	t = inner.Then(t)
	bounds := graph.ImageBounds(n, t)
	return later(&bounds, negated, func() *expr { return c.contents(n, t, negated) })
}

func (c compiler) contents(n *graph.Node, t geom.Transform, negated bool) *expr {
	switch n.Kind {
	case graph.Box:
		return all(negated, halfspaces(t, negated, boxPlanes(n.Bounds)...)...)
	case graph.Halfspace, graph.Convex:
		return all(negated, halfspaces(t, negated, n.Planes...)...)
	case graph.Sphere:
		return c.ball(n.Radius, geom.Translate(n.Center).Then(t), negated)
	case graph.Cone:
		return c.cone(n.Radius, n.Radius2, n.Height, t, negated)
	case graph.Torus:
		return c.torus(n.Radius, n.Radius2, t, negated)
	case graph.Mesh:
		return meshExpr(c.meshes[n], t, negated)
	case graph.Union, graph.Intersection, graph.Difference:
		operands := make([]*expr, len(n.Children))
		for i, child := range n.Children {
			operands[i] = c.node(child, t, negated != (n.Kind == graph.Difference && i > 0))
		}
		if n.Kind == graph.Union {
			return either(negated, operands...)
		}
		return all(negated, operands...)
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

func halfspaces(t geom.Transform, negated bool, planes ...geom.Plane) []*expr {
	list := make([]*expr, len(planes))
	for i, plane := range planes {
		plane = t.Plane(plane)
		if negated {
			plane = plane.Flip()
		}
		list[i] = &expr{op: opHalfspace, plane: plane}
	}
	return list
}

func (c compiler) ball(radius float64, t geom.Transform, negated bool) *expr {
	return c.curved(curve{zz: 1, constant: -radius * radius / 2}, radius, t, negated)
}

// cone returns a cone or a cylinder. A cone's quadric flattens toward the tip, where a small change
// of level would move the surface far, so a sharp end is covered again by a smaller cone.
func (c compiler) cone(bottom, top, height float64, t geom.Transform, negated bool) *expr {
	if bottom > top {
		return c.cone(top, bottom, height, geom.Scale(geom.V(1, 1, -1)).Then(geom.Translate(geom.V(0, 0, height))).Then(t), negated)
	}
	slope := (top - bottom) / height
	piece := func(radius, length float64) *expr {
		side := c.curved(curve{zz: -slope * slope, z: -slope * bottom, constant: -bottom * bottom / 2}, radius, t, negated)
		ends := halfspaces(t, negated, geom.Plane{Normal: geom.V(0, 0, -1)}, geom.Plane{Normal: geom.V(0, 0, 1), Offset: length})
		return all(negated, append(ends, side)...)
	}
	pieces := []*expr{piece(top, height)}
	for radius := top / 16; radius > bottom && radius > top*0x1p-36; radius /= 16 {
		length := (radius - bottom) / slope
		bounds := t.Box(geom.Box{Min: geom.V(-radius, -radius, 0), Max: geom.V(radius, radius, length)})
		pieces = append(pieces, later(&bounds, negated, func() *expr { return piece(radius, length) }))
	}
	if len(pieces) == 1 {
		return pieces[0]
	}
	return either(negated, pieces...)
}

func (c compiler) torus(major, minor float64, t geom.Transform, negated bool) *expr {
	ring := c.curved(curve{major: major, minor: minor}, major+minor, t, negated)
	if !negated { // the can around it changes nothing, but settles at once what rests against it
		ring = all(false, ring, c.cone(major+minor, major+minor, 2*minor, geom.Translate(geom.V(0, 0, -minor)).Then(t), false))
	}
	if minor > major { // the quartic leaves out where the tube overlaps itself; this ball holds that
		return either(negated, ring, c.ball(math.Sqrt(minor*minor-major*major), t, negated))
	}
	return ring
}
