// Package polygon is the machinery under package planar: it splits edges where they meet (noding, by
// iterated snapping), finds winding numbers with a sweep line, and triangulates by another sweep and
// Lawson's flips.
package polygon

import (
	"cmp"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// edge joins two points of a graph. Crossing it from right to left adds weight to the winding number.
type edge struct {
	from, to int32
	weight   int32
	// noded says that the edge is known not to meet any other noded edge.
	noded bool
}

// Graph is a set of closed, weighted loops in the plane. The zero value is empty.
type Graph struct {
	// Crossing, if not nil, is told of each point that is added where edges cross, with the ends of one of them.
	Crossing func(at, from, to geom.Vec2)

	points []geom.Vec2
	edges  []edge
	// first[v] is the first edge that starts at point v. It is set by arrange.
	first []int32
}

// AddLoop adds a closed loop. If it runs counter-clockwise, it adds weight to the winding number inside.
func (g *Graph) AddLoop(loop []geom.Vec2, weight int) {
	base, n := int32(len(g.points)), int32(len(loop))
	g.points = append(g.points, loop...)
	for i := range n {
		g.edges = append(g.edges, edge{from: base + i, to: base + (i+1)%n, weight: int32(weight)})
	}
}

// ComparePoints orders points by X and then by Y, which is the order of the sweep.
func ComparePoints(p, q geom.Vec2) int {
	switch {
	case p.X < q.X:
		return -1
	case p.X > q.X:
		return 1
	case p.Y < q.Y:
		return -1
	case p.Y > q.Y:
		return 1
	}
	return 0
}

// sortPoints puts the points in sweep order, merges equal ones, and returns each one's new index.
func (g *Graph) sortPoints() []int32 {
	type entry struct {
		at    geom.Vec2
		index int32
	}
	entries := make([]entry, len(g.points))
	for i, p := range g.points {
		entries[i] = entry{p, int32(i)}
	}
	slices.SortFunc(entries, func(a, b entry) int { return ComparePoints(a.at, b.at) })
	renamed := make([]int32, len(entries))
	g.points = g.points[:0]
	for i, e := range entries {
		if i == 0 || e.at != entries[i-1].at {
			g.points = append(g.points, e.at)
		}
		renamed[e.index] = int32(len(g.points) - 1)
	}
	for i := range g.edges {
		e := &g.edges[i]
		e.from, e.to = renamed[e.from], renamed[e.to]
	}
	return renamed
}

// arrange points every edge along the sweep, groups the edges by their start from the lowest slope
// to the highest, and merges equal ones. The points must be sorted. Edges whose weights cancel are
// kept only on request.
func (g *Graph) arrange(keepCancelled bool) {
	ends := make([]int32, len(g.points)+1)
	for _, e := range g.edges {
		if e.from != e.to {
			ends[min(e.from, e.to)+1]++
		}
	}
	for v := range g.points {
		ends[v+1] += ends[v]
	}
	grouped := make([]edge, ends[len(g.points)])
	for _, e := range g.edges {
		if e.from > e.to {
			e.from, e.to, e.weight = e.to, e.from, -e.weight
		}
		if e.from != e.to {
			grouped[ends[e.from]] = e
			ends[e.from]++
		}
	}
	bySlope := func(e, f edge) int {
		if e.to == f.to {
			return 0
		}
		return cmp.Or(-geom.Orient2D(g.points[e.from], g.points[e.to], g.points[f.to]), cmp.Compare(e.to, f.to))
	}
	g.edges = g.edges[:0]
	start := int32(0)
	for v := range g.points {
		fan := grouped[start:ends[v]]
		start, ends[v] = ends[v], int32(len(g.edges))
		if len(fan) > 1 {
			slices.SortFunc(fan, bySlope)
		}
		for len(fan) > 0 {
			e := fan[0]
			for fan = fan[1:]; len(fan) > 0 && fan[0].to == e.to; fan = fan[1:] {
				e.weight += fan[0].weight
			}
			if e.weight != 0 || keepCancelled {
				g.edges = append(g.edges, e)
			}
		}
	}
	ends[len(g.points)] = int32(len(g.edges))
	g.first = ends
}
