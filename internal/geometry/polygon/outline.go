package polygon

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// The range of coordinates in which geom.Orient2D is exact.
const (
	smallest = 1e-90
	largest  = 1e90
)

func (g *Graph) checkRange() error {
	for i, p := range g.points {
		if !(math.Abs(p.X) <= largest && math.Abs(p.Y) <= largest) {
			return fmt.Errorf("an outline has the point %v; coordinates must be finite and at most %g", p, largest)
		}
		if math.Abs(p.X) < smallest {
			g.points[i].X = 0
		}
		if math.Abs(p.Y) < smallest {
			g.points[i].Y = 0
		}
	}
	return nil
}

// Outline returns the boundary of the points whose winding number passes the test, which zero must
// not. The inside is on the left of each loop. Where loops touch, each keeps to its own wedge of the
// inside. The graph is used up.
func (g *Graph) Outline(ctx context.Context, inside func(winding int) bool) ([][]geom.Vec2, error) {
	if err := g.checkRange(); err != nil {
		return nil, err
	}
	if err := g.node(ctx); err != nil {
		return nil, err
	}
	// heading is +1 for an edge of the boundary that runs with the sweep, and -1 for one against it.
	heading, next := make([]int8, len(g.edges)), make([]int32, len(g.edges))
	junction := make([]bool, len(g.points))
	var ring []int32 // the boundary's edges, counter-clockwise about one point
	_, ok := g.sweep(func(at event, above []int32) {
		ring = ring[:0]
		for e := at.first; e < at.last; e++ {
			if upper := inside(int(above[e])); upper != inside(int(above[e]-g.edges[e].weight)) {
				heading[e] = -1
				if upper {
					heading[e] = 1
				}
				ring = append(ring, e)
			}
		}
		for _, e := range slices.Backward(at.ending) {
			if heading[e] != 0 {
				ring = append(ring, e)
			}
		}
		junction[at.point] = len(ring) > 2
		for i, e := range ring {
			if arrives := (heading[e] > 0) == (g.edges[e].to == at.point); arrives {
				next[e] = ring[(i+len(ring)-1)%len(ring)]
			}
		}
	})
	if !ok {
		return nil, errNotNoded
	}
	var loops [][]geom.Vec2
	var corners []int32
	for first := range g.edges {
		corners = corners[:0]
		for e := int32(first); heading[e] != 0; heading[e], e = 0, next[e] {
			if heading[e] > 0 {
				corners = append(corners, g.edges[e].from)
			} else {
				corners = append(corners, g.edges[e].to)
			}
		}
		if loop := g.straighten(corners, junction); len(loop) >= 3 {
			loops = append(loops, loop)
		}
	}
	return loops, nil
}

// straighten returns the points of a loop without those at which it neither turns nor touches a loop.
func (g *Graph) straighten(corners []int32, junction []bool) []geom.Vec2 {
	if len(corners) == 0 {
		return nil
	}
	needless := func(before, v, after int32) bool {
		a, p, b := g.points[before], g.points[v], g.points[after]
		along := b.Sub(a)
		return !junction[v] && p.Sub(a).Dot(b.Sub(p)) > 0 &&
			math.Abs(along.Cross(p.Sub(a))) <= Resolution/2*magnitude(a, b)*along.Len()
	}
	kept := corners[:0]
	for _, v := range corners {
		if n := len(kept); n >= 2 && needless(kept[n-2], kept[n-1], v) {
			kept = kept[:n-1]
		}
		kept = append(kept, v)
	}
	if n := len(kept); n >= 3 && needless(kept[n-2], kept[n-1], kept[0]) {
		kept = kept[:n-1]
	}
	if n := len(kept); n >= 3 && needless(kept[n-1], kept[0], kept[1]) {
		kept = kept[1:]
	}
	loop := make([]geom.Vec2, len(kept))
	for i, v := range kept {
		loop[i] = g.points[v]
	}
	return loop
}

// Validate reports how the loops fail to be the boundary of a region with its inside on their left.
func Validate(loops [][]geom.Vec2) error {
	var g Graph
	for i, loop := range loops {
		if len(loop) < 3 {
			return fmt.Errorf("loop %d has only %d corners", i, len(loop))
		}
		g.AddLoop(loop, 1)
	}
	if err := g.checkRange(); err != nil {
		return err
	}
	given := len(g.edges)
	g.sortPoints()
	g.arrange(false)
	if len(g.edges) != given {
		return errors.New("an edge has no length, or lies on another")
	}
	above, ok := g.sweep(nil)
	if !ok {
		return errors.New("edges meet other than at their ends")
	}
	for e, winding := range above {
		if winding != 0 && winding != 1 {
			return fmt.Errorf("the loops wind %d times around the points next to %v", winding, g.points[g.edges[e].from])
		}
	}
	return nil
}
