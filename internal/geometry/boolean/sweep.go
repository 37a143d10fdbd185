package boolean

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/memory"
)

// sweep divides a sheet's plane into cells. The plane is seen down the axis that shows it best, and
// points are ordered by x and then y. The left of a segment, which runs in that order, is "upper".
type sweep struct {
	space      exact.Space
	axis, x, y int
	cutters    []int32
	segments   []segment

	// edges are the stretches between events, in the order of their starts and then from the lowest.
	edges []edge
	// members holds the segments along each edge.
	members []int32
	// cells unites the names of a cell. Cell 0 is the outside.
	cells halfedge.Sets

	// line lists the edges that the sweep line crosses, from the lowest.
	line                      []int32
	order, same, starts, ends []int32
	leaving, replacing        []int32
	crossings                 []crossing // a heap
}

// sheetPlane is the number of the sheet's own plane, whose positive side is up the axis.
const sheetPlane = 0

// segment is an edge of a facet of the sheet, or the section of a cutter just above the sheet.
type segment struct {
	// plane holds the segment, and has its positive side on the left.
	plane, from, to int32
	facet           int32
	// Crossing from right to left changes the operand's winding number and step, and the number of
	// facets that cover the place, by these.
	winding, step, cover int8
	// onGrid says that the ends are points of the grid, and apex is the facet's other corner.
	onGrid bool
	apex   uint8
	// edge is the one that the segment is now part of.
	edge int32
	// nextStart and nextEnd chain the segments with the same ends.
	nextStart, nextEnd int32
}

type edge struct {
	from, to     int32
	lower, upper int32
	// The edge's segments are members[first:last], and lead is the one that reaches farthest.
	first, last, lead int32
	// cover is the number of facets over the upper cell, and rise how many more than over the lower.
	cover, rise int32
}

type crossing struct{ point, a, b int32 }

// begin starts on the plane of t.
func (s *sweep) begin(t triangle) {
	s.space.Reset()
	plane := s.space.Plane(s.space.AddPlane(t[0], t[1], t[2]))
	s.axis = plane.MajorAxis()
	if plane.Facing(s.axis) < 0 {
		plane.Flip()
	}
	s.x, s.y = exact.Across(s.axis)
	s.segments = s.segments[:0]
}

// reserve makes room for so many segments, as a vast sheet would otherwise be copied again and again.
func (s *sweep) reserve(n int) {
	s.space.Reserve(n, 2*n)
	s.segments, s.order = memory.Grow(s.segments, n, 0), memory.Grow(s.order[:0], 2*n, 0)
	s.edges, s.members = memory.Grow(s.edges[:0], n, 0), memory.Grow(s.members[:0], n, 0)
}

func (s *sweep) compare(a, b int32) int {
	if a == b {
		return 0
	}
	return s.space.Compare(a, b, s.x, s.y)
}

// wall adds the plane that stands on a segment between points of the grid.
func (s *sweep) wall(from, to *exact.Vec) int32 {
	up := *from
	up[s.axis]++
	return s.space.AddPlane(from, &up, to)
}

// addOutline adds the edges of a facet of the sheet, except the inner ones.
func (s *sweep) addOutline(f int32, t triangle, inner [3]bool) {
	facing := int8(exact.Turn(t[0], t[1], t[2], s.x, s.y))
	points := [3]int32{none, none, none}
	for k := range 3 {
		if !inner[k] || !inner[(k+2)%3] {
			points[k] = s.space.AddPoint(t[k])
		}
	}
	for k := range 3 {
		if inner[k] {
			continue
		}
		from, to, cover := k, (k+1)%3, facing
		if s.compare(points[from], points[to]) > 0 {
			from, to, cover = to, from, -cover
		}
		s.segments = append(s.segments, segment{plane: s.wall(t[from], t[to]), from: points[from], to: points[to],
			facet: f, step: cover * facing, cover: cover, onGrid: true, apex: uint8(k+2) % 3})
	}
}

