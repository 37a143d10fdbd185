// Package pm is the PM octree (Ayala et al.; Carlbom et al.): space is divided until each cell holds one
// vertex, one edge or one face of a polyhedron. Package octree gives it its public form.
package pm

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// Kind tells what a cell holds.
type Kind uint8

// The kinds of cell. Those from Face to Crowded list triangles.
const (
	Uniform Kind = iota
	Face
	Edge
	Vertex
	Crowded
	branch
	unclassified // a Uniform leaf whose winding number is not yet known
)

// node takes four bytes: a Kind in the low three bits, and above them the index of the first of
// eight children, the index of a list, or the signed winding number of a Uniform leaf.
type node int32

const maxIndex = 1<<28 - 1

func newNode(kind Kind, value int) node { return node(value<<3) | node(kind) }
func (n node) kind() Kind               { return Kind(n & 7) }
func (n node) value() int               { return int(n >> 3) }

// Tree is a PM octree. It does not change once built.
type Tree struct {
	Mesh  *geom.Mesh // welded
	Depth int        // of the deepest leaf

	topology
	root  cube
	nodes []node
	lists []int32 // each a length, then so many triangles
	// slack exceeds the rounding of any test against a cell. Cells are grown by it, so a cell's list
	// is sure to have every triangle that touches it.
	slack float64
}

// Handle is the underlying type of octree.PM. It lets Hewn's packages reach the tree, while users cannot.
type Handle struct{ tree *Tree }

var emptyTree = &Tree{Mesh: &geom.Mesh{}, nodes: []node{newNode(Uniform, 0)}}

// Of returns the tree of an octree.PM, never nil.
func Of[P ~struct{ tree *Tree }](public P) *Tree {
	if tree := Handle(public).tree; tree != nil {
		return tree
	}
	return emptyTree
}

// Wrap returns the handle of a tree.
func Wrap(tree *Tree) Handle { return Handle{tree} }

// cube is a closed cell.
type cube struct {
	center geom.Vec3
	half   float64
}

var octants = [8]geom.Vec3{
	{X: -1, Y: -1, Z: -1}, {X: 1, Y: -1, Z: -1}, {X: -1, Y: 1, Z: -1}, {X: 1, Y: 1, Z: -1},
	{X: -1, Y: -1, Z: 1}, {X: 1, Y: -1, Z: 1}, {X: -1, Y: 1, Z: 1}, {X: 1, Y: 1, Z: 1},
}

func (c cube) child(i int) cube { return cube{c.center.Add(octants[i].Scale(c.half / 2)), c.half / 2} }

func (c cube) box(margin float64) geom.Box {
	return geom.Box{Min: c.center, Max: c.center}.Grow(c.half + margin)
}

// octant returns the child that holds p.
func (c cube) octant(p geom.Vec3) (i int) {
	if p.X >= c.center.X {
		i |= 1
	}
	if p.Y >= c.center.Y {
		i |= 2
	}
	if p.Z >= c.center.Z {
		i |= 4
	}
	return i
}

// triangles returns the list of a leaf.
func (t *Tree) triangles(n node) []int32 {
	if n.kind() < Face || n.kind() > Crowded {
		return nil
	}
	list := t.lists[n.value():]
	return list[1 : 1+list[0]]
}

// Leaf describes a leaf. Winding counts how often the surface encloses a Uniform one.
type Leaf struct {
	Box       geom.Box
	Kind      Kind
	Depth     int
	Winding   int
	Triangles []int32
}

// Leaves yields the leaves in Morton order.
func (t *Tree) Leaves(yield func(Leaf) bool) { t.walk(t.nodes[0], t.root, 0, yield) }

func (t *Tree) walk(n node, c cube, depth int, yield func(Leaf) bool) bool {
	switch n.kind() {
	case Uniform:
		return yield(Leaf{Box: c.box(0), Depth: depth, Winding: n.value()})
	case branch:
		for i := range 8 {
			if !t.walk(t.nodes[n.value()+i], c.child(i), depth+1, yield) {
				return false
			}
		}
		return true
	}
	return yield(Leaf{Box: c.box(0), Kind: n.kind(), Depth: depth, Triangles: t.triangles(n)})
}

// Census returns the number of nodes, and of leaves of each kind.
func (t *Tree) Census() (nodes int, leaves [Crowded + 1]int) {
	for _, n := range t.nodes {
		if n.kind() != branch {
			leaves[n.kind()]++
		}
	}
	return len(t.nodes), leaves
}

// Bytes returns the size of the nodes and their lists.
func (t *Tree) Bytes() int { return 4 * (len(t.nodes) + len(t.lists)) }

// childrenTouched returns a bit for each child of c that a triangle of c touches.
func (t *Tree) childrenTouched(c cube, index int32) uint8 {
	p, q, r := t.Mesh.Triangle(int(index))
	return triangle.Octants(p.Sub(c.center), q.Sub(c.center), r.Sub(c.center), c.half, t.slack, true)
}
