package csg

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// Kind tells what a [Node] is. Later releases may add kinds.
type Kind string

// The kinds of node, with the fields that describe each.
const (
	// KindEmpty holds no point. A solid with a fault is empty too.
	KindEmpty Kind = "empty"
	// KindBox is Box.
	KindBox Kind = "box"
	// KindSphere is the ball of Radius about Center.
	KindSphere Kind = "sphere"
	// KindCone runs along Z from Radius at 0 to Radius2 at Height. A cylinder has equal radii.
	KindCone Kind = "cone"
	// KindTorus is the points within Radius2 of the circle of Radius about the Z axis.
	KindTorus Kind = "torus"
	// KindHalfspace is what lies behind Plane.
	KindHalfspace Kind = "halfspace"
	// KindMesh is what Mesh encloses.
	KindMesh Kind = "mesh"
	// KindComputed has no parts to show: a sweep, a hull, a Minkowski sum, terrain, voxels or points.
	KindComputed Kind = "computed"
	// KindUnion is the [Union] of Operands.
	KindUnion Kind = "union"
	// KindIntersection is the [Intersection] of Operands.
	KindIntersection Kind = "intersection"
	// KindDifference is the first of Operands less the others.
	KindDifference Kind = "difference"
)

var kinds = [...]Kind{
	graph.Empty: KindEmpty, graph.Box: KindBox, graph.Sphere: KindSphere, graph.Cone: KindCone, graph.Torus: KindTorus,
	graph.Halfspace: KindHalfspace, graph.Convex: KindMesh, graph.Mesh: KindMesh, graph.Derived: KindComputed,
	graph.Union: KindUnion, graph.Intersection: KindIntersection, graph.Difference: KindDifference,
}

// Node is the primitive or the operation at the top of a solid's expression. Constructors simplify
// as they go: empty operands are left out, and an operation with one operand is that operand.
type Node struct {
	Kind Kind
	// Bare is the primitive or operation without Transform, Material and Label. All uses of one solid
	// have the same Bare.
	Bare Solid
	// Transform places Bare. The fields below are in Bare's own frame.
	Transform geom.Transform
	// Material and Label go to the parts of Bare that have none. They may be nil and empty.
	Material *material.Material
	Label    string

	// These describe the node, as its Kind says. Do not change Mesh.
	Operands                []Solid
	Box                     geom.Box
	Center                  geom.Vec3
	Radius, Radius2, Height float64
	Plane                   geom.Plane
	Mesh                    *geom.Mesh
}

// Node returns the top of the expression of s.
func (s Solid) Node() Node {
	n, place, style := graph.Unwrap(graph.Of(s))
	node := Node{
		Kind: kinds[n.Kind], Transform: place, Material: style.Material, Label: style.Label,
		Center: n.Center, Radius: n.Radius, Radius2: n.Radius2, Height: n.Height, Mesh: n.Mesh,
	}
	if n != graph.Nothing() {
		node.Bare = solid(n)
	}
	for _, child := range n.Children {
		node.Operands = append(node.Operands, solid(child))
	}
	switch n.Kind {
	case graph.Box:
		node.Box = n.Bounds
	case graph.Halfspace:
		node.Plane = n.Planes[0]
	}
	return node
}

// Walk calls visit for each node of the expression of s, an operation before its operands, which it
// enters if visit returns true. toWorld takes the node's Bare to its place in s. A solid that is used
// several times is visited each time.
func (s Solid) Walk(visit func(n Node, toWorld geom.Transform) bool) { s.walk(geom.Identity(), visit) }

func (s Solid) walk(outer geom.Transform, visit func(Node, geom.Transform) bool) {
	node := s.Node()
	toWorld := node.Transform.Then(outer)
	if !visit(node, toWorld) {
		return
	}
	for _, operand := range node.Operands {
		operand.walk(toWorld, visit)
	}
}
