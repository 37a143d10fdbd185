package csgtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// cause is a primitive's index, in the high half, and one of its faces.
type cause int64

func causeOf(primitive, face int32) cause { return cause(primitive)<<32 | cause(uint32(face)) }

var never = math.Inf(1)

// recent remembers how the ray meets a primitive, as it often does in several cells in a row.
type recent struct {
	key uint64 // the ray's serial and the primitive's index
	// For a torus or a mesh, the two faces are instead the range of its events.
	primitive.Span
	faces *prune.Term // for a polyhedron, the expression whose planes were used
}

// event is a crossing of a primitive that the ray may enter more than once.
type event struct {
	t       float64
	face    int32
	leaving bool
}

// evaluate returns whether the line is inside e just after t, and the earliest place at which that
// can change, with the face that is there. Where faces coincide, the earlier primitive's is chosen.
func (c *Cursor) evaluate(e prune.Expr, t float64) (inside bool, next float64, by cause) {
	if e[0].Op < prune.And {
		return c.evaluatePrimitive(e, t)
	}
	// An operand that is inside an Or, or outside an And, decides it until the last such one ends.
	// With none, the first operand to change changes the whole.
	deciding, decided := e[0].Op == prune.Or, false
	next = never
	for i, size := int32(1), e[0].Size; i < size; i += e[i].Size {
		var in bool
		var until float64
		var why cause
		if e[i].Op < prune.And {
			in, until, why = c.evaluatePrimitive(e[i:], t)
		} else {
			in, until, why = c.evaluate(e[i:], t)
		}
		switch {
		case in == deciding:
			if until >= c.end {
				return deciding, until, why
			}
			if !decided || until > next-c.tolerance && (until > next+c.tolerance || why < by) {
				decided, next, by = true, until, why
			}
		case !decided && until < next+c.tolerance && (until < next-c.tolerance || why < by):
			next, by = until, why
		}
	}
	return decided == deciding, next, by
}

func (c *Cursor) evaluatePrimitive(e prune.Expr, t float64) (inside bool, next float64, by cause) {
	term := &e[0]
	r := &c.recent[uint32(term.Index)%uint32(len(c.recent))]
	if term.Costly {
		r = &c.costly[(uint32(term.Index)*1031+c.ray)%uint32(len(c.costly))]
	}
	if term.Slab {
		return classify(c.primitives[term.Index].SlabSpan(&c.line), term, t)
	}
	if key := uint64(c.ray)<<32 | uint64(term.Index); r.key != key || term.Op == prune.Faces && r.faces != term {
		r.key = key
		c.intersect(e, r)
	}
	if !term.Costly {
		return classify(r.Span, term, t)
	}
	for _, x := range c.events[r.EnterFace:r.ExitFace] {
		if x.t > t {
			return x.leaving != term.Negated, x.t, causeOf(term.Index, x.face)
		}
	}
	return term.Negated, never, 0
}

// classify is evaluate for a convex primitive.
func classify(s primitive.Span, term *prune.Term, t float64) (inside bool, next float64, by cause) {
	switch {
	case !(s.Enter < s.Exit) || t >= s.Exit:
		return term.Negated, never, 0
	case t < s.Enter:
		return term.Negated, s.Enter, causeOf(term.Index, s.EnterFace)
	}
	return !term.Negated, s.Exit, causeOf(term.Index, s.ExitFace)
}

func (c *Cursor) intersect(e prune.Expr, r *recent) {
	p := &c.primitives[e[0].Index].Primitive
	switch p.Kind {
	case graph.Convex:
		origin, dir := p.LocalRay(&c.line.Ray)
		span, planes := primitive.Everywhere(), p.Node.Planes
		for _, face := range e[1:e[0].Size] {
			plane := &planes[face.Index]
			span = span.Under(plane.Distance(origin), plane.Normal.Dot(dir), face.Index)
			if span.Enter >= span.Exit {
				break
			}
		}
		r.Span, r.faces = span, &e[0]
	case graph.Torus, graph.Mesh:
		r.EnterFace = int32(len(c.events))
		c.addEvents(p)
		r.ExitFace = int32(len(c.events))
	default:
		r.Span = p.Span(&c.line)
	}
}

func (c *Cursor) addEvents(p *primitive.Primitive) {
	if p.Kind == graph.Torus {
		crossings, count := p.TorusCrossings(&c.line.Ray)
		for i, t := range crossings[:count] {
			c.events = append(c.events, event{t: t, leaving: i%2 == 1})
		}
		return
	}
	// The winding number is zero far along the ray, which fixes it everywhere. Counting it, rather
	// than crossings, forgives shells that overlap.
	origin, dir := p.LocalRay(&c.line.Ray)
	c.triangles = p.Tree.Crossings(c.Kernel, geom.Ray{Origin: origin, Dir: dir}, c.first, c.triangles[:0])
	winding := int32(0)
	for _, x := range c.triangles {
		winding -= x.Winding
	}
	for _, x := range c.triangles {
		inside := winding > 0
		winding += x.Winding
		if inside != (winding > 0) {
			c.events = append(c.events, event{x.T, x.Triangle, inside})
		}
	}
}
