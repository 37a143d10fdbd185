package customizer

import (
	"context"
	"sync/atomic"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// Reuse returns a solid with the points and the materials of s, for [csg.ToBrep] to mesh in its place. That
// evaluates a whole expression at once, and keeps nothing of its booleans. In the result, each largest
// operation that an earlier call has met stands as its own boundary, which is computed when first needed
// and kept on its node. So do the members of a union at the top, which are the likeliest to come again.
//
// Reuse itself computes nothing. The result has lost the labels of those operations.
func Reuse(s csg.Solid) csg.Solid {
	r := &reuser{call: new(byte), done: map[visit]*graph.Node{}}
	return csg.Solid(graph.Wrap(r.rewrite(visit{node: graph.Of(s), place: atTop})))
}

// place tells what stands around a node.
type place uint8

const (
	atTop place = iota
	inTopUnion
	inChanged
	inKept
)

// visit is a node in a place. cut tells that cutters may expose its inside.
type visit struct {
	node  *graph.Node
	place place
	cut   bool
}

type reuser struct {
	call *byte // identifies this one
	done map[visit]*graph.Node
}

// record is what Reuse keeps on a node.
type record struct {
	// first is the call that met the node first.
	first *byte
	// paint is the material throughout the node, unless it is mixed.
	paint *material.Material
	mixed bool

	standIn atomic.Pointer[graph.Node]
}

type recordKey struct{}

func (r *reuser) record(n *graph.Node) *record {
	// Nothing here waits for long, or fails.
	found, _ := graph.Memo(context.Background(), n, recordKey{}, func() (*record, error) {
		made := &record{first: r.call, mixed: n.Mesh != nil && len(n.Mesh.Materials) > 0}
		for i, child := range n.Children {
			inner := r.record(child)
			if i == 0 {
				made.paint = inner.paint
			}
			made.mixed = made.mixed || inner.mixed || inner.paint != made.paint
		}
		if made.paint == nil {
			made.paint = n.Style.Material
		}
		return made, nil
	})
	return found
}

func (r *reuser) rewrite(v visit) *graph.Node {
	if len(v.node.Children) == 0 {
		return v.node
	}
	if r.done[v] == nil {
		r.done[v] = r.replacement(v)
	}
	return r.done[v]
}

func (r *reuser) replacement(v visit) *graph.Node {
	n, known := v.node, r.record(v.node)
	switch {
	case n.Kind == graph.Placed || n.Kind == graph.Styled:
		return r.over(v, v.place)
	case v.place == atTop && n.Kind == graph.Union:
		return r.over(v, inTopUnion)
	case v.place == atTop, v.cut && known.mixed, !n.Bounds.IsFinite():
		// A boundary does not tell which of its materials a cut exposes.
		return r.over(v, max(v.place, inChanged))
	case known.standIn.Load() != nil:
	case v.place == inKept, v.place == inChanged && known.first == r.call:
		return r.over(v, v.place)
	case known.first == r.call:
		known.standIn.CompareAndSwap(nil, boundaryOf(r.over(v, inChanged)))
	default:
		known.standIn.CompareAndSwap(nil, boundaryOf(r.over(v, inKept)))
	}
	return known.standIn.Load()
}

// over returns a node with its children rewritten.
func (r *reuser) over(v visit, inner place) *graph.Node {
	n, changed := v.node, false
	children := make([]*graph.Node, len(n.Children))
	for i, child := range n.Children {
		cut := v.cut || i == 0 && (n.Kind == graph.Difference || n.Kind == graph.Intersection)
		children[i] = r.rewrite(visit{child, inner, cut})
		changed = changed || children[i] != child
	}
	if !changed {
		return n
	}
	return n.Over(children)
}

func boundaryOf(n *graph.Node) *graph.Node {
	return graph.Derive(n.Bounds, func(ctx context.Context, tolerance float64) (*graph.Node, error) {
		boundary, err := csg.ToBrep(ctx, csg.Solid(graph.Wrap(n)), csg.Options{Tolerance: tolerance})
		if err != nil {
			return nil, err
		}
		return graph.Of(csg.FromBrep(boundary)), nil
	})
}
