package boolean

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/material"
)

// flood is the scratch space for labelling a group's cells and tracing its faces.
type flood struct {
	// Side 2e of edge e leads up from its lower cell, and side 2e+1 down from its upper cell.
	// firstSide and nextSide chain the sides of each cell.
	firstSide, nextSide []int32
	labels              []label
	labelled            []bool
	path                []visit

	borders     []border
	firstBorder []int32
	loop        []int32
}

type visit struct {
	side int32
	mark int
}

// border is an edge of a face, with the face on its left.
type border struct {
	face, from, to, longest int32
	// next chains the borders that start at one point.
	next   int32
	forked bool
}

// faceBatch holds faces of the result, with their corners rounded to the grid.
type faceBatch struct {
	faces []face
	// loops holds the length of each loop, and corners their points.
	loops   []int32
	corners []exact.Vec
}

// face is a region of a plane. Its outer loops run counter-clockwise along the axes x and y.
type face struct {
	x, y uint8
	// thin marks a face that is no wider than rounding.
	thin bool
	// pinched marks one that is known to be that narrow somewhere.
	pinched bool
	loops   int32
	// group is the coplanar group that the face was cut from.
	group    int32
	material *material.Material
}

// labelCells finds what becomes of each cell that a facet covers. Only there are all the sections
// known, so each connected set of such cells starts from a ray, and the rest follows across edges.
func (w *worker) labelCells(facets []int32) {
	cells := len(w.cells)
	w.firstSide, w.nextSide = filled(w.firstSide, cells, none), filled(w.nextSide, 2*len(w.edges), none)
	w.labels, w.labelled = filled(w.labels, cells, label{}), filled(w.labelled, cells, false)
	for i := range int32(len(w.edges)) {
		e := &w.edges[i]
		e.lower, e.upper = w.cells.Find(e.lower), w.cells.Find(e.upper)
		w.nextSide[2*i] = w.firstSide[e.lower]
		w.firstSide[e.lower] = 2 * i
		w.nextSide[2*i+1] = w.firstSide[e.upper]
		w.firstSide[e.upper] = 2*i + 1
	}
	if len(facets) == 1 && w.seedFromSection(facets[0]) {
		return
	}
	for i := range w.edges {
		// The first edge of such a set has nothing below it, and a facet's edge starts along it.
		e := &w.edges[i]
		if e.cover == 0 || w.labelled[e.upper] {
			continue
		}
		members := w.members[e.first:e.last]
		g := &w.segments[members[slices.IndexFunc(members, func(g int32) bool { return w.segments[g].cover > 0 })]]
		w.cross(e, 1, 0)
		w.findWindings(triangle{w.space.At(g.from), w.space.At(g.to), w.job.triangleOf(g.facet)[g.apex]}, w.axis, none)
		w.floodFill(e.upper)
	}
}

// seedFromSection labels the cells in the commonest case, a lone facet that one simple operand passes
// through. That operand needs no ray, since it is solid on the inner side of its section.
func (w *worker) seedFromSection(f int32) bool {
	j := w.job
	own := j.operands[j.facets[f].operand]
	at := slices.IndexFunc(w.edges, func(e edge) bool { return e.cover == 1 && e.rise == 0 && e.last == e.first+1 })
	if at < 0 || own.selfIntersecting {
		return false
	}
	e := &w.edges[at]
	g := &w.segments[e.longest]
	crossing := j.facets[g.facet]
	other := j.operands[crossing.operand]
	if other.selfIntersecting || slices.ContainsFunc(w.transversals, func(c int32) bool { return j.facets[c].operand != crossing.operand }) {
		return false
	}
	t := j.triangleOf(f)
	w.write(own.node, leaf{step: int32(exact.Orient2D(t[0], t[1], t[2], w.x, w.y)), triangle: j.facets[f].triangle})
	w.write(other.node, leaf{winding: int32(max(0, g.winding)), triangle: crossing.triangle})
	w.refresh(own.node)
	w.refresh(other.node)
	if len(j.operands) > 2 {
		w.findWindings(t, w.axis, other.node)
	}
	w.floodFill(e.upper)
	return true
}

// cross updates the evaluator for a step over an edge: up if way is +1, and down if it is -1. Sections
// change the winding numbers if sections is 1, and not if it is 0.
func (w *worker) cross(e *edge, way, sections int32) {
	mark := len(w.log)
	for _, member := range w.members[e.first:e.last] {
		g := &w.segments[member]
		f := &w.job.facets[g.facet]
		node := w.job.operands[f.operand].node
		l := w.leaves[node]
		l.winding += way * sections * int32(g.winding)
		l.step += way * int32(g.step)
		if way*int32(g.cover) > 0 || way*sections*int32(g.winding) > 0 && w.leaves[node].step == 0 && l.step == 0 {
			l.triangle = f.triangle
		}
		w.write(node, l)
	}
	for _, c := range w.log[mark:] {
		w.refresh(c.node)
	}
}

