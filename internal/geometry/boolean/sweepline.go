package boolean

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/memory"
)

// sweepLine finds the arrangement of segments in the plane of a coplanar group (Bentley and Ottmann).
// The plane is projected along its normal's major axis, and points are ordered by x and then y. The left
// of a segment, which runs in that order, is "upper".
type sweepLine struct {
	space        exact.Space
	axis, x, y   int
	transversals []int32
	segments     []segment

	// edges are the stretches between events, in the order of their starts and then from the lowest.
	edges []edge
	// members holds the segments along each edge.
	members []int32
	// cells unites the numbers that one cell was given. Cell 0 is the outside.
	cells container.Sets

	// status lists the edges that the sweep line crosses, from the lowest.
	status []int32
	// order lists the distinct ends of segments, and same maps each end to the one of these that it equals.
	order, same []int32
	// starts and ends hold the first of the segments that start and end at each point.
	starts, ends []int32
	// outgoing holds the segments that leave the current event, and inserted the edges made of them.
	outgoing, inserted []int32
	// crossings is the queue of the events that are no ends of segments.
	crossings container.HeapFunc[crossing]
}

// groupPlane is the number of the group's own plane, whose positive side is up the axis.
const groupPlane = 0

// segment is an edge of a facet of the group, or the section just above the group of a
// transversal: a facet that crosses its plane.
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
	// The edge's segments are members[first:last], and longest is the one that reaches farthest.
	first, last, longest int32
	// cover is the number of facets over the upper cell, and rise how many more than over the lower.
	cover, rise int32
}

type crossing struct{ point, a, b int32 }

// begin starts on the plane of t.
func (s *sweepLine) begin(t triangle) {
	s.space.Reset()
	plane := s.space.Plane(s.space.AddPlane(t[0], t[1], t[2]))
	s.axis = plane.MajorAxis()
	if plane.Facing(s.axis) < 0 {
		plane.Flip()
	}
	s.x, s.y = exact.Across(s.axis)
	s.segments = s.segments[:0]
}

// reserve makes room for so many segments, as a large group would otherwise be copied again and again.
func (s *sweepLine) reserve(n int) {
	s.space.Reserve(n, 2*n)
	s.segments = memory.Grow(s.segments, n, 0)
	s.order = memory.Grow(s.order[:0], 2*n, 0)
	s.edges, s.members = memory.Grow(s.edges[:0], n, 0), memory.Grow(s.members[:0], n, 0)
}

func (s *sweepLine) compare(a, b int32) int {
	if a == b {
		return 0
	}
	return s.space.Compare(a, b, s.x, s.y)
}

// addVerticalPlane adds the plane that is parallel to the axis and holds two points of the grid.
func (s *sweepLine) addVerticalPlane(from, to *exact.Vec) int32 {
	up := *from
	up[s.axis]++
	return s.space.AddPlane(from, &up, to)
}

// addOutline adds the edges of a facet of the group, except the inner ones.
func (s *sweepLine) addOutline(f int32, t triangle, inner [3]bool) {
	facing := int8(exact.Orient2D(t[0], t[1], t[2], s.x, s.y))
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
		s.segments = append(s.segments, segment{plane: s.addVerticalPlane(t[from], t[to]), from: points[from], to: points[to],
			facet: f, step: cover * facing, cover: cover, onGrid: true, apex: uint8(k+2) % 3})
	}
}

