package csg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/planar"
)

// Profile is a flat shape for [Extrude], [Revolve] and [Sweep]. Like a [Solid] it is an immutable
// value that carries its faults, and is computed only when needed. The zero value is empty.
type Profile struct{ recipe *recipe }

type recipe struct {
	// node keeps the fault, the bounds (in the XY plane), the depth and the results.
	node    graph.Node
	compute func(ctx context.Context, tolerance float64) (planar.Region, error)
}

type regionKey float64

// profileOf returns the profile that is computed from the regions of its operands. Its error is
// stretch times theirs.
func profileOf(bounds geom.Rect, stretch float64, operands []Profile, compute func(context.Context, float64, []planar.Region) (planar.Region, error)) Profile {
	r := &recipe{node: graph.Node{Bounds: geom.Box{Min: bounds.Min.WithZ(0), Max: bounds.Max.WithZ(0)}}}
	for _, p := range operands {
		if p.Err() != nil {
			return p
		} else if p.recipe != nil {
			r.node.Depth = max(r.node.Depth, p.recipe.node.Depth+1)
		}
	}
	if r.node.Depth > graph.MaxDepth {
		return faultyProfile(fmt.Errorf("the profile is nested more than %d deep; give one operation many operands instead", graph.MaxDepth))
	}
	r.compute = func(ctx context.Context, tolerance float64) (planar.Region, error) {
		regions := make([]planar.Region, len(operands))
		if err := parallel.For(ctx, len(operands), func(_, i int) (err error) {
			regions[i], err = operands[i].Region(ctx, Options{Tolerance: tolerance / stretch})
			return err
		}); err != nil {
			return planar.Region{}, err
		}
		return compute(ctx, tolerance, regions)
	}
	return Profile{r}
}

func faultyProfile(err error) Profile {
	return Profile{&recipe{node: graph.Node{Err: err, Bounds: geom.BoxOf()}}}
}

// Flat returns the profile of a region.
func Flat(r planar.Region) Profile {
	bounds := r.Bounds()
	if r.IsEmpty() {
		return Profile{}
	} else if !bounds.Size().IsFinite() {
		return faultyProfile(fmt.Errorf("a profile reaches from %v to %v; its corners must be finite", bounds.Min, bounds.Max))
	}
	return profileOf(bounds, 1, nil, func(context.Context, float64, []planar.Region) (planar.Region, error) { return r, nil })
}

// Disc returns the round profile, which is faceted as finely as the tolerance asks.
func Disc(center geom.Vec2, radius float64) Profile {
	if !center.IsFinite() || !isLength(radius) {
		return faultyProfile(fmt.Errorf("a disc has centre %v and radius %g; they must be finite, and the radius not negative", center, radius))
	}
	return profileOf(grownRect(geom.RectOf(center), radius), 1, nil, func(_ context.Context, tolerance float64, _ []planar.Region) (planar.Region, error) {
		return planar.Circle(center, radius, turnSteps(radius, tolerance)), nil
	})
}

// turnSteps returns the number of facets in a whole circle: as many as a cylinder of that radius has.
func turnSteps(radius, tolerance float64) int {
	if !(radius > 0) {
		return 4
	}
	return min(1<<16, segments(radius, cmp.Or(tolerance, radius/1000)/2, 8))
}

func grownRect(r geom.Rect, margin float64) geom.Rect {
	if r.IsEmpty() {
		return r
	}
	return geom.Rect{Min: r.Min.Sub(geom.V2(margin, margin)), Max: r.Max.Add(geom.V2(margin, margin))}
}

func footprint(b geom.Box) geom.Rect {
	if b.IsEmpty() {
		return geom.RectOf()
	}
	return geom.Rect{Min: b.Min.XY(), Max: b.Max.XY()}
}

// Err returns the first fault in the arguments that p was made from, or nil.
func (p Profile) Err() error {
	if p.recipe == nil {
		return nil
	}
	return p.recipe.node.Err
}

// Bounds returns a rectangle that holds p. It is found without computing p, so it may be loose.
func (p Profile) Bounds() geom.Rect {
	if p.recipe == nil {
		return geom.RectOf()
	}
	return footprint(p.recipe.node.Bounds)
}

