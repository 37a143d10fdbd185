// Package tree is what running a model leaves: calls of built-in modules, with their arguments
// evaluated. Equal subtrees are one node, so their geometry is computed once.
package tree

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// Facets holds $fn, $fa and $fs.
type Facets struct{ Number, Angle, Size float64 }

// Node is one call of a built-in module.
type Node struct {
	Op  *Op
	Pos syntax.Pos
	// Args has a value for each of Op.Params.
	Args []value.Value
	// Facets is zero unless Op.Faceted.
	Facets Facets
	// Material is $material, if Op.Source.
	Material string
	Children []*Node

	// HasColor and HasMaterial tell whether color() or $material occurs here or below.
	HasColor, HasMaterial bool
	// HasShape tells whether a primitive occurs here or below.
	HasShape bool
	// Depth is the length of the longest path down to a leaf.
	Depth int32

	hash uint64
	next *Node // with the same hash
}

// Arg returns the argument for one of the module's parameters, or undef for one that only another
// version of the module has.
func (n *Node) Arg(param string) value.Value {
	if i := slices.Index(n.Op.Params, param); i >= 0 {
		return n.Args[i]
	}
	return value.Undef()
}

// Table holds the distinct nodes of one model.
type Table struct {
	byHash map[uint64]*Node
	count  int
}

// Len returns the number of distinct nodes.
func (t *Table) Len() int { return t.count }

// hashBudget is how many items of a node's arguments go into its hash.
const hashBudget = 2048

// Intern returns the node that equals n, and makes it from a copy of n if it is new.
func (t *Table) Intern(h *value.Heap, n Node) *Node {
	hash, budget := uint64(n.Pos.Line)<<32|uint64(n.Pos.Column), hashBudget
	for _, x := range [...]float64{n.Facets.Number, n.Facets.Angle, n.Facets.Size} {
		hash = value.Mix(hash, math.Float64bits(x))
	}
	for _, arg := range n.Args {
		hash = value.Hash(hash, arg, &budget)
	}
	for _, child := range n.Children {
		hash = value.Mix(hash, child.hash)
	}
	// A long chain means that the nodes differ only where the hash does not look. Sharing is given up then.
	first := t.byHash[hash]
	for old, tries := first, 0; old != nil && tries < 8; old, tries = old.next, tries+1 {
		if old.Op == n.Op && old.Pos == n.Pos && old.Facets == n.Facets && old.Material == n.Material &&
			slices.Equal(old.Children, n.Children) && h.Same(old.Args, n.Args) {
			return old
		}
	}
	made := &Node{
		Op: n.Op, Pos: n.Pos, Args: slices.Clone(n.Args), Facets: n.Facets, Material: n.Material,
		Children: slices.Clone(n.Children), HasColor: n.Op == Color, HasMaterial: n.Material != "",
		HasShape: n.Op.Childless, hash: hash, next: first,
	}
	for _, child := range n.Children {
		made.HasColor = made.HasColor || child.HasColor
		made.HasMaterial = made.HasMaterial || child.HasMaterial
		made.HasShape = made.HasShape || child.HasShape
		made.Depth = max(made.Depth, child.Depth+1)
	}
	if t.byHash == nil {
		t.byHash = map[uint64]*Node{}
	}
	t.byHash[hash] = made
	t.count++
	value.Track(h, made, len(n.Args)*value.Size)
	value.TrackArray(h, made.Children)
	h.Charge(16 + len(n.Args) + len(n.Children))
	return made
}
