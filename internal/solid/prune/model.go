package prune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/material"
)

// MaxPrimitives bounds a solid's primitives, counted with sharing undone. Each takes about 400 bytes.
const MaxPrimitives = 1 << 22

// Model is a solid as one expression. It does not change, and is safe for concurrent use.
type Model struct {
	// Primitives are in the order in which the graph names them. Each appears once in Root.
	Primitives []Primitive
	// Root is the whole expression. It is nil if the solid is plainly empty.
	Root Expr
	// Bounds holds the solid. It is tighter than the graph's own, and may be infinite.
	Bounds geom.Box

	groups []group
	cuts   []cut
	mixed  bool
}

// Primitive is a placed primitive with its part in the expression.
type Primitive struct {
	primitive.Primitive
	// Negated tells that the primitive is taken away, so that its surface faces inward.
	Negated bool
	Style   graph.Style

	scope int32 // the first primitive of the cutter that it is part of, or 0
	cut   int32 // where to look for a material if Style has none: an entry of cuts from 1, or 0
}

// group tells that a subexpression is constant beyond some bounds.
type group struct {
	bounds geom.Box
	beyond primitive.Cover
}

type modelKey struct{}

// Of returns the model of a node, which is kept with the node. Derived nodes are computed within
// tolerance, as by graph.Resolve. It fails if a mesh in the graph is not closed.
func Of(ctx context.Context, n *graph.Node, tolerance float64) (*Model, error) {
	n, err := graph.Resolve(ctx, n, tolerance)
	if err != nil {
		return nil, err
	}
	return graph.Memo(ctx, n, modelKey{}, func() (*Model, error) {
		if n.Count > MaxPrimitives {
			return nil, fmt.Errorf("the solid has %.0f primitives, and at most %d can be evaluated; make repeated parts separate objects", n.Count, MaxPrimitives)
		}
		m := &Model{Primitives: make([]Primitive, 0, int(n.Count)), Bounds: geom.BoxOf()}
		if root := m.flatten(n, geom.Identity(), setting{}); root != nil {
			m.Root = make(Expr, 0, root.terms)
			m.Bounds = root.bounds
			m.mixed = root.mixed
			m.write(root)
		}
		return m, m.attachTrees(ctx)
	})
}

func (m *Model) attachTrees(ctx context.Context) error {
	var meshes []*Primitive
	for i := range m.Primitives {
		if p := &m.Primitives[i]; p.Kind == graph.Mesh {
			meshes = append(meshes, p)
		}
	}
	return parallel.For(ctx, len(meshes), func(_, i int) (err error) {
		p := meshes[i]
		p.Tree, err = solidTree(ctx, p.Node, p.Style.Label)
		return err
	})
}

// setting is what a node inherits from those above it.
type setting struct {
	style      graph.Style
	negated    bool
	scope, cut int32
}

// draft is a subexpression before it is written out.
type draft struct {
	Term
	operands []*draft
	terms    int // at most
	// bounds holds the solid that the draft stands for or, if it is Negated, that solid's complement.
	bounds geom.Box
	// material is that of all its body, unless mixed.
	material *material.Material
	mixed    bool
	// cuts lists the entries of Model.cuts, from 1, that this draft is the body of.
	cuts []int32
}

