package csg

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Box returns the axis-aligned box between its least and greatest corners. It is empty if a side has
// no length.
func Box(least, greatest geom.Vec3) Solid {
	box := geom.Box{Min: least, Max: greatest}
	if !box.IsFinite() {
		return solid(graph.Fail("a box runs from %v to %v; the corners must be finite, and the least one first", least, greatest))
	}
	if size := box.Size(); min(size.X, size.Y, size.Z) == 0 {
		return Solid{}
	}
	return solid(&graph.Node{Kind: graph.Box, Bounds: box, Count: 1})
}

// Sphere returns the ball of the given radius.
func Sphere(center geom.Vec3, radius float64) Solid {
	if !center.IsFinite() || !isLength(radius) {
		return solid(graph.Fail("a sphere has centre %v and radius %g; they must be finite, and the radius not negative", center, radius))
	}
	if radius == 0 {
		return Solid{}
	}
	return curved(&graph.Node{Kind: graph.Sphere, Center: center, Radius: radius})
}

// Cylinder returns the round bar whose flat ends are centred on from and to.
func Cylinder(from, to geom.Vec3, radius float64) Solid { return Cone(from, to, radius, radius) }

// Cone returns the round bar that tapers from one flat end to the other. Either radius may be 0.
func Cone(from, to geom.Vec3, fromRadius, toRadius float64) Solid {
	axis := to.Sub(from)
	if !isLength(axis.Len()) || !isLength(fromRadius) || !isLength(toRadius) {
		return solid(graph.Fail("a cylinder or cone runs from %v to %v with radii %g and %g; they must be finite, and the radii not negative",
			from, to, fromRadius, toRadius))
	}
	if axis.Len() == 0 || fromRadius+toRadius == 0 {
		return Solid{}
	}
	x, y := axis.Unit().Basis()
	upright := curved(&graph.Node{Kind: graph.Cone, Radius: fromRadius, Radius2: toRadius, Height: axis.Len()})
	return upright.Transform(geom.Frame(x, y, axis.Unit(), from))
}

// Torus returns the points within minor of the circle of radius major about the Z axis. If minor is
// the greater, it has no hole.
func Torus(major, minor float64) Solid {
	if !isLength(major) || !isLength(minor) {
		return solid(graph.Fail("a torus has radii %g and %g; they must be finite and not negative", major, minor))
	}
	if major == 0 || minor == 0 {
		return Sphere(geom.Vec3{}, minor)
	}
	return curved(&graph.Node{Kind: graph.Torus, Radius: major, Radius2: minor})
}

// Halfspace returns the points p with normal·p <= offset.
func Halfspace(normal geom.Vec3, offset float64) Solid {
	plane := geom.Plane{Normal: normal, Offset: offset}.Unit()
	if !plane.Normal.IsFinite() || plane.Normal == (geom.Vec3{}) || !isLength(math.Abs(plane.Offset)) {
		return solid(graph.Fail("a halfspace has normal %v and offset %g; they must be finite, and the normal not zero", normal, offset))
	}
	return solid(&graph.Node{Kind: graph.Halfspace, Planes: []geom.Plane{plane}, Bounds: graph.HalfspaceBounds(plane), Count: 1})
}

// Mesh returns the solid that m encloses, once it is mended as by [brep.FromMesh]. On its own it is traced
// just as it is. Open sheets are drawn, and are no part of any other form. The mesh is kept, not copied.
func Mesh(m *geom.Mesh) Solid {
	if m == nil || len(m.Triangles) == 0 {
		return Solid{}
	}
	if err := m.Validate(); err != nil {
		return solid(graph.Fail("%w", err))
	}
	return solid(&graph.Node{Kind: graph.Mesh, Mesh: m, Bounds: m.Bounds(), Count: 1})
}

// Convex returns the convex polyhedron whose boundary is m: closed, welded and facing out. It is the
// same solid as Mesh(m), but is traced as an intersection of halfspaces, which is faster as an
// operand. If m turns out not to be convex, it is treated as any other mesh.
func Convex(m *geom.Mesh) Solid {
	s := Mesh(m)
	if n := graph.Of(s); n.Kind == graph.Mesh {
		n.Planes = graph.ConvexPlanes(m)
		if n.Planes != nil {
			n.Kind = graph.Convex
		}
	}
	return s
}

func isLength(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

func curved(n *graph.Node) Solid {
	n.Count, n.Bounds = 1, graph.ImageBounds(n, geom.Identity())
	return solid(n)
}