// floodFill labels the connected covered cells around the one that the evaluator describes, and clears that.
func (w *worker) floodFill(cell int32) {
	w.labels[cell], w.labelled[cell] = w.label(), true
	w.path = append(w.path[:0], visit{w.firstSide[cell], 0})
	for len(w.path) > 0 {
		at := &w.path[len(w.path)-1]
		if at.side == none {
			w.undo(at.mark)
			w.path = w.path[:len(w.path)-1]
			continue
		}
		e := &w.edges[at.side/2]
		way := 1 - 2*(at.side&1)
		cell, cover := e.upper, e.cover
		at.side = w.nextSide[at.side]
		if way < 0 {
			cell, cover = e.lower, e.cover-e.rise
		}
		if cover > 0 && !w.labelled[cell] {
			w.path = append(w.path, visit{w.firstSide[cell], len(w.log)})
			w.cross(e, way, 1)
			w.labels[cell], w.labelled[cell] = w.label(), true
		}
	}
}

// traceFaces merges neighbouring cells with equal labels, and adds those that are kept to out.
func (w *worker) traceFaces(group int32, out *faceBatch) {
	w.borders = slices.Grow(w.borders[:0], len(w.edges))
	for i := range w.edges {
		e := &w.edges[i]
		lower, upper := w.labels[e.lower], w.labels[e.upper]
		if lower == upper {
			if lower.facing != 0 {
				w.cells.Join(e.lower, e.upper)
			}
			continue
		}
		if upper.facing != 0 {
			w.borders = append(w.borders, border{face: e.upper, from: e.from, to: e.to, longest: e.longest})
		}
		if lower.facing != 0 {
			w.borders = append(w.borders, border{face: e.lower, from: e.to, to: e.from, longest: e.longest})
		}
	}
	out.corners = slices.Grow(out.corners, len(w.borders))
	several := false
	for i := range w.borders {
		w.borders[i].face = w.cells.Find(w.borders[i].face)
		several = several || w.borders[i].face != w.borders[0].face
	}
	if several {
		slices.SortFunc(w.borders, func(a, b border) int { return cmp.Compare(a.face, b.face) })
	}
	w.firstBorder = filled(w.firstBorder, w.space.Len(), none)
	for rest := w.borders; len(rest) > 0; {
		n := 0
		for ; n < len(rest) && rest[n].face == rest[0].face; n++ {
			b := &rest[n]
			b.next = w.firstBorder[b.from]
			w.firstBorder[b.from] = int32(n)
			if b.next != none {
				b.forked, rest[b.next].forked = true, true
			}
		}
		w.traceFace(rest[:n], group, out)
		rest = rest[n:]
	}
}

// traceFace links the borders of one face into loops, and leaves out corners on a straight line.
func (w *worker) traceFace(borders []border, group int32, out *faceBatch) {
	l := w.labels[borders[0].face]
	f := face{x: uint8(w.x), y: uint8(w.y), group: group, material: l.material}
	if l.facing < 0 {
		f.x, f.y = f.y, f.x
	}
	firstLoop, firstCorner := len(out.loops), len(out.corners)
	area := 0.0
	perimeter := 0.0
	origin := w.space.At(borders[0].from)
	for i := range borders {
		from, to := w.space.At(borders[i].from), w.space.At(borders[i].to)
		dx, dy := to[w.x]-from[w.x], to[w.y]-from[w.y]
		area += (from[w.x]-origin[w.x])*dy - (from[w.y]-origin[w.y])*dx
		perimeter += max(math.Abs(dx), math.Abs(dy))
		w.loop = w.loop[:0]
		for at := borders[i].from; w.firstBorder[at] != none; {
			b := w.firstBorder[at]
			w.loop = append(w.loop, b)
			w.firstBorder[at] = borders[b].next
			at = borders[b].to
		}
		if len(w.loop) == 0 {
			continue
		}
		start := len(out.corners)
		before := &borders[w.loop[len(w.loop)-1]]
		for _, index := range w.loop {
			b := &borders[index]
			if b.forked || b.longest != before.longest && !w.collinear(before.longest, b.longest) {
				out.corners = append(out.corners, *w.space.At(b.from))
			}
			before = b
		}
		if l.facing < 0 {
			slices.Reverse(out.corners[start:])
		}
		out.loops = append(out.loops, int32(len(out.corners)-start))
		f.loops++
	}
	f.thin = area <= thinFace*perimeter
	f.pinched = outlinedFace{f, out.loops[firstLoop:], out.corners[firstCorner:]}.isPinched()
	out.faces = append(out.faces, f)
}

// collinear reports whether two segments that share a point lie on one line.
func (s *sweepLine) collinear(a, b int32) bool {
	g, h := &s.segments[a], &s.segments[b]
	for _, p := range [2]int32{h.from, h.to} {
		if p != g.from && p != g.to && s.space.Side(g.plane, p) != 0 {
			return false
		}
	}
	return true
}