// Region computes p. The result is kept for the next call with the same tolerance.
func (p Profile) Region(ctx context.Context, options Options) (planar.Region, error) {
	if !isLength(options.Tolerance) {
		return planar.Region{}, fmt.Errorf("the tolerance is %g; it must be finite and not negative", options.Tolerance)
	}
	if p.recipe == nil || p.Err() != nil {
		return planar.Region{}, p.Err()
	}
	return graph.Memo(ctx, &p.recipe.node, regionKey(options.Tolerance), func() (planar.Region, error) {
		return p.recipe.compute(ctx, options.Tolerance)
	})
}

// Transform returns the image of p under the part of t that takes X and Y to X and Y.
func (p Profile) Transform(t geom.Transform) Profile {
	if p.recipe == nil || p.Err() != nil {
		return p
	} else if !t.IsFinite() {
		return faultyProfile(errors.New("a transform holds a number that is not finite"))
	} else if t.Column(0).XY().Cross(t.Column(1).XY()) == 0 {
		return Profile{}
	}
	return profileOf(footprint(t.Box(p.recipe.node.Bounds)), graph.Stretch(t), []Profile{p},
		func(_ context.Context, _ float64, of []planar.Region) (planar.Region, error) {
			return of[0].Transform(t), nil
		})
}

// Offset returns p grown by distance, or shrunk if that is negative. Unless the options set the
// number of segments, round corners are faceted as finely as the tolerance asks.
func (p Profile) Offset(distance float64, options planar.OffsetOptions) Profile {
	if _, err := (planar.Region{}).Offset(context.Background(), distance, options); err != nil {
		return faultyProfile(err)
	}
	offset := func(ctx context.Context, tolerance float64, of []planar.Region) (planar.Region, error) {
		options := options
		if options.Segments == 0 {
			options.Segments = turnSteps(math.Abs(distance), tolerance)
		}
		return of[0].Offset(ctx, distance, options)
	}
	bounds := grownRect(p.Bounds(), max(0, distance))
	switch {
	case distance <= 0 || options.Join == planar.Round:
	case options.Join == planar.Chamfer:
		bounds = grownRect(p.Bounds(), distance*math.Sqrt2)
	case options.MitreLimit > 0:
		bounds = grownRect(p.Bounds(), distance*max(math.Sqrt2, options.MitreLimit))
	default:
		bounds = footprint(geom.AllSpace())
	}
	return profileOf(bounds, 1, []Profile{p}, offset)
}

// combined returns an operation on p and others. join gives its bounds, from theirs.
func (p Profile) combined(others []Profile, join func(a, b geom.Rect) geom.Rect, op func(context.Context, ...planar.Region) (planar.Region, error)) Profile {
	bounds := p.Bounds()
	for _, other := range others {
		bounds = join(bounds, other.Bounds())
	}
	return profileOf(bounds, 1, append([]Profile{p}, others...),
		func(ctx context.Context, _ float64, of []planar.Region) (planar.Region, error) { return op(ctx, of...) })
}

func firstRect(a, _ geom.Rect) geom.Rect { return a }

// Union returns the points that lie in p or in any of the others.
func (p Profile) Union(others ...Profile) Profile {
	return p.combined(others, geom.Rect.Union, planar.Union)
}

// Intersection returns the points that lie in p and in all of the others.
func (p Profile) Intersection(others ...Profile) Profile {
	return p.combined(others, func(a, b geom.Rect) geom.Rect {
		return footprint(geom.Box{Min: a.Min.WithZ(0), Max: a.Max.WithZ(0)}.Intersect(geom.Box{Min: b.Min.WithZ(0), Max: b.Max.WithZ(0)}))
	}, planar.Intersection)
}

// Difference returns the points of p that lie in none of the cutters.
func (p Profile) Difference(cutters ...Profile) Profile {
	return p.combined(cutters, firstRect, func(ctx context.Context, of ...planar.Region) (planar.Region, error) {
		return planar.Difference(ctx, of[0], of[1:]...)
	})
}

// Hull returns the least convex profile that holds p and the others.
func (p Profile) Hull(others ...Profile) Profile {
	return p.combined(others, geom.Rect.Union, func(_ context.Context, of ...planar.Region) (planar.Region, error) {
		return planar.Hull(of...), nil
	})
}

// Minkowski returns every sum of a point of p and one from each of the others.
func (p Profile) Minkowski(others ...Profile) Profile {
	return p.combined(others, func(a, b geom.Rect) geom.Rect {
		if a.IsEmpty() || b.IsEmpty() {
			return geom.RectOf()
		}
		return geom.Rect{Min: a.Min.Add(b.Min), Max: a.Max.Add(b.Max)}
	}, planar.Minkowski)
}
