package prune

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/primitive"
)

// smallGroup is the most terms of a group that is not worth a bounding box of its own.
const smallGroup = 12

// Prune appends to dst an expression that equals e within a finite cell, and returns Partial. If it
// finds e to be constant there, it appends nothing and returns Empty or Full.
//
// A primitive that covers none or all of the cell becomes a constant, which [Reduce] removes. A group of
// operands is dropped whole if its bounds miss the cell, so the time for a small cell grows with the
// logarithm of a large union.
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
	return Reduce(dst, e, smallGroup, func(dst, operand Expr) (Expr, primitive.Cover) { return m.prune(dst, operand, cell) })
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
		return Reduce(dst, e, smallGroup, m.Unbounded)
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
		inside := polyhedron.Bounds.Contains(p)
		local := polyhedron.ToLocal.Point(p)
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
