// Package graph is the CSG expression graph as Hewn's own packages see it. Users hold the same nodes
// as opaque csg.Solid values.
package graph

import (
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Kind tells what a node stands for.
type Kind uint8

// The kinds of node. Curved primitives stand in a frame of their own, under a Placed node.
const (
	// Empty holds no point.
	Empty Kind = iota
	// Box is Node.Bounds itself.
	Box
	// Sphere is the ball of Radius about Center.
	Sphere
	// Cone runs along Z from Radius at 0 to Radius2 at Height. A cylinder has equal radii.
	Cone
	// Torus is the points within Radius2 of the circle of Radius about the Z axis.
	Torus
	// Halfspace is Planes[0].
	Halfspace
	// Convex is the intersection of Planes, and Mesh is its boundary.
	Convex
	// Mesh is what Node.Mesh encloses. See Mend.
	Mesh
	// Derived is computed on demand; see Derive.
	Derived
	// Placed is Children[0] under Transform.
	Placed
	// Styled is Children[0] with Style filling in what it leaves unset.
	Styled
	// Union, Intersection and Difference combine two or more Children. Difference takes the later
	// ones from the first.
	Union
	Intersection
	Difference
)

// Node is one vertex of the graph. It never changes once made, and may have many parents.
type Node struct {
	Kind Kind
	// Err is the first fault in this node or below it. A node with a fault is Empty.
	Err error
	// Bounds holds the solid, though not always tightly. It may be empty or infinite.
	Bounds geom.Box
	// Count is the number of primitives with sharing undone, and Depth the longest path to one.
	Count float64
	Depth int
	// HasDerived tells whether this node or one below it is Derived.
	HasDerived bool

	Children  []*Node
	Transform *geom.Transform // invertible
	Style     Style

	Center                  geom.Vec3
	Radius, Radius2, Height float64
	Planes                  []geom.Plane // with unit normals
	Mesh                    *geom.Mesh
	// Solid, if not nil, is what Mesh is the boundary of.
	Solid *brep.Solid
	// Caster, if not nil, lets rays meet a Derived node without its being computed.
	Caster Caster

	derive Deriver
	memos  memos
}

// Style is what a solid's faces carry besides their shape. For each field the innermost setting wins.
type Style struct {
	Material *material.Material
	// Label names where the solid came from, such as a file and line.
	Label string
	// Crease is the angle in degrees below which facets are shaded as one smooth surface, if HasCrease.
	Crease    float64
	HasCrease bool
}

// Over returns s with its unset fields taken from outer.
func (s Style) Over(outer Style) Style {
	if s.Material == nil {
		s.Material = outer.Material
	}
	if s.Label == "" {
		s.Label = outer.Label
	}
	if !s.HasCrease {
		s.Crease, s.HasCrease = outer.Crease, outer.HasCrease
	}
	return s
}

// Caster is a solid that finds its own ray crossings, as a region octree does.
type Caster interface {
	// Cast returns the first crossing of the surface, from either side, with after < t < limit.
	// The normal is the outward one. Cast allocates nothing and is safe for concurrent use.
	Cast(ray geom.Ray, after, limit float64) (t float64, normal geom.Vec3, m *material.Material, ok bool)
}

// Handle is the underlying type of csg.Solid. It lets Hewn's packages pass between solids and nodes
// with Of and Wrap, while users cannot.
type Handle struct{ node *Node }

var nothing = &Node{Bounds: geom.BoxOf()}

// Nothing returns the Empty node.
func Nothing() *Node { return nothing }

// Of returns the node of a csg.Solid, never nil.
func Of[S ~struct{ node *Node }](solid S) *Node {
	if node := Handle(solid).node; node != nil {
		return node
	}
	return nothing
}

// Wrap returns the handle of a node, to be converted as in csg.Solid(graph.Wrap(node)).
func Wrap(node *Node) Handle { return Handle{node} }
