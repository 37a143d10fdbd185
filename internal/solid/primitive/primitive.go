// Package primitive answers two questions about a primitive solid that has been placed in space:
// whether it covers a box (by interval arithmetic), and where a ray crosses it.
package primitive

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Primitive is one leaf of a CSG graph, with all the transforms above it applied.
type Primitive struct {
	// Kind is Node's, except that a polyhedron with very many faces, or with materials of its
	// own, counts as a Mesh.
	Kind graph.Kind
	// Direct marks a Sphere that is still round, a Box that is still Bounds, and every Halfspace.
	// They are handled where they stand, without ToLocal.
	Direct bool
	// Center and Radius describe a Direct sphere; for a Halfspace they are its normal and offset.
	Center geom.Vec3
	Radius float64
	// Bounds holds the primitive.
	Bounds geom.Box

	Node *graph.Node
	// Tree is the octree of a Mesh, in its own frame.
	Tree             *meshtree.Tree
	ToLocal, ToWorld geom.Transform
}

// New places a primitive node. It returns false if the transform flattens it. The caller sets Tree
// for a Mesh.
func New(n *graph.Node, toWorld geom.Transform) (Primitive, bool) {
	toLocal, ok := toWorld.Inverse()
	p := Primitive{Kind: n.Kind, Node: n, ToLocal: toLocal, ToWorld: toWorld, Bounds: graph.ImageBounds(n, toWorld)}
	switch n.Kind {
	case graph.Box:
		p.Direct = graph.Upright(toWorld)
	case graph.Sphere:
		p.Direct = isSimilarity(toWorld)
		p.Center = toWorld.Point(n.Center)
		p.Radius = n.Radius * toWorld.Column(0).Len()
	case graph.Halfspace:
		plane := toWorld.Plane(n.Planes[0])
		p.Direct, p.Center, p.Radius = true, plane.Normal, plane.Offset
	case graph.Convex:
		// Near a finely faceted surface, many planes cross a cell besides those of its own facets.
		if len(n.Planes) > 600 || len(n.Mesh.Materials) > 0 {
			p.Kind = graph.Mesh
		}
	}
	return p, ok
}

// isSimilarity reports whether t is a rotation or reflection with an even scale, within rounding.
func isSimilarity(t geom.Transform) bool {
	x, y, z := t.Column(0), t.Column(1), t.Column(2)
	square := x.Dot(x)
	return max(math.Abs(y.Dot(y)-square), math.Abs(z.Dot(z)-square), geom.V(x.Dot(y), y.Dot(z), z.Dot(x)).MaxAbs()) <= tolerance.Transform.Times(square)
}

// Plane returns a Halfspace's plane.
func (p *Primitive) Plane() geom.Plane { return geom.Plane{Normal: p.Center, Offset: p.Radius} }

// Contains reports whether the point is in the primitive. On the boundary the answer is either.
func (p *Primitive) Contains(point geom.Vec3) bool {
	if !p.Bounds.Contains(point) {
		return false
	}
	q, n := p.ToLocal.Point(point), p.Node
	switch p.Kind {
	case graph.Box:
		return p.Direct || n.Bounds.Contains(q)
	case graph.Sphere:
		return q.Sub(n.Center).Len() <= n.Radius
	case graph.Cone:
		return inCone(n, q)
	case graph.Torus:
		return torusDistance(n, q) <= 0
	case graph.Mesh:
		_, inside := p.Tree.Enclosing(q)
		return inside
	}
	for _, plane := range n.Planes {
		if plane.Distance(q) > 0 {
			return false
		}
	}
	return true
}

// taper returns how much a cone's radius grows for each unit of height.
func taper(n *graph.Node) float64 {
	if n.Radius2 == n.Radius {
		return 0 // without a division, for the commonest case
	}
	return (n.Radius2 - n.Radius) / n.Height
}

func inCone(n *graph.Node, q geom.Vec3) bool {
	radius := n.Radius + taper(n)*q.Z
	return q.Z >= 0 && q.Z <= n.Height && q.X*q.X+q.Y*q.Y <= radius*radius
}

// torusDistance is the signed distance from a torus, in its own frame.
func torusDistance(n *graph.Node, q geom.Vec3) float64 {
	return geom.V2(q.XY().Len()-n.Radius, q.Z).Len() - n.Radius2
}