// addSection adds the segment in which a cutter meets a plane infinitely little above the sheet.
func (s *sweep) addSection(f int32, t triangle) {
	heights := sides(s.space.Plane(sheetPlane), t)
	if max(heights[0], heights[1], heights[2]) <= 0 || heights[0]+heights[1]+heights[2] == 2 {
		return
	}
	meeting := func(low, high int) int32 {
		if heights[low] == 0 {
			return s.space.AddPoint(t[low])
		}
		return s.space.AddPiercing(t[low], t[high], sheetPlane)
	}
	// From the edge that rises to the edge that falls, the cutter's outside is on the left.
	g := segment{facet: f, winding: -1}
	for k := range 3 {
		switch next := (k + 1) % 3; {
		case heights[k] <= 0 && heights[next] > 0:
			g.from = meeting(k, next)
		case heights[k] > 0 && heights[next] <= 0:
			g.to = meeting(next, k)
		}
	}
	if s.compare(g.from, g.to) > 0 {
		g.from, g.to, g.winding, t[1], t[2] = g.to, g.from, 1, t[2], t[1]
	}
	g.onGrid = s.space.OnGrid(g.from) && s.space.OnGrid(g.to)
	if g.onGrid {
		g.plane = s.wall(s.space.At(g.from), s.space.At(g.to))
	} else {
		g.plane = s.space.AddPlane(t[0], t[1], t[2])
	}
	s.segments = append(s.segments, g)
}

// filled returns list with n copies of value.
func filled[T any](list []T, n int, value T) []T {
	list = slices.Grow(list[:0], n)[:n]
	for i := range list {
		list[i] = value
	}
	return list
}

// sortEnds orders the ends of the segments, merges equal ones, and chains the segments at each.
func (s *sweep) sortEnds() {
	n := s.space.Len()
	s.order, s.same = s.order[:0], filled(s.same, n, 0)
	for p := range int32(n) {
		s.order = append(s.order, p)
	}
	slices.SortFunc(s.order, s.compare)
	distinct := s.order[:0]
	for _, p := range s.order {
		if len(distinct) == 0 || s.compare(distinct[len(distinct)-1], p) != 0 {
			distinct = append(distinct, p)
		}
		s.same[p] = distinct[len(distinct)-1]
	}
	s.order, s.starts, s.ends = distinct, filled(s.starts, n, none), filled(s.ends, n, none)
	for i := range s.segments {
		g := &s.segments[i]
		g.from, g.to = s.same[g.from], s.same[g.to]
		g.nextStart, g.nextEnd, s.starts[g.from], s.ends[g.to] = s.starts[g.from], s.ends[g.to], int32(i), int32(i)
	}
}

// divide finds the edges and cells. It reports false if ctx ended first.
func (s *sweep) divide(ctx context.Context) bool {
	s.sortEnds()
	s.edges, s.members, s.line, s.crossings = s.edges[:0], s.members[:0], s.line[:0], s.crossings[:0]
	s.cells = append(s.cells[:0], 0)
	for next, events := 0, 1; next < len(s.order); events++ {
		if events%4096 == 0 && ctx.Err() != nil {
			return false
		}
		// Edges that are known to reach the point are ended there at once, which spares exact tests.
		p := s.order[next]
		s.leaving = s.leaving[:0]
		if len(s.crossings) > 0 && s.compare(s.crossings[0].point, p) < 0 {
			p = s.crossings[0].point
		} else {
			next++
			for g := s.ends[p]; g != none; g = s.segments[g].nextEnd {
				s.edges[s.segments[g].edge].to = p
			}
			for g := s.starts[p]; g != none; g = s.segments[g].nextStart {
				s.leaving = append(s.leaving, g)
			}
		}
		for len(s.crossings) > 0 && s.compare(s.crossings[0].point, p) == 0 {
			c := s.pop()
			s.edges[s.segments[c.a].edge].to, s.edges[s.segments[c.b].edge].to = p, p
		}
		s.pass(p)
	}
	return true
}

// side returns +1 if the sweep's point p is on the upper side of an edge, -1 on the lower, 0 on it.
func (s *sweep) side(e, p int32) int {
	if s.edges[e].to == p {
		return 0
	}
	return s.space.Side(s.segments[s.edges[e].lead].plane, p)
}

