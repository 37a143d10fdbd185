package prune

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/solid/primitive"
)

const (
	// finestCells is the number of the search's finest cells across what it has found.
	finestCells = 64
	// probes is the number of points across a finest cell at which the solid is looked for.
	probes = 4
	// mostCells bounds the search where flush faces leave wide sheets of cells that hold nothing.
	mostCells = 1 << 15
)

// Extremes returns the points of a bounded solid that lie furthest in some hundred directions, within a
// few percent of its size. Their convex hull is about that of what its cuts leave.
//
// Each is found by a best-first search in one octree, whose cells are pruned when they are first needed.
func (m *Model) Extremes() (points []geom.Vec3) {
	if m.Root == nil || !m.Bounds.IsFinite() {
		return nil
	}
	for bounds := m.Bounds; ; {
		s := extremeSearch{model: m, finest: bounds.Size().MaxAbs() / finestCells, root: extremeCell{box: bounds, expr: m.Root}}
		// A little is left of much: look closer, once the axes have told where.
		found := s.bounds()
		if found.IsEmpty() {
			return nil
		}
		if found.Size().MaxAbs() < bounds.Size().MaxAbs()/2 && found.Size().MaxAbs() > m.Bounds.Size().MaxAbs()/(finestCells*finestCells) {
			bounds = found
			continue
		}
		for i := range 5 * 5 * 5 {
			if direction := geom.V(float64(i%5-2), float64(i/5%5-2), float64(i/25-2)); direction.MaxAbs() == 2 {
				points = append(points, s.furthest(direction).box.Center())
			}
		}
		return points
	}
}

type extremeSearch struct {
	model  *Model
	finest float64
	root   extremeCell
	cells  int
	queue  container.Heap[*extremeCell]
}

type extremeCell struct {
	box geom.Box
	// expr is nil in a cell that is full.
	expr     Expr
	children []extremeCell
	// holds is set on a finest cell in which some of the solid has been found.
	opened, holds bool
}

// bounds returns the box around the cells that lie furthest along the axes.
func (s *extremeSearch) bounds() geom.Box {
	all := geom.BoxOf()
	for i := range 6 {
		if cell := s.furthest(geom.Vec3{}.With(i/2, float64(i%2*2-1))); cell != nil {
			all = all.Union(cell.box)
		}
	}
	return all
}

// furthest returns the finest cell with some of the solid in it that reaches furthest in a direction, or nil.
func (s *extremeSearch) furthest(direction geom.Vec3) *extremeCell {
	// Of cells that reach about as far, a small one goes first, so that a flat face is not searched all over.
	push := func(c *extremeCell) {
		reach := direction.Abs().Dot(c.box.Size()) / 2
		s.queue.Push(-direction.Dot(c.box.Center())-reach+min(reach, s.finest)/2+c.box.Size().MaxAbs()/(4*finestCells), c)
	}
	s.queue = s.queue[:0]
	push(&s.root)
	for len(s.queue) > 0 {
		_, c := s.queue.Pop()
		if !c.opened {
			s.open(c)
		}
		if c.holds {
			return c
		}
		for i := range c.children {
			push(&c.children[i])
		}
	}
	return nil
}

// open halves a cell along its longest side, or else looks for the solid in it.
func (s *extremeSearch) open(c *extremeCell) {
	c.opened = true
	s.cells++
	size := c.box.Size()
	if size.MaxAbs() <= s.finest || s.cells > mostCells {
		c.holds = s.cells > mostCells || s.model.holdsSome(c.expr, c.box)
		return
	}
	axis := size.MajorAxis()
	middle := c.box.Center().At(axis)
	for _, half := range [2]geom.Box{{Min: c.box.Min, Max: c.box.Max.With(axis, middle)}, {Min: c.box.Min.With(axis, middle), Max: c.box.Max}} {
		child, cover := extremeCell{box: half}, primitive.Full
		if c.expr != nil {
			child.expr, cover = s.model.Prune(nil, c.expr, half)
		}
		if cover == primitive.Full {
			child.expr = nil
		}
		if cover != primitive.Empty {
			c.children = append(c.children, child)
		}
	}
}

// holdsSome reports whether a small cell has any of the solid. Only where surfaces cut each other can it
// have none, as on a flush face, so a thin part that stands free is always seen.
func (m *Model) holdsSome(e Expr, cell geom.Box) bool {
	if !slices.ContainsFunc(e, func(t Term) bool { return t.Op == And }) && (e == nil || !e[0].Negated) {
		return true
	}
	for i := range probes * probes * probes {
		// Each point has a level of its own along every axis, so that thin walls are met too.
		x, y, z := i%probes, i/probes%probes, i/(probes*probes)
		level := func(a, b, c int) float64 { return (float64((a*probes+b)*probes+c) + 0.5) / (probes * probes * probes) }
		if m.Contains(e, cell.Min.Add(cell.Size().Mul(geom.V(level(x, y, z), level(y, z, x), level(z, x, y))))) {
			return true
		}
	}
	return false
}
