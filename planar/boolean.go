package planar

import (
	"context"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/parallel"
)

// FillRule tells which points a set of loops encloses, by how often the loops wind around them.
type FillRule uint8

// The fill rules.
const (
	// EvenOdd fills what lies within an odd number of loops, whichever way they run.
	EvenOdd FillRule = iota
	// NonZero fills wherever the counter-clockwise and the clockwise loops do not cancel.
	NonZero
	// Positive fills wherever the counter-clockwise loops outnumber the clockwise ones.
	Positive
)

func isOdd(winding int) bool      { return winding%2 != 0 }
func isNonZero(winding int) bool  { return winding != 0 }
func isPositive(winding int) bool { return winding > 0 }

// Fill returns the region that the loops enclose. Each loop closes itself, and may cross itself and
// the others. The loops are not kept.
func Fill(ctx context.Context, rule FillRule, loops ...[]geom.Vec2) (Region, error) {
	tests := [...]func(int) bool{EvenOdd: isOdd, NonZero: isNonZero, Positive: isPositive}
	if int(rule) >= len(tests) {
		return Region{}, fmt.Errorf("there is no fill rule %d", rule)
	}
	return overlay(ctx, tests[rule], []Region{{loops}}, nil)
}

// overlay returns the points at which the number of added regions, less the number of subtracted
// ones, passes a test.
func overlay(ctx context.Context, inside func(int) bool, added, subtracted []Region) (Region, error) {
	var g polygon.Graph
	for i, regions := range [2][]Region{added, subtracted} {
		for _, r := range regions {
			for _, loop := range r.loops {
				g.AddLoop(loop, 1-2*i)
			}
		}
	}
	loops, err := g.Outline(ctx, inside)
	return Region{loops}, err
}

// batch is how many regions are overlaid at once. Joining batch by batch drops hidden edges early,
// where all at once would find every crossing among them.
const batch = 16

// Union returns the points that lie in any of the regions.
func Union(ctx context.Context, regions ...Region) (Region, error) {
	regions = slices.DeleteFunc(slices.Clone(regions), Region.IsEmpty)
	unite := func(group []Region) (Region, error) { return overlay(ctx, isPositive, group, nil) }
	if len(regions) <= batch {
		return reduce(ctx, regions, unite)
	}
	clusters := clustersOf(regions)
	loops := make([][][]geom.Vec2, len(clusters))
	err := parallel.For(ctx, len(clusters), func(_, i int) error {
		united, err := reduce(ctx, clusters[i], unite)
		loops[i] = united.loops
		return err
	})
	if err != nil {
		return Region{}, err
	}
	return inSweepOrder(slices.Concat(loops...)), nil
}

// Intersection returns the points that lie in all of the regions; with none, the empty region.
func Intersection(ctx context.Context, regions ...Region) (Region, error) {
	return reduce(ctx, regions, func(group []Region) (Region, error) {
		return overlay(ctx, func(winding int) bool { return winding >= len(group) }, group, nil)
	})
}

// Difference returns the points of base that lie in none of the cutters.
func Difference(ctx context.Context, base Region, cutters ...Region) (Region, error) {
	if len(cutters) <= batch {
		return subtract(ctx, base, cutters)
	}
	crossing, inner := base.sortOut(clustersOf(slices.DeleteFunc(slices.Clone(cutters), Region.IsEmpty)))
	loops := make([][][]geom.Vec2, len(inner))
	err := parallel.For(ctx, len(inner), func(_, i int) error {
		// Any frame around a cluster gets the holes that base does. Its own loop comes first.
		box := boundsOf(inner[i])
		frame, err := subtract(ctx, Rectangle(geom.RectOf(box.Min.XY().Sub(box.Size().XY()), box.Max.XY().Add(box.Size().XY()))), inner[i])
		loops[i] = frame.loops[min(1, len(frame.loops)):]
		return err
	})
	if err != nil {
		return Region{}, err
	}
	cut, err := subtract(ctx, base, crossing)
	if err != nil {
		return Region{}, err
	}
	return inSweepOrder(append(slices.Concat(loops...), cut.loops...)), nil
}

// subtract is Difference in one overlay with base.
func subtract(ctx context.Context, base Region, cutters []Region) (Region, error) {
	if len(cutters) > batch {
		all, err := Union(ctx, cutters...)
		if err != nil {
			return Region{}, err
		}
		cutters = []Region{all}
	}
	return overlay(ctx, isPositive, []Region{base}, cutters)
}

// reduce applies an associative operation batch by batch.
func reduce(ctx context.Context, regions []Region, join func([]Region) (Region, error)) (Region, error) {
	for len(regions) > batch {
		joined := make([]Region, (len(regions)+batch-1)/batch)
		err := parallel.Ranges(ctx, len(regions), batch, func(_, from, to int) (err error) {
			joined[from/batch], err = join(regions[from:to])
			return err
		})
		if err != nil {
			return Region{}, err
		}
		regions = joined
	}
	if len(regions) == 0 {
		return Region{}, nil
	}
	return join(regions)
}
