// Package prune flattens a CSG graph into an expression over placed primitives, and cuts that
// expression down to what matters in a cell. The ray octree, the bintree and the region octree are
// all built by pruning it again and again to smaller cells.
package prune

import (
	"iter"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/primitive"
)

// Op tells what a term is.
type Op uint8

// An expression has no negations: they are pushed down to the primitives, by De Morgan's laws.
const (
	// Literal is primitive Index, or all but it if that is Negated.
	Literal Op = iota
	// Faces is a Literal for a convex polyhedron. Its operands are the Face terms that still matter.
	Faces
	// Face is plane Index of its polyhedron.
	Face
	// And and Or have two or more operands. Index is their entry in Model.groups.
	And
	Or
)

// Term is one node of an Expr.
type Term struct {
	Op Op
	// Negated tells that the term is part of something that is taken away. It changes the meaning
	// only of a Literal or Faces.
	Negated bool
	// Costly marks the Literal of a torus or a mesh, which a ray may enter more than once.
	Costly bool
	// Size is the number of terms in the subexpression that this one heads.
	Size  int32
	Index int32
}

// Expr is an expression in prefix order: each term is followed by its operands.
type Expr []Term

// Operands yields the subexpressions of the first term.
func (e Expr) Operands() iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		for rest := e[1:e[0].Size]; len(rest) > 0; rest = rest[rest[0].Size:] {
			if !yield(rest[:rest[0].Size]) {
				return
			}
		}
	}
}

// Prune appends to dst an expression that equals e within a finite cell, and returns Partial. If it
// finds e to be constant there, it appends nothing and returns Empty or Full.
//
// A primitive that covers none or all of the cell becomes a constant, and the constants go by the four
// rules x∪∅ = x, x∩U = x, x∪U = U and x∩∅ = ∅. A group of operands is dropped whole if its bounds
// miss the cell, so the time for a small cell grows with the logarithm of a large union.
func (m *Model) Prune(dst, e Expr, cell geom.Box) (Expr, primitive.Cover) {
	return m.prune(dst, e, &cell)
}

func (m *Model) prune(dst, e Expr, cell *geom.Box) (Expr, primitive.Cover) {
	switch term := e[0]; term.Op {
	case Literal:
		cover := m.Primitives[term.Index].Classify(*cell)
		if cover == primitive.Partial {
			dst = append(dst, term)
		}
		return dst, term.sign(cover)
	case Faces:
		return m.pruneFaces(dst, e, cell)
	}
	if group := &m.groups[e[0].Index]; !group.bounds.Overlaps(*cell) {
		return dst, group.beyond
	}
	return reduce(dst, e, func(dst, operand Expr) (Expr, primitive.Cover) { return m.prune(dst, operand, cell) })
}

func (t Term) sign(cover primitive.Cover) primitive.Cover {
	if t.Negated {
		return cover.Complement()
	}
	return cover
}

// reduce applies the pruning rules to an And or Or, whose operands are pruned by prune.
func reduce(dst, e Expr, prune func(dst, operand Expr) (Expr, primitive.Cover)) (Expr, primitive.Cover) {
	const smallGroup = 12 // not worth a bounding box of its own
	head, decisive, kept := len(dst), primitive.Empty, 0
	if e[0].Op == Or {
		decisive = primitive.Full
	}
	dst = append(dst, e[0])
	for operand := range e.Operands() {
		start := len(dst)
		var cover primitive.Cover
		dst, cover = prune(dst, operand)
		switch cover {
		case decisive:
			return dst[:head], decisive
		case primitive.Partial:
			kept++
			if dst[start].Op == e[0].Op && dst[start].Size <= smallGroup {
				dst, kept = append(dst[:start], dst[start+1:]...), kept+1
			}
		}
	}
	switch kept {
	case 0:
		return dst[:head], decisive.Complement()
	case 1:
		return append(dst[:head], dst[head+1:]...), primitive.Partial
	}
	dst[head].Size = int32(len(dst) - head)
	return dst, primitive.Partial
}

func (m *Model) pruneFaces(dst, e Expr, cell *geom.Box) (Expr, primitive.Cover) {
	term, head := e[0], len(dst)
	p := &m.Primitives[term.Index]
	if !p.Bounds.Overlaps(*cell) {
		return dst, term.sign(primitive.Empty)
	}
	block := p.Local(*cell)
	dst = append(dst, term)
	for _, face := range e[1:term.Size] {
		switch block.Under(p.Node.Planes[face.Index]) {
		case primitive.Empty:
			return dst[:head], term.sign(primitive.Empty)
		case primitive.Partial:
			dst = append(dst, face)
		}
	}
	if len(dst) == head+1 {
		return dst[:head], term.sign(primitive.Full)
	}
	dst[head].Size = int32(len(dst) - head)
	return dst, primitive.Partial
}

// Unbounded appends to dst what e comes to far from every bounded primitive, as Prune does for a cell.
func (m *Model) Unbounded(dst, e Expr) (Expr, primitive.Cover) {
	switch term := e[0]; {
	case term.Op == And || term.Op == Or:
		return reduce(dst, e, m.Unbounded)
	case m.Primitives[term.Index].Bounds.IsFinite():
		return dst, term.sign(primitive.Empty)
	}
	return append(dst, e[0]), primitive.Partial
}

// Contains reports whether p is in the solid that e stands for. If e was pruned to a cell, p must
// be in that cell. On a primitive's boundary the answer is either.
func (m *Model) Contains(e Expr, p geom.Vec3) bool {
	term := e[0]
	switch term.Op {
	case Literal:
		return m.Primitives[term.Index].Contains(p) != term.Negated
	case Faces:
		polyhedron := &m.Primitives[term.Index]
		inside, local := polyhedron.Bounds.Contains(p), polyhedron.ToLocal.Point(p)
		for i := int32(1); inside && i < term.Size; i++ {
			inside = polyhedron.Node.Planes[e[i].Index].Distance(local) <= 0
		}
		return inside != term.Negated
	}
	if group := &m.groups[term.Index]; !group.bounds.Contains(p) {
		return group.beyond == primitive.Full
	}
	for i := int32(1); i < term.Size; i += e[i].Size {
		if m.Contains(e[i:], p) == (term.Op == Or) {
			return term.Op == Or
		}
	}
	return term.Op == And
}
