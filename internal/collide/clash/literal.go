package clash

import (
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// expr is a set of points at time 0. Complements are pushed down to the literals.
type expr = prune.ExprOf[*literal]

type literalKind uint8

const (
	halfspace literalKind = iota // plane, or curve if there is one
	bspNode                      // sides[0] behind plane, sides[1] in front of it
	lazyNode                     // what expand returns
)

// literal is a leaf of an expression.
type literal struct {
	kind literalKind
	// negated complements a curve. For a lazyNode it is the value outside bounds.
	negated bool
	// open marks a halfspace of an open mesh, which has no thickness for a query's depth to erode.
	open   bool
	plane  geom.Plane
	curve  *curve
	sides  *[2]expr
	bounds *geom.Box
	expand func() expr
	// term backs the expression of this literal alone, which saves an allocation.
	term [1]prune.TermOf[*literal]
}

func (l *literal) expr() expr {
	l.term[0] = prune.TermOf[*literal]{Op: prune.Literal, Size: 1, Index: l}
	return l.term[:]
}

// The constants are the union and the intersection of nothing.
var nowhere, everywhere = unionOf(false), intersectionOf(false)

func isNowhere(e expr) bool { return len(e) == 1 && e[0].Op == prune.Or }

func constant(value bool) expr {
	if value {
		return everywhere
	}
	return nowhere
}

// lazy returns an expression that is built on first use. Unless bounds is nil, it has the value
// negated outside them.
func lazy(bounds *geom.Box, negated bool, build func() expr) expr {
	return (&literal{kind: lazyNode, negated: negated, bounds: bounds, expand: sync.OnceValue(build)}).expr()
}

// intersectionOf returns the intersection of the operands. If they have been complemented, so is the result.
func intersectionOf(negated bool, operands ...expr) expr {
	e := append(make(expr, 0, 1+len(operands)), prune.TermOf[*literal]{Op: prune.And})
	if negated {
		e[0].Op = prune.Or
	}
	for _, operand := range operands {
		e = append(e, operand...)
	}
	e[0].Size = int32(len(e))
	return e
}

// unionOf is intersectionOf for a union.
func unionOf(negated bool, operands ...expr) expr { return intersectionOf(!negated, operands...) }

// classify prunes e to a cell, as [prune.Model.Prune] does, with each halfspace eroded by the query's depth.
func (d *decider) classify(dst, e expr, v *view) (expr, primitive.Cover) {
	if e[0].Op != prune.Literal {
		// Nested unions stay apart, so that the search can rule out each as a whole.
		return prune.Reduce(dst, e, 0, func(dst, operand expr) (expr, primitive.Cover) { return d.classify(dst, operand, v) })
	}
	switch l := e[0].Index; l.kind {
	case lazyNode:
		if d.misses(l, v) {
			return dst, coverOf(l.negated)
		}
		// What is small beside the cell is not worth expanding yet.
		if l.bounds == nil || l.bounds.Size().MaxAbs() >= v.box.Size().MaxAbs()/8 {
			return d.classify(dst, l.expand(), v)
		}
	case halfspace:
		var m taylorModel
		d.halfspaceModel(&m, l, v)
		if low, high := m.interval(v.half); low > -d.depth || high <= -d.depth {
			return dst, coverOf(high <= -d.depth)
		}
	case bspNode:
		switch low, high := v.planeInterval(l.plane); {
		case high <= -d.depth:
			return d.classify(dst, l.sides[0], v)
		case low >= d.depth:
			return d.classify(dst, l.sides[1], v)
		}
		var seen [2]bool
		v.findLeaves(e, &seen)
		if seen[primitive.Empty] != seen[primitive.Full] {
			return dst, coverOf(seen[primitive.Full])
		}
	}
	return append(dst, e[0]), primitive.Partial
}

func coverOf(full bool) primitive.Cover {
	if full {
		return primitive.Full
	}
	return primitive.Empty
}

// findLeaves notes whether the cell may reach Empty leaves of a BSP tree, and Full ones, until both are seen.
func (v *view) findLeaves(e expr, seen *[2]bool) {
	switch l := e[0].Index; {
	case l == nil:
		seen[coverOf(e[0].Op == prune.And)] = true
	case l.kind == lazyNode:
		v.findLeaves(l.expand(), seen)
	default:
		low, high := v.planeInterval(l.plane)
		if low <= 0 {
			v.findLeaves(l.sides[0], seen)
		}
		if high >= 0 && *seen != [2]bool{true, true} {
			v.findLeaves(l.sides[1], seen)
		}
	}
}

// misses reports whether the cell is clear of the bounds of a lazyNode.
func (d *decider) misses(l *literal, v *view) bool {
	if l.bounds == nil {
		return false
	}
	if l.negated { // eroding the complement widens the hole
		return !l.bounds.Overlaps(v.box.Grow(d.depth + v.dilation))
	}
	return !l.bounds.Overlaps(v.box.Grow(d.epsilon + v.dilation))
}

// halfspaceModel sets m to the model of a halfspace.
func (d *decider) halfspaceModel(m *taylorModel, l *literal, v *view) {
	if l.curve != nil {
		v.curveModel(m, l.curve, l.negated)
		return
	}
	v.planeModel(m, l.plane)
	if l.open {
		m.value -= d.depth + d.epsilon
	}
}
