package polygon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Resolution is the distance, relative to an edge's largest coordinate, within which a point is
// taken to lie on the edge. It is well above the error of a computed crossing, so that leading two
// edges through their rounded crossing does not set off a chain of new ones.
const Resolution = float64(tolerance.Chain)

// maxSplits bounds the memory that loops with quadratically many crossings can take.
const maxSplits = 16_000_000

var errNotNoded = errors.New("the crossings of the outlines could not be resolved")

// snapper gathers one round of changes that make edges meet only at their ends.
type snapper struct {
	*Graph
	resolution float64
	splits     []split
	// merged leads from a point towards the one that replaces it.
	merged map[int32]int32
}

// node splits and bends the edges until they meet only at their ends, and leaves the graph arranged.
func (g *Graph) node(ctx context.Context) error {
	s := snapper{Graph: g, resolution: Resolution, merged: map[int32]int32{}}
	for round := range 24 {
		g.sortPoints()
		g.arrange(false)
		if round > 6 {
			// Two or three rounds are usual. A coarser view ends any chain of knock-on crossings.
			s.resolution *= 4
		}
		s.splits = s.splits[:0]
		clear(s.merged)
		switch err := g.nearPairs(ctx, 2*s.resolution, s.meet); {
		case err != nil:
			return err
		case len(s.splits) > maxSplits:
			return fmt.Errorf("the outlines cross each other more than %d times", maxSplits/2)
		case len(s.splits)+len(s.merged) == 0:
			return nil
		}
		g.applySplits(s.splits)
		s.applyMerges()
	}
	return errNotNoded
}

func (s *snapper) meet(i, j int32) bool {
	e, f := s.edges[i], s.edges[j]
	if touches := s.touch(i, f.from) + s.touch(i, f.to) + s.touch(j, e.from) + s.touch(j, e.to); touches == 0 && s.crosses(e, f) {
		v := int32(len(s.points))
		s.points = append(s.points, crossing(s.points[e.from], s.points[e.to], s.points[f.from], s.points[f.to]))
		s.splits = append(s.splits, split{i, v}, split{j, v})
		if s.Crossing != nil {
			s.Crossing(s.points[v], s.points[e.from], s.points[e.to])
		}
	}
	return len(s.splits) <= maxSplits
}

// touch makes point v a part of edge i and returns 1 if they are that near, or else returns 0.
// Ends attract from twice as far, so that two edges cannot take turns at bending each other.
func (s *snapper) touch(i, v int32) int {
	e := s.edges[i]
	if v == e.from || v == e.to {
		return 0
	}
	a, b, p := s.points[e.from], s.points[e.to], s.points[v]
	along, reach := b.Sub(a), s.resolution*magnitude(a, b)
	aside := math.Abs(along.Cross(p.Sub(a)))
	switch {
	case aside > 2*reach*(math.Abs(along.X)+math.Abs(along.Y)):
		return 0
	case p.Sub(a).Len() <= 2*reach:
		s.merge(v, e.from)
	case p.Sub(b).Len() <= 2*reach:
		s.merge(v, e.to)
	case aside <= reach*along.Len() && along.Dot(p.Sub(a)) > 0 && along.Dot(p.Sub(b)) < 0:
		s.splits = append(s.splits, split{i, v})
	default:
		return 0
	}
	return 1
}

func (s *snapper) survivor(v int32) int32 {
	for next, ok := s.merged[v]; ok; next, ok = s.merged[v] {
		v = next
	}
	return v
}

// merge joins two points. The one with the shorter coordinates stays, as the likelier to be meant.
func (s *snapper) merge(v, w int32) {
	v, w = s.survivor(v), s.survivor(w)
	if v == w {
		return
	}
	plainness := func(p geom.Vec2) int {
		return bits.TrailingZeros64(math.Float64bits(p.X)) + bits.TrailingZeros64(math.Float64bits(p.Y))
	}
	if a, b := plainness(s.points[v]), plainness(s.points[w]); a > b || a == b && v < w {
		v, w = w, v
	}
	s.merged[v] = w
}

func (s *snapper) applyMerges() {
	if len(s.merged) == 0 {
		return
	}
	for i, e := range s.edges {
		if from, to := s.survivor(e.from), s.survivor(e.to); from != e.from || to != e.to {
			s.edges[i] = edge{from: from, to: to, weight: e.weight}
		}
	}
}

// crossing returns where the segments ab and cd cross. It lies in the rectangles of both, so a
// segment along an axis gives its coordinate exactly.
func crossing(a, b, c, d geom.Vec2) geom.Vec2 {
	if b.Sub(a).Len() > d.Sub(c).Len() {
		a, b, c, d = c, d, a, b
	}
	before, after := math.Abs(d.Sub(c).Cross(a.Sub(c))), math.Abs(d.Sub(c).Cross(b.Sub(c)))
	p := a
	if sum := before + after; sum > 0 {
		p = geom.V2(a.X+(b.X-a.X)*before/sum, a.Y+(b.Y-a.Y)*before/sum)
	}
	for _, r := range [2]geom.Rect{geom.RectOf(a, b), geom.RectOf(c, d)} {
		p = geom.V2(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
	}
	return p
}
