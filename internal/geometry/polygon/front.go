package polygon

import "github.com/hewn3d/hewn/geom"

// A front is the edge of what has been triangulated in one gap between two edges of the sweep
// line: a chain of links from the start of the lower edge to the start of the upper one.
type front struct{ bottom, top, newest int32 }

// link is a point of a front. diagonal numbers the segment to the link above, or is none if that
// segment is an edge of the graph.
type link struct{ point, down, up, diagonal int32 }

// tiling is a triangulation under construction. Side 3t+i of triangle t starts at corners[3t+i].
type tiling struct {
	points  []geom.Vec2
	corners []int32
	// twins gives the same side in the neighbouring triangle, or none along an edge of the graph.
	twins []int32
	// windings gives each triangle's winding number, which is never zero.
	windings []int32

	links []link
	// firstSides gives, for each diagonal, the first side that was laid along it.
	firstSides []int32
}

// tile triangulates every part of an arranged graph whose winding number is not zero.
func (g *Graph) tile() (*tiling, bool) {
	n := len(g.points)
	t := &tiling{
		points: g.points, corners: make([]int32, 0, 3*n), twins: make([]int32, 0, 3*n),
		windings: make([]int32, 0, n), links: make([]link, 0, 2*n), firstSides: make([]int32, 0, 2*n),
	}
	fronts := make([]front, len(g.edges)) // of the gap above each edge
	_, ok := g.sweep(func(at event, above []int32) {
		var lower, upper front
		var lowerWinding, upperWinding int32
		if at.below != none {
			lower, lowerWinding = fronts[at.below], above[at.below]
		}
		if len(at.ending) == 0 {
			upperWinding = lowerWinding
			if lowerWinding != 0 {
				lower, upper = t.divide(lower, at.point, lowerWinding)
			}
		} else {
			if lowerWinding != 0 {
				lower = t.pushTop(lower, at.point, none, lowerWinding)
			}
			for _, e := range at.ending {
				upperWinding = above[e]
				if upperWinding != 0 {
					upper = t.pushBottom(fronts[e], at.point, none, upperWinding)
				}
			}
		}
		for e := at.first; e < at.last-1; e++ {
			l := t.newLink(link{at.point, none, none, none})
			fronts[e] = front{l, l, l}
		}
		if at.first < at.last {
			fronts[at.last-1] = upper
		} else if lowerWinding != 0 && upperWinding != 0 {
			lower = t.join(lower, upper)
		}
		if at.below != none {
			fronts[at.below] = lower
		}
	})
	return t, ok
}

func (t *tiling) newLink(l link) int32 {
	t.links = append(t.links, l)
	return int32(len(t.links) - 1)
}

func (t *tiling) newDiagonal() int32 {
	t.firstSides = append(t.firstSides, none)
	return int32(len(t.firstSides) - 1)
}

// divide parts a front along a diagonal from its newest point to v, which lies within the gap.
func (t *tiling) divide(f front, v, winding int32) (lower, upper front) {
	twin := t.newLink(t.links[f.newest])
	lower, upper = front{bottom: f.bottom, top: f.newest}, front{bottom: twin, top: f.top}
	if f.top == f.newest {
		upper.top = twin
	} else {
		t.links[t.links[twin].up].down = twin
	}
	diagonal := t.newDiagonal()
	return t.pushTop(lower, v, diagonal, winding), t.pushBottom(upper, v, diagonal, winding)
}

// join makes one front of two that meet at the newest point.
func (t *tiling) join(lower, upper front) front {
	shared, next := &t.links[lower.top], t.links[upper.bottom]
	shared.up, shared.diagonal = next.up, next.diagonal
	t.links[next.up].down = lower.top
	return front{lower.bottom, upper.top, lower.top}
}

// pushTop extends a front upwards to v and cuts off the triangles that v can see.
func (t *tiling) pushTop(f front, v, diagonal, winding int32) front {
	l := f.top
	for l != f.bottom {
		under := t.links[t.links[l].down]
		next, ok := t.cut(under.point, t.links[l].point, v, under.diagonal, diagonal, winding)
		if !ok {
			break
		}
		l, diagonal = t.links[l].down, next
	}
	top := t.newLink(link{v, l, none, none})
	t.links[l].up, t.links[l].diagonal = top, diagonal
	return front{f.bottom, top, top}
}

// pushBottom extends a front downwards to v and cuts off the triangles that v can see.
func (t *tiling) pushBottom(f front, v, diagonal, winding int32) front {
	l := f.bottom
	for l != f.top {
		here := t.links[l]
		next, ok := t.cut(v, here.point, t.links[here.up].point, diagonal, here.diagonal, winding)
		if !ok {
			break
		}
		l, diagonal = here.up, next
	}
	bottom := t.newLink(link{v, none, l, diagonal})
	t.links[l].down = bottom
	return front{bottom, f.top, bottom}
}

// cut lays a triangle on three successive points of a front if the middle one is a notch, and
// returns the diagonal that takes the place of the two segments.
func (t *tiling) cut(low, middle, high, lowDiagonal, highDiagonal, winding int32) (int32, bool) {
	if geom.Orient2D(t.points[low], t.points[high], t.points[middle]) <= 0 {
		return none, false
	}
	diagonal := t.newDiagonal()
	t.corners = append(t.corners, low, high, middle)
	t.windings = append(t.windings, winding)
	for _, d := range [3]int32{diagonal, highDiagonal, lowDiagonal} {
		side := int32(len(t.twins))
		t.twins = append(t.twins, none)
		switch {
		case d == none:
		case t.firstSides[d] == none:
			t.firstSides[d] = side
		default:
			t.pair(side, t.firstSides[d])
		}
	}
	return diagonal, true
}

func (t *tiling) pair(side, twin int32) {
	t.twins[side] = twin
	if twin != none {
		t.twins[twin] = side
	}
}
