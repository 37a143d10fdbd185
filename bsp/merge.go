package bsp

import (
	"context"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
)

// Difference returns s without the cutters. The faces that a cutter makes have its materials, or those
// of s where it has none. The work depends on how much of s lies near the cutters, and hardly on the rest.
// It fails only if ctx ends.
func Difference(ctx context.Context, s *Solid, cutters ...*Solid) (*Solid, error) {
	near := make([]*Solid, 0, len(cutters))
	for _, cutter := range cutters {
		if overlap(cutter.Bounds(), s.Bounds()) {
			near = append(near, cutter)
		}
	}
	cutter, err := Union(ctx, near...)
	if err != nil {
		return nil, err
	}
	return combine(ctx, subtract, s, cutter, s.Bounds())
}

// Intersection returns what s and all the others share. Materials go as in [Difference]. It fails only
// if ctx ends.
func Intersection(ctx context.Context, s *Solid, others ...*Solid) (*Solid, error) {
	for _, other := range others {
		if !overlap(s.Bounds(), other.Bounds()) {
			return &Solid{}, ctx.Err()
		}
		var err error
		if s, err = combine(ctx, intersect, s, other, s.Bounds().Intersect(other.Bounds())); err != nil {
			return nil, err
		}
	}
	return s, ctx.Err()
}

// overlap reports whether two boxes share some volume.
func overlap(a, b geom.Box) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y &&
		a.Min.Z < b.Max.Z && b.Min.Z < a.Max.Z
}

type operation uint8

const (
	unite operation = iota
	intersect
	subtract
)

// combine merges b into a. bounds holds the result.
func combine(ctx context.Context, op operation, a, b *Solid, bounds geom.Box) (*Solid, error) {
	if b.IsEmpty() {
		return a, ctx.Err()
	}
	m := merger{ctx, op, b.bounds, !b.root.painted}
	root := m.merge(a.tree(), b.tree(), around(a.Bounds().Union(b.bounds)))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newSolid(root, bounds), nil
}

// merger merges a second tree into a first.
type merger struct {
	ctx    context.Context
	op     operation
	bounds geom.Box // around the second solid
	plain  bool     // whether that has no materials
}

// merge returns the combination of two trees within a cell. It descends the first, cutting the cell as it
// goes, and in each cell drops the planes of the second that miss it. Where that leaves a plain leaf it
// stops, and the first tree's branch is shared; at the first tree's leaves the second's planes take over.
// Once the context ends the result is unfinished.
func (m *merger) merge(a, b *node, cell poly.Cell) *node {
	if m.op == unite && a.solid || m.op != unite && a.hollow || a.size+b.size > 64 && m.ctx.Err() != nil {
		return a
	}
	if !b.isLeaf() && !overlap(cell.Bounds(), m.bounds) {
		b = emptyLeaf
	}
	b = b.narrow(cell)
	switch {
	case b == emptyLeaf && m.op != intersect, b == solidLeaf && m.op == intersect:
		return a
	case b == solidLeaf && m.op == unite:
		return b
	case b == solidLeaf, b == emptyLeaf:
		return emptyLeaf
	}
	a = a.narrow(cell)
	switch {
	case a.solid && a.paint.bodyMaterial() != nil && m.op != unite && m.plain:
		return m.cutPlainly(a, b, cell, nil)
	case !a.isLeaf():
		back, front := cell.Split(a.plane)
		return a.with(m.merge(a.back, b, back), m.merge(a.front, b, front))
	case !b.isLeaf():
		back, front := cell.Split(b.plane)
		return b.with(m.merge(a, b.back, back), m.merge(a, b.front, front))
	}
	return m.leaves(a, b)
}

// cutPlainly cuts a painted solid leaf with a tree that has no materials. The leaves that it empties list
// the new faces with the leaf's material, which those then keep if the result is itself used as a cutter.
func (m *merger) cutPlainly(a, b *node, cell poly.Cell, made *paint) *node {
	b = b.narrow(cell)
	if m.ctx.Err() != nil || b.solid && m.op == intersect || b.hollow && m.op == subtract {
		return a
	}
	if b.solid || b.hollow {
		return leaf(false, made)
	}
	made = made.with(b.plane, a.paint.body)
	behind, ahead := cell.Split(b.plane)
	back, front := m.cutPlainly(a, b.back, behind, made), m.cutPlainly(a, b.front, ahead, made)
	if back.hollow && front.hollow {
		return leaf(false, made.next)
	}
	return branch(b.plane, back, front)
}

func (m *merger) leaves(a, b *node) *node {
	switch {
	case a.solid == (m.op == unite):
		return a
	case m.op == unite && b.solid:
		return b
	case m.op == unite:
		return leaf(false, a.paint.and(b.paint))
	case b.solid == (m.op == subtract):
		return leaf(false, b.paint)
	}
	return leaf(true, a.paint.and(b.paint))
}