// steeper orders two segments that leave the same point.
func (s *sweep) steeper(a, b int32) int {
	if s.segments[a].to == s.segments[b].to {
		return 0
	}
	return s.space.Side(s.segments[b].plane, s.segments[a].to)
}

// pass moves the line over point p, from which the segments in s.leaving start.
func (s *sweep) pass(p int32) {
	low, high := 0, len(s.line)
	for low < high {
		if middle := (low + high) / 2; s.side(s.line[middle], p) > 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	lower, cover := int32(0), int32(0)
	if low > 0 {
		lower, cover = s.edges[s.line[low-1]].upper, s.edges[s.line[low-1]].cover
	}
	upper := lower
	for ; high < len(s.line) && s.side(s.line[high], p) == 0; high++ {
		e := &s.edges[s.line[high]]
		e.to, upper = p, e.upper
		for _, g := range s.members[e.first:e.last] {
			if s.segments[g].to != p {
				s.leaving = append(s.leaving, g)
			}
		}
	}
	if len(s.leaving) == 0 {
		s.cells.Join(lower, upper)
	} else if len(s.leaving) > 1 {
		slices.SortFunc(s.leaving, s.steeper)
	}
	s.replacing = s.replacing[:0]
	for i, g := range s.leaving {
		if i == 0 || s.steeper(s.leaving[i-1], g) != 0 {
			if i > 0 {
				lower = int32(len(s.cells))
				s.cells, s.edges[len(s.edges)-1].upper = append(s.cells, lower), lower
			}
			s.replacing = append(s.replacing, int32(len(s.edges)))
			s.edges = append(s.edges, edge{from: p, to: none, lower: lower, upper: upper, first: int32(len(s.members)), lead: g})
		}
		e := &s.edges[len(s.edges)-1]
		if s.compare(s.segments[g].to, s.segments[e.lead].to) > 0 {
			e.lead = g
		}
		s.members, s.segments[g].edge = append(s.members, g), int32(len(s.edges)-1)
		cover += int32(s.segments[g].cover)
		e.last, e.cover, e.rise = int32(len(s.members)), cover, e.rise+int32(s.segments[g].cover)
	}
	if len(s.replacing) == high-low {
		copy(s.line[low:], s.replacing)
	} else {
		s.line = slices.Replace(s.line, low, high, s.replacing...)
	}
	s.watch(low)
	if len(s.replacing) > 0 {
		s.watch(low + len(s.replacing))
	}
}

// watch schedules the crossing, if there is one, of the edges at places i-1 and i of the line.
func (s *sweep) watch(i int) {
	if i == 0 || i == len(s.line) {
		return
	}
	c := crossing{a: s.edges[s.line[i-1]].lead, b: s.edges[s.line[i]].lead}
	a, b := &s.segments[c.a], &s.segments[c.b]
	if a.to == b.to || s.space.Side(b.plane, a.to) <= 0 || s.space.Side(a.plane, b.to) >= 0 {
		return
	}
	if b.onGrid {
		a, b = b, a
	}
	if a.onGrid {
		from, to := *s.space.At(a.from), *s.space.At(a.to)
		c.point = s.space.AddPiercing(&from, &to, b.plane)
	} else {
		c.point = s.space.AddMeeting(sheetPlane, a.plane, b.plane)
	}
	s.crossings = append(s.crossings, c)
	for i := len(s.crossings) - 1; i > 0 && s.earlier(i, (i-1)/2); i = (i - 1) / 2 {
		s.crossings[i], s.crossings[(i-1)/2] = s.crossings[(i-1)/2], s.crossings[i]
	}
}

func (s *sweep) earlier(i, j int) bool {
	return s.compare(s.crossings[i].point, s.crossings[j].point) < 0
}

func (s *sweep) pop() crossing {
	first, n := s.crossings[0], len(s.crossings)-1
	s.crossings[0], s.crossings = s.crossings[n], s.crossings[:n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && s.earlier(child+1, child) {
			child++
		}
		if !s.earlier(child, i) {
			break
		}
		s.crossings[i], s.crossings[child] = s.crossings[child], s.crossings[i]
	}
	return first
}
