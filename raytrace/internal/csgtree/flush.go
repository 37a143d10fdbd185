package csgtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// flushTest finds cells that hold only flush faces which cancel, as across the mouth of a hole that is as
// long as its plate. Pruning keeps those at every depth.
type flushTest struct {
	cursor   Cursor
	terms    prune.Expr
	quadrics []primitive.Quadric
}

// cancels reports whether all the surfaces of e in a cell are parallel planes, and none bounds the solid.
func (f *flushTest) cancels(t *Tree, e prune.Expr, at raytree.Cube) bool {
	const mostTerms = 32
	if len(e) < 3 || len(e) > mostTerms {
		return false
	}
	f.terms = append(f.terms[:0], e...)
	f.quadrics = t.surfaces(f.quadrics[:0], f.terms, at)
	if len(f.quadrics) == 0 {
		return false
	}
	normal := f.quadrics[0].Linear.Unit()
	for i := range f.quadrics {
		if q := &f.quadrics[i]; !q.IsFlat() || q.Linear.Unit().Cross(normal).Len() > tolerance.Parallel {
			return false
		}
	}
	// The diagonal that goes most along the normal meets every such plane.
	half := geom.V(math.Copysign(1, normal.X), math.Copysign(1, normal.Y), math.Copysign(1, normal.Z)).Scale(t.reach(at))
	c := &f.cursor
	c.aim(t, t.Box(at).Center().Sub(half), half, 0)
	c.ray, c.events = c.newRays(1), c.events[:0]
	c.expr, c.end, c.stage = f.terms, 2, finished
	_, crossed := c.Next()
	return !crossed
}
