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
	node graph.Node
	// compute makes the region from those of the operands. Its error is stretch times theirs.
	compute  func(ctx context.Context, tolerance float64, of []planar.Region) (planar.Region, error)
	operands []Profile
	stretch  float64
	// halves is how far the region may stray, in halves of the tolerance that it is computed with.
	halves float64
	// discs counts the discs with sharing undone, and widest is the greatest of their radii.
	discs, widest float64
	// place takes the operands to where they lie, or a disc from the origin.
	place geom.Transform
}

type regionKey float64

// profileOf returns the profile that is computed from the regions of its operands.
func profileOf(bounds geom.Rect, stretch float64, operands []Profile, compute func(context.Context, float64, []planar.Region) (planar.Region, error)) Profile {
	r := &recipe{node: graph.Node{Bounds: geom.Box{Min: bounds.Min.WithZ(0), Max: bounds.Max.WithZ(0)}}}
	r.compute, r.operands, r.stretch, r.place = compute, operands, stretch, geom.Identity()
	for _, p := range operands {
		if p.Err() != nil {
			return p
		} else if p.recipe != nil {
			r.node.Depth = max(r.node.Depth, p.recipe.node.Depth+1)
			r.halves = max(r.halves, p.recipe.halves)
			r.widest = max(r.widest, p.recipe.widest*stretch)
			r.discs += p.recipe.discs
		}
	}
	if r.node.Depth > graph.MaxDepth {
		return faultyProfile(fmt.Errorf("the profile is nested more than %d deep; give one operation many operands instead", graph.MaxDepth))
	}
	return Profile{r}
}

func (p Profile) halves() float64 {
	if p.recipe == nil {
		return 0
	}
	return p.recipe.halves
}

// straying returns a new profile, after noting that it adds so many halves to the error of its operands.
func (p Profile) straying(halves float64) Profile {
	if p.Err() == nil {
		p.recipe.halves += halves
	}
	return p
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
	p := profileOf(grownRect(geom.RectOf(center), radius), 1, nil, func(_ context.Context, tolerance float64, _ []planar.Region) (planar.Region, error) {
		return planar.Circle(center, radius, turnSteps(radius, tolerance)), nil
	})
	if radius > 0 {
		p.recipe.discs, p.recipe.widest, p.recipe.place = 1, radius, geom.Translate(center.WithZ(0))
	}
	return p.straying(1)
}

// mostSteps bounds the facets of a circle in a profile or a revolution.
const mostSteps = 1 << 16

// turnSteps returns the number of facets in a whole circle: as many as a cylinder of that radius has.
func turnSteps(radius, tolerance float64) int {
	if !(radius > 0) {
		return 4
	}
	return min(mostSteps, segments(radius, cmp.Or(tolerance, radius/1000)/2, 8))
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
	return p.refined(ctx, shareOf(options.Tolerance, p.halves()))
}

// refined is region, except that by default arcs far wider than the result get the facets that suit it.
func (p Profile) refined(ctx context.Context, tolerance float64) (planar.Region, error) {
	first, err := p.region(ctx, tolerance)
	if err != nil || tolerance > 0 || p.halves() == 0 {
		return first, err
	}
	size, thickness := 0.0, 0.0
	if !first.IsEmpty() {
		size = max(first.Bounds().Size().X, first.Bounds().Size().Y)
		thickness = first.Area() / size
	}
	if size >= p.recipe.widest/2 {
		return first, nil
	}
	return p.region(ctx, shareOf(finerTolerance(p.recipe.widest, size, thickness), p.halves()))
}

// region computes p, with a tolerance for each of its steps.
func (p Profile) region(ctx context.Context, tolerance float64) (planar.Region, error) {
	r := p.recipe
	if r == nil || p.Err() != nil {
		return planar.Region{}, p.Err()
	}
	return graph.Memo(ctx, &r.node, regionKey(tolerance), func() (planar.Region, error) {
		regions := make([]planar.Region, len(r.operands))
		err := parallel.For(ctx, len(regions), func(_, i int) (err error) {
			regions[i], err = r.operands[i].region(ctx, tolerance/r.stretch)
			return err
		})
		if err != nil {
			return planar.Region{}, err
		}
		return r.compute(ctx, tolerance, regions)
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
	image := profileOf(footprint(t.Box(p.recipe.node.Bounds)), graph.Stretch(t), []Profile{p},
		func(_ context.Context, _ float64, of []planar.Region) (planar.Region, error) {
			return of[0].Transform(t), nil
		})
	image.recipe.place = geom.Frame(t.Column(0).With(2, 0), t.Column(1).With(2, 0), geom.V(0, 0, 1), t.Column(3).With(2, 0))
	return image
}

// Offset returns p grown by distance, or shrunk if that is negative. Unless the options set the
// number of segments, round corners are faceted as finely as the tolerance asks.
func (p Profile) Offset(distance float64, options planar.OffsetOptions) Profile {
	if _, err := (planar.Region{}).Offset(context.Background(), distance, options); err != nil {
		return faultyProfile(err)
	}
	if r := p.recipe; r != nil && r.discs > 0 && len(r.operands) == 0 && options.Segments == 0 && options.Join == planar.Round {
		return Disc(r.place.Column(3).XY(), max(0, r.widest+distance))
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
	grown := profileOf(bounds, 1, []Profile{p}, offset)
	if options.Join != planar.Round || options.Segments != 0 {
		return grown
	}
	return grown.straying(1)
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
	sum, most := p.halves(), p.halves()
	for _, other := range others {
		sum += other.halves()
		most = max(most, other.halves())
	}
	return p.combined(others, func(a, b geom.Rect) geom.Rect {
		if a.IsEmpty() || b.IsEmpty() {
			return geom.RectOf()
		}
		return geom.Rect{Min: a.Min.Add(b.Min), Max: a.Max.Add(b.Max)}
	}, planar.Minkowski).straying(sum - most)
}
