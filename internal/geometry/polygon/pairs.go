package polygon

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// edgeTree is a complete binary tree of rectangles over the edges, which lie along a Z-order
// curve. Node 1 is the root, and node len(order)+i the leaf of edge order[i].
//
// Package bvh rounds boxes to one grid. An edge's resolution follows its own coordinates, so fine outlines
// within a vast one would share a cell of that grid, and every pair of their edges would be visited.
type edgeTree struct {
	order   []int32
	rects   []geom.Rect
	unnoded []bool
}

// magnitude returns the largest coordinate of a segment, which sets how finely it can be placed.
func magnitude(a, b geom.Vec2) float64 {
	return larger(larger(math.Abs(a.X), math.Abs(a.Y)), larger(math.Abs(b.X), math.Abs(b.Y)))
}

// larger is max without its care for NaN and the sign of zero.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func spreadBits(x uint64) uint64 {
	x = (x | x<<8) & 0x00ff00ff
	x = (x | x<<4) & 0x0f0f0f0f
	x = (x | x<<2) & 0x33333333
	return (x | x<<1) & 0x55555555
}

func (g *Graph) newEdgeTree(margin float64) *edgeTree {
	bounds := geom.RectOf(g.points...)
	scale := 0xffff / max(bounds.Size().X, bounds.Size().Y)
	keys := make([]uint64, len(g.edges))
	for i, e := range g.edges {
		cell := g.points[e.from].Lerp(g.points[e.to], 0.5).Sub(bounds.Min).Scale(scale)
		keys[i] = (spreadBits(uint64(int64(cell.X))&0xffff)<<1|spreadBits(uint64(int64(cell.Y))&0xffff))<<32 | uint64(i)
	}
	slices.Sort(keys)
	n := 1
	for n < len(keys) {
		n *= 2
	}
	t := &edgeTree{make([]int32, n), make([]geom.Rect, 2*n), make([]bool, 2*n)}
	for i, key := range keys {
		t.order[i] = int32(uint32(key))
		e := g.edges[t.order[i]]
		a, b := g.points[e.from], g.points[e.to]
		reach := margin * magnitude(a, b)
		t.rects[n+i] = geom.Rect{Min: geom.V2(a.X-reach, min(a.Y, b.Y)-reach), Max: geom.V2(b.X+reach, max(a.Y, b.Y)+reach)}
		t.unnoded[n+i] = !e.noded
	}
	for i := n + len(keys); i < 2*n; i++ {
		t.rects[i] = geom.RectOf()
	}
	for i := n - 1; i > 0; i-- {
		t.rects[i], t.unnoded[i] = t.rects[2*i].Union(t.rects[2*i+1]), t.unnoded[2*i] || t.unnoded[2*i+1]
	}
	return t
}

// nearPairs calls visit with each pair of edges, not both noded, whose rectangles overlap when
// grown by margin times their magnitude. It stops if visit returns false.
func (g *Graph) nearPairs(ctx context.Context, margin float64, visit func(e, f int32) bool) error {
	t := g.newEdgeTree(margin)
	n, steps := len(t.order), 0
	var between func(a, b int) bool
	between = func(a, b int) bool {
		switch {
		case !t.unnoded[a] && !t.unnoded[b] || !t.rects[a].Overlaps(t.rects[b]):
			return true
		case a < n:
			return between(2*a, 2*b) && between(2*a, 2*b+1) && between(2*a+1, 2*b) && between(2*a+1, 2*b+1)
		}
		steps++
		if steps%4096 == 0 && ctx.Err() != nil {
			return false
		}
		return visit(t.order[a-n], t.order[b-n])
	}
	for node := 1; node < n; node++ {
		if !between(2*node, 2*node+1) {
			break
		}
	}
	return ctx.Err()
}
