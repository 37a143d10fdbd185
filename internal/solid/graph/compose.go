package graph

import (
	"errors"
	"fmt"

	"github.com/hewn3d/hewn/geom"
)

// MaxDepth bounds the nesting of a graph, so that walking one cannot exhaust the stack.
const MaxDepth = 200_000

// Fail returns a node that carries an error, formatted as by fmt.Errorf.
func Fail(format string, args ...any) *Node {
	return &Node{Err: fmt.Errorf(format, args...), Bounds: geom.BoxOf()}
}

// parent returns a node over children, with the summaries that follow from theirs.
func parent(kind Kind, bounds geom.Box, children ...*Node) *Node {
	n := &Node{Kind: kind, Bounds: bounds, Children: children}
	for _, child := range children {
		n.Count += child.Count
		n.Depth = max(n.Depth, child.Depth+1)
		n.HasDerived = n.HasDerived || child.HasDerived
	}
	if n.Depth > MaxDepth {
		return Fail("the solid is nested more than %d deep; give one operation many operands instead", MaxDepth)
	}
	return n
}

// Place returns n under t. A transform that flattens space leaves nothing, and one that is unset is a fault.
func Place(n *Node, t geom.Transform) *Node {
	if n.Kind == Empty || t == geom.Identity() {
		return n
	}
	if !t.IsFinite() {
		return Fail("a transform holds a number that is not finite")
	}
	if t.Unset() {
		return Fail("a transform is the zero value, or was composed with it; start from geom.Identity()")
	}
	if _, ok := t.Inverse(); !ok {
		return nothing
	}
	placed := parent(Placed, ImageBounds(n, t), n)
	placed.Transform = &t
	return placed
}

// WithStyle returns n with style filling in what it leaves unset.
func WithStyle(n *Node, style Style) *Node {
	if n.Kind == Empty || style == (Style{}) {
		return n
	}
	if n.Kind == Styled {
		n, style = n.Children[0], n.Style.Over(style)
	}
	styled := parent(Styled, n.Bounds, n)
	styled.Style = style
	return styled
}

// Combine returns the Union, Intersection or Difference of the operands, leaving out empty ones.
func Combine(kind Kind, operands []*Node) *Node {
	kept := make([]*Node, 0, len(operands))
	void := false
	for i, n := range operands {
		switch {
		case n.Err != nil:
			return n
		case n.Kind != Empty:
			kept = append(kept, n)
		case kind == Intersection || kind == Difference && i == 0:
			void = true
		}
	}
	if void || len(kept) == 0 {
		return nothing
	}
	if len(kept) == 1 {
		return kept[0]
	}
	bounds := kept[0].Bounds
	for _, n := range kept[1:] {
		switch kind {
		case Union:
			bounds = bounds.Union(n.Bounds)
		case Intersection:
			bounds = bounds.Intersect(n.Bounds)
		}
	}
	return parent(kind, bounds, kept...)
}

// Unwrap strips the Placed and Styled nodes from the top of n, and returns what they add up to.
func Unwrap(n *Node) (core *Node, t geom.Transform, style Style) {
	t = geom.Identity()
	for ; n.Kind == Placed || n.Kind == Styled; n = n.Children[0] {
		if n.Kind == Placed {
			t = n.Transform.Then(t)
		} else {
			style = n.Style.Over(style)
		}
	}
	return n, t, style
}

// ErrUnbounded is the fault of asking for a finite form of an infinite solid.
var ErrUnbounded = errors.New("the solid is unbounded; intersect its halfspaces with a bounded solid")