// flatten returns the draft of a node, or nil if it is empty.
func (m *Model) flatten(n *graph.Node, toWorld geom.Transform, s setting) *draft {
	for ; n.Kind == graph.Placed || n.Kind == graph.Styled; n = n.Children[0] {
		if n.Kind == graph.Placed {
			toWorld = n.Transform.Then(toWorld)
		} else {
			s.style = n.Style.Over(s.style)
		}
	}
	switch n.Kind {
	case graph.Empty:
		return nil
	case graph.Union:
		var all *draft
		for _, child := range n.Children {
			all = join(all, m.flatten(child, toWorld, s), s.negated)
		}
		return all
	case graph.Intersection, graph.Difference:
		return m.flattenCut(n, toWorld, s)
	}
	placed, ok := primitive.New(n, toWorld)
	if !ok {
		return nil
	}
	d := &draft{
		Term:  Term{Op: Literal, Negated: s.negated, Costly: placed.Kind == graph.Torus || placed.Kind == graph.Mesh, Index: int32(len(m.Primitives))},
		terms: 1, bounds: placed.Bounds,
		material: s.style.Material, mixed: s.style.Material == nil && s.cut != 0 || n.Mesh != nil && len(n.Mesh.Materials) > 0,
	}
	if placed.Kind == graph.Convex {
		d.Op = Faces
		d.terms = 1 + len(n.Planes)
	}
	m.Primitives = append(m.Primitives, Primitive{placed, s.negated, s.style, s.scope, s.cut})
	return d
}

// join returns the draft of a union.
func join(all, next *draft, negated bool) *draft {
	if all == nil || next == nil {
		return cmp.Or(all, next)
	}
	op := Or
	if negated {
		op = And
	}
	bounds := all.bounds.Union(next.bounds)
	mixed := all.mixed || next.mixed || all.material != next.material
	all = all.with(op, next)
	all.bounds, all.mixed = bounds, mixed
	return all
}

func (m *Model) flattenCut(n *graph.Node, toWorld geom.Transform, s setting) *draft {
	all := m.flatten(n.Children[0], toWorld, s)
	if all == nil {
		return nil
	}
	op := And
	cutter := s
	if s.negated {
		op = Or
	}
	cutter.negated = s.negated != (n.Kind == graph.Difference)
	cutter.style.Material = all.material
	if all.mixed {
		m.cuts = append(m.cuts, cut{scope: s.scope, negated: s.negated, outer: s.cut})
		cutter.style.Material = nil
		cutter.cut = int32(len(m.cuts))
		all.cuts = append(all.cuts, cutter.cut)
	}
	for _, child := range n.Children[1:] {
		cutter.scope = int32(len(m.Primitives))
		next := m.flatten(child, toWorld, cutter)
		switch {
		case next == nil && n.Kind == graph.Intersection:
			return nil
		case next == nil:
		case n.Kind == graph.Intersection:
			all = all.with(op, next)
			all.bounds = all.bounds.Intersect(next.bounds)
		default:
			all = all.with(op, next)
		}
	}
	return all
}

// with returns d op next, with d's bounds and material. It may change d.
func (d *draft) with(op Op, next *draft) *draft {
	if d.Op != op || len(d.cuts) > 0 {
		d = &draft{Term: Term{Op: op, Negated: d.Negated}, operands: []*draft{d}, terms: d.terms + 1, bounds: d.bounds, material: d.material, mixed: d.mixed}
	}
	if next.Op == op && len(next.cuts) == 0 && len(next.operands) <= fanOut {
		d.operands = append(d.operands, next.operands...)
	} else {
		d.operands = append(d.operands, next)
	}
	d.terms += next.terms + 1 // one spare, for the groups of write
	return d
}

// write appends a draft to Root, which has room for it.
func (m *Model) write(d *draft) {
	head := len(m.Root)
	m.Root = append(m.Root, d.Term)
	switch d.Op {
	case Faces:
		for i := range m.Primitives[d.Index].Node.Planes {
			m.Root = append(m.Root, Term{Op: Face, Size: 1, Index: int32(i)})
		}
	case And, Or:
		beyond := d.sign(primitive.Empty)
		m.Root[head].Index = int32(len(m.groups))
		m.groups = append(m.groups, group{d.bounds, beyond})
		for _, operand := range indexed(d) {
			m.write(operand)
		}
	}
	m.Root[head].Size = int32(len(m.Root) - head)
	for _, i := range d.cuts {
		m.cuts[i-1].body = slices.Clip(m.Root[head:])
	}
}
