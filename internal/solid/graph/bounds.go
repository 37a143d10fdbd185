package graph

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// ImageBounds returns a box around n under t. It is tight for a curved primitive or a small
// polyhedron, also below a few transforms.
func ImageBounds(n *Node, t geom.Transform) geom.Box {
	const mostWrappers = 8
	for range mostWrappers {
		if n.Kind != Placed && n.Kind != Styled {
			break
		}
		if n.Kind == Placed {
			t = n.Transform.Then(t)
		}
		n = n.Children[0]
	}
	switch n.Kind {
	case Sphere:
		return around(t.Point(n.Center), ballReach(t).Scale(n.Radius))
	case Cone:
		reach := discReach(t)
		return around(t.Column(3), reach.Scale(n.Radius)).Union(around(t.Point(geom.V(0, 0, n.Height)), reach.Scale(n.Radius2)))
	case Torus:
		return around(t.Column(3), discReach(t).Scale(n.Radius).Add(ballReach(t).Scale(n.Radius2)))
	case Halfspace:
		return HalfspaceBounds(t.Plane(n.Planes[0]))
	case Convex:
		if len(n.Mesh.Vertices) <= 256 {
			box := geom.BoxOf()
			for _, v := range n.Mesh.Vertices {
				box = box.Extend(t.Point(v))
			}
			return box
		}
	}
	return t.Box(n.Bounds)
}

// HalfspaceBounds returns all of space, less what a plane at right angles to an axis cuts off.
func HalfspaceBounds(p geom.Plane) geom.Box {
	box, axis := geom.AllSpace(), p.Normal.MajorAxis()
	switch along := p.Normal.At(axis); {
	case p.Normal.With(axis, 0) != geom.Vec3{}:
	case along > 0:
		box.Max = box.Max.With(axis, p.Offset/along)
	default:
		box.Min = box.Min.With(axis, p.Offset/along)
	}
	return box
}

func around(center, reach geom.Vec3) geom.Box {
	return geom.Box{Min: center.Sub(reach), Max: center.Add(reach)}
}

// ballReach returns how far the image of the unit ball extends along each axis.
func ballReach(t geom.Transform) geom.Vec3 {
	row := func(i int) float64 { return geom.V(t[i][0], t[i][1], t[i][2]).Len() }
	return geom.V(row(0), row(1), row(2))
}

// discReach is ballReach for the unit disc in the XY plane.
func discReach(t geom.Transform) geom.Vec3 {
	return geom.V(math.Hypot(t[0][0], t[0][1]), math.Hypot(t[1][0], t[1][1]), math.Hypot(t[2][0], t[2][1]))
}

// Upright reports whether t takes axes to axes, so that a box stays a box and level faces stay level.
func Upright(t geom.Transform) bool {
	for axis := range 3 {
		if image := t.Column(axis); image.With(image.MajorAxis(), 0) != (geom.Vec3{}) {
			return false
		}
	}
	return true
}
