package polygon

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// split asks for an edge to be led through a point.
type split struct{ edge, point int32 }

// applySplits replaces each edge that has splits by a path through their points, and marks all
// other edges as noded.
func (g *Graph) applySplits(splits []split) {
	for i := range g.edges {
		g.edges[i].noded = true
	}
	slices.SortFunc(splits, func(s, t split) int {
		if s.edge != t.edge {
			return cmp.Compare(s.edge, t.edge)
		}
		e := g.edges[s.edge]
		ahead := g.points[s.point].Sub(g.points[t.point]).Dot(g.points[e.to].Sub(g.points[e.from]))
		return cmp.Or(cmp.Compare(ahead, 0), cmp.Compare(s.point, t.point))
	})
	for _, s := range slices.Compact(splits) {
		e := g.edges[s.edge]
		g.edges = append(g.edges, edge{from: e.from, to: s.point, weight: e.weight})
		g.edges[s.edge] = edge{from: s.point, to: e.to, weight: e.weight}
	}
}

// crosses reports whether two edges cross at a point that is an end of neither.
func (g *Graph) crosses(e, f edge) bool {
	if e.from == f.from || e.from == f.to || e.to == f.from || e.to == f.to {
		return false
	}
	a, b, c, d := g.points[e.from], g.points[e.to], g.points[f.from], g.points[f.to]
	return geom.Orient2D(a, b, c)*geom.Orient2D(a, b, d) < 0 && geom.Orient2D(c, d, a)*geom.Orient2D(c, d, b) < 0
}

// distance returns how far point v is from edge e.
func (g *Graph) distance(e edge, v int32) float64 {
	along, to := g.points[e.to].Sub(g.points[e.from]), g.points[v].Sub(g.points[e.from])
	return to.Sub(along.Scale(min(1, max(0, to.Dot(along)/along.Dot(along))))).Len()
}

// nodeInPlace bends the edges of an arranged graph through its own points until they meet only at
// their ends, or it becomes clear that they will not. It adds no point, so it suits loops that
// touch, or that rounding has pushed slightly through each other.
func (g *Graph) nodeInPlace() {
	limit := 4*len(g.edges) + 64
	for range 16 {
		var splits []split
		// The only error is that of the context, which never ends.
		_ = g.nearPairs(context.Background(), 0, func(i, j int32) bool {
			e, f := g.edges[i], g.edges[j]
			crossing, nearest, least := g.crosses(e, f), split{i, f.from}, math.Inf(1)
			for _, s := range [4]split{{i, f.from}, {i, f.to}, {j, e.from}, {j, e.to}} {
				on := g.edges[s.edge]
				if crossing {
					if d := g.distance(on, s.point); d < least {
						nearest, least = s, d
					}
				} else if on.from < s.point && s.point < on.to && g.side(s.edge, s.point) == 0 {
					splits = append(splits, s)
				}
			}
			if crossing {
				splits = append(splits, nearest)
			}
			return len(g.edges)+len(splits) <= limit
		})
		if len(splits) == 0 || len(g.edges)+len(splits) > limit {
			return
		}
		g.applySplits(splits)
		g.arrange(true)
	}
}