// addSection adds the segment in which a transversal meets a plane infinitesimally above the group.
func (s *sweepLine) addSection(f int32, t triangle) {
	heights := sides(s.space.Plane(groupPlane), t)
	if max(heights[0], heights[1], heights[2]) <= 0 || heights[0]+heights[1]+heights[2] == 2 {
		return
	}
	pointOn := func(low, high int) int32 {
		if heights[low] == 0 {
			return s.space.AddPoint(t[low])
		}
		return s.space.AddEdgePlane(t[low], t[high], groupPlane)
	}
	// From the edge that rises to the edge that falls, the transversal's outside is on the left.
	g := segment{facet: f, winding: -1}
	for k := range 3 {
		switch next := (k + 1) % 3; {
		case heights[k] <= 0 && heights[next] > 0:
			g.from = pointOn(k, next)
		case heights[k] > 0 && heights[next] <= 0:
			g.to = pointOn(next, k)
		}
	}
	if s.compare(g.from, g.to) > 0 {
		g.from, g.to = g.to, g.from
		t[1], t[2] = t[2], t[1]
		g.winding = 1
	}
	g.onGrid = s.space.OnGrid(g.from) && s.space.OnGrid(g.to)
	if g.onGrid {
		g.plane = s.addVerticalPlane(s.space.At(g.from), s.space.At(g.to))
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
func (s *sweepLine) sortEnds() {
	n := s.space.Len()
	s.order = s.order[:0]
	s.same = filled(s.same, n, 0)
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
	s.order = distinct
	s.starts = filled(s.starts, n, none)
	s.ends = filled(s.ends, n, none)
	for i := range s.segments {
		g := &s.segments[i]
		g.from, g.to = s.same[g.from], s.same[g.to]
		g.nextStart = s.starts[g.from]
		g.nextEnd = s.ends[g.to]
		s.starts[g.from] = int32(i)
		s.ends[g.to] = int32(i)
	}
}

// arrange finds the edges and cells. It reports false if ctx ended first.
func (s *sweepLine) arrange(ctx context.Context) bool {
	s.sortEnds()
	s.edges, s.members, s.status = s.edges[:0], s.members[:0], s.status[:0]
	s.crossings = s.crossings[:0]
	s.cells = append(s.cells[:0], 0)
	for next, events := 0, 1; next < len(s.order); events++ {
		if events%4096 == 0 && ctx.Err() != nil {
			return false
		}
		// Edges that are known to reach the point are ended there at once, which spares exact tests.
		p := s.order[next]
		s.outgoing = s.outgoing[:0]
		if len(s.crossings) > 0 && s.compare(s.crossings[0].point, p) < 0 {
			p = s.crossings[0].point
		} else {
			next++
			for g := s.ends[p]; g != none; g = s.segments[g].nextEnd {
				s.edges[s.segments[g].edge].to = p
			}
			for g := s.starts[p]; g != none; g = s.segments[g].nextStart {
				s.outgoing = append(s.outgoing, g)
			}
		}
		for len(s.crossings) > 0 && s.compare(s.crossings[0].point, p) == 0 {
			c := s.crossings.Pop(s.earlier)
			s.edges[s.segments[c.a].edge].to, s.edges[s.segments[c.b].edge].to = p, p
		}
		s.handleEvent(p)
	}
	return true
}

// side returns +1 if the sweep's point p is on the upper side of an edge, -1 on the lower, 0 on it.
func (s *sweepLine) side(e, p int32) int {
	if s.edges[e].to == p {
		return 0
	}
	return s.space.Side(s.segments[s.edges[e].longest].plane, p)
}

// compareSlopes orders two segments that leave the same point.
func (s *sweepLine) compareSlopes(a, b int32) int {
	if s.segments[a].to == s.segments[b].to {
		return 0
	}
	return s.space.Side(s.segments[b].plane, s.segments[a].to)
}

// handleEvent moves the line over point p, from which the segments in s.outgoing start.
func (s *sweepLine) handleEvent(p int32) {
	low, high := 0, len(s.status)
	for low < high {
		if middle := (low + high) / 2; s.side(s.status[middle], p) > 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	lower, cover := int32(0), int32(0)
	if low > 0 {
		lower, cover = s.edges[s.status[low-1]].upper, s.edges[s.status[low-1]].cover
	}
	upper := lower
	for ; high < len(s.status) && s.side(s.status[high], p) == 0; high++ {
		e := &s.edges[s.status[high]]
		e.to = p
		upper = e.upper
		for _, g := range s.members[e.first:e.last] {
			if s.segments[g].to != p {
				s.outgoing = append(s.outgoing, g)
			}
		}
	}
	if len(s.outgoing) == 0 {
		s.cells.Join(lower, upper)
	} else if len(s.outgoing) > 1 {
		slices.SortFunc(s.outgoing, s.compareSlopes)
	}
	s.inserted = s.inserted[:0]
	for i, g := range s.outgoing {
		if i == 0 || s.compareSlopes(s.outgoing[i-1], g) != 0 {
			if i > 0 {
				lower = int32(len(s.cells))
				s.cells = append(s.cells, lower)
				s.edges[len(s.edges)-1].upper = lower
			}
			s.inserted = append(s.inserted, int32(len(s.edges)))
			s.edges = append(s.edges, edge{from: p, to: none, lower: lower, upper: upper, first: int32(len(s.members)), longest: g})
		}
		e := &s.edges[len(s.edges)-1]
		if s.compare(s.segments[g].to, s.segments[e.longest].to) > 0 {
			e.longest = g
		}
		s.members = append(s.members, g)
		s.segments[g].edge = int32(len(s.edges) - 1)
		cover += int32(s.segments[g].cover)
		e.last = int32(len(s.members))
		e.cover = cover
		e.rise += int32(s.segments[g].cover)
	}
	if len(s.inserted) == high-low {
		copy(s.status[low:], s.inserted)
	} else {
		s.status = slices.Replace(s.status, low, high, s.inserted...)
	}
	s.scheduleCrossing(low)
	if len(s.inserted) > 0 {
		s.scheduleCrossing(low + len(s.inserted))
	}
}

// scheduleCrossing schedules the crossing, if there is one, of the edges at places i-1 and i of the status.
func (s *sweepLine) scheduleCrossing(i int) {
	if i == 0 || i == len(s.status) {
		return
	}
	c := crossing{a: s.edges[s.status[i-1]].longest, b: s.edges[s.status[i]].longest}
	a, b := &s.segments[c.a], &s.segments[c.b]
	if a.to == b.to || s.space.Side(b.plane, a.to) <= 0 || s.space.Side(a.plane, b.to) >= 0 {
		return
	}
	if b.onGrid {
		a, b = b, a
	}
	if a.onGrid {
		from, to := *s.space.At(a.from), *s.space.At(a.to)
		c.point = s.space.AddEdgePlane(&from, &to, b.plane)
	} else {
		c.point = s.space.AddThreePlanes(groupPlane, a.plane, b.plane)
	}
	s.crossings.Push(c, s.earlier)
}

func (s *sweepLine) earlier(a, b crossing) bool { return s.compare(a.point, b.point) < 0 }
