// Package prune flattens a CSG graph into an expression over placed primitives, and cuts that
// expression down to what matters in a cell (Tilove 1984; Woodwark and Quinlan 1982). The ray octree,
// the bintree and the region octree are all built by pruning it again and again to smaller cells.
//
// The expressions and the rules (expr.go) serve any kind of literal: package clash uses them for
// moving halfspaces. A [Model] (model.go) uses them for primitives that stand still (prune.go).
package prune

import (
	"iter"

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
	// And and Or, once pruned, have two or more operands. In a Model, Index is their entry in groups.
	And
	Or
)

// TermOf is one node of an expression whose literals are named by values of type L.
type TermOf[L any] struct {
	Op Op
	// Negated tells that the term is part of something that is taken away. It changes the meaning
	// only of a Literal or Faces.
	Negated bool
	// Costly marks the Literal of a torus or a mesh, which a ray may enter more than once.
	Costly bool
	// Slab marks the Literal of a cone whose side lies outside the cell, so that only its ends count.
	Slab bool
	// Size is the number of terms in the subexpression that this one heads.
	Size  int32
	Index L
}

// ExprOf is an expression in prefix order: each term is followed by its operands.
type ExprOf[L any] []TermOf[L]

type (
	// Term is a term of a [Model].
	Term = TermOf[int32]
	// Expr is an expression of a [Model].
	Expr = ExprOf[int32]
)

// Operands yields the subexpressions of the first term.
func (e ExprOf[L]) Operands() iter.Seq[ExprOf[L]] {
	return func(yield func(ExprOf[L]) bool) {
		for rest := e[1:e[0].Size]; len(rest) > 0; rest = rest[rest[0].Size:] {
			if !yield(rest[:rest[0].Size]) {
				return
			}
		}
	}
}

// Reduce prunes an And or Or by the four rules x∪∅ = x, x∩U = x, x∪U = U and x∩∅ = ∅. It appends what is
// left to dst and returns Partial, or appends nothing and returns Empty or Full. The caller's prune must
// do the same for one operand. An operand of up to merge terms that has e's own Op gives up its operands to e.
func Reduce[L any](dst, e ExprOf[L], merge int32, prune func(dst, operand ExprOf[L]) (ExprOf[L], primitive.Cover)) (ExprOf[L], primitive.Cover) {
	absorbing := primitive.Empty
	if e[0].Op == Or {
		absorbing = primitive.Full
	}
	head := len(dst)
	dst = append(dst, e[0])
	kept := 0
	for operand := range e.Operands() {
		start := len(dst)
		var cover primitive.Cover
		dst, cover = prune(dst, operand)
		switch cover {
		case absorbing:
			return dst[:head], absorbing
		case primitive.Partial:
			kept++
			if dst[start].Op == e[0].Op && dst[start].Size <= merge {
				dst = append(dst[:start], dst[start+1:]...)
				kept++
			}
		}
	}
	switch kept {
	case 0:
		return dst[:head], absorbing.Complement()
	case 1:
		return append(dst[:head], dst[head+1:]...), primitive.Partial
	}
	dst[head].Size = int32(len(dst) - head)
	return dst, primitive.Partial
}

// sign returns the cover of a term, given that of its solid.
func (t TermOf[L]) sign(cover primitive.Cover) primitive.Cover {
	if t.Negated {
		return cover.Complement()
	}
	return cover
}
