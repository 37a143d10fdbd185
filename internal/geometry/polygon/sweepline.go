package polygon

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// none stands for a missing edge, link or neighbour.
const none = -1

// event describes the sweep line's passage over one point.
type event struct {
	point int32
	// below is the edge under the point, or none.
	below int32
	// ending lists the edges that end at the point, from the lowest.
	ending []int32
	// The edges from first up to but excluding last start at the point, from the lowest.
	first, last int32
}

// sweep passes a line over an arranged graph and returns the winding number above each edge. It
// calls visit, if not nil, at each point that has an edge. It fails if edges meet other than at
// their ends: two neighbours on the line are compared when they become neighbours and when they
// part, so no crossing can go unseen.
func (g *Graph) sweep(visit func(at event, above []int32)) (above []int32, ok bool) {
	above = make([]int32, len(g.edges))
	arriving := make([]int32, len(g.points))
	for _, e := range g.edges {
		arriving[e.to]++
	}
	var line, starting []int32
	hint := 0
	for i := range g.points {
		v := int32(i)
		at := event{point: v, below: none, first: g.first[v], last: g.first[v+1]}
		if arriving[v] == 0 && at.first == at.last {
			continue
		}
		low := g.locate(line, v, hint)
		high := low
		for high < len(line) && g.edges[line[high]].to == v {
			high++
		}
		if high-low != int(arriving[v]) || high < len(line) && g.side(line[high], v) >= 0 {
			return nil, false
		}
		winding := int32(0)
		if low > 0 {
			at.below = line[low-1]
			winding = above[at.below]
		}
		starting = starting[:0]
		for e := at.first; e < at.last; e++ {
			winding += g.edges[e].weight
			above[e] = winding
			starting = append(starting, e)
		}
		at.ending = line[low:high]
		if visit != nil {
			visit(at, above)
		}
		if len(starting) == high-low {
			copy(line[low:], starting)
		} else {
			line = slices.Replace(line, low, high, starting...)
		}
		hint = low
	}
	return above, true
}

// locate returns how many edges of the line pass under point v. It tries hint first.
func (g *Graph) locate(line []int32, v int32, hint int) int {
	if hint < len(line) && g.edges[line[hint]].to == v && (hint == 0 || g.side(line[hint-1], v) > 0) {
		return hint
	}
	low, high := 0, len(line)
	for low < high {
		if middle := (low + high) / 2; g.side(line[middle], v) > 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// side returns +1 if point v is above edge e, -1 if below and 0 if in line with it.
func (g *Graph) side(e, v int32) int {
	from, to := g.edges[e].from, g.edges[e].to
	if to == v {
		return 0
	}
	return geom.Orient2D(g.points[from], g.points[to], g.points[v])
}
