package csg

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/planar"
)

// The settings of the three sweeps. Slices and segments that are left at zero follow the tolerance.
type (
	// Extrusion describes a sweep along Z.
	Extrusion = brep.Extrusion
	// Revolution describes a sweep about Z.
	Revolution = brep.Revolution
	// Path describes a sweep along a path.
	Path = brep.Path
)

// sweep describes what is done to a profile.
type sweep struct {
	// fault is that of the settings.
	fault  error
	bounds geom.Box
	// The sweep enlarges the profile's error by up to stretch, and adds so many halves of the tolerance.
	stretch, halves float64
	// walk is that of the derivation.
	walk func(m *matcher, toWorld geom.Transform) (Solid, bool)
}

// swept returns the solid that build makes of a profile's region.
func swept(p Profile, s sweep, build func(context.Context, planar.Region, float64) (Solid, error)) Solid {
	switch {
	case p.Err() != nil:
		return solid(graph.Fail("%w", p.Err()))
	case s.fault != nil:
		return solid(graph.Fail("%w", s.fault))
	case p.Bounds().IsEmpty():
		return Solid{}
	}
	halves := p.halves() + s.halves
	from := derivation{curves: max(p.recipe.discs, min(1, halves)), walk: s.walk}
	return derived(s.bounds, from, func(ctx context.Context, tolerance float64) (Solid, error) {
		tolerance = shareOf(tolerance, halves)
		region, err := p.refined(ctx, tolerance/s.stretch)
		if err != nil || region.IsEmpty() {
			return Solid{}, err
		}
		return build(ctx, region, tolerance)
	})
}

// derived returns a solid that is computed when first needed.
func derived(bounds geom.Box, from derivation, compute func(ctx context.Context, tolerance float64) (Solid, error)) Solid {
	if !bounds.IsFinite() {
		bounds = geom.AllSpace()
	}
	n := graph.Derive(bounds, func(ctx context.Context, faceting float64) (*graph.Node, error) {
		s, err := compute(ctx, faceting)
		return graph.Of(s), err
	})
	derivationOf(context.Background(), n, from)
	return solid(n)
}

// farthest returns how far a rectangle reaches from the origin.
func farthest(r geom.Rect) float64 {
	return math.Hypot(max(-r.Min.X, r.Max.X), max(-r.Min.Y, r.Max.Y))
}

// Extrude returns the solid that a profile sweeps out from the XY plane along Z.
func Extrude(p Profile, how Extrusion) Solid {
	e := loft.Extrusion(how)
	scale, base := e.EndScale(), p.Bounds()
	e.Scale = &scale
	if e.Twist != 0 {
		base = grownRect(geom.Rect{}, farthest(base)*(1+tolerance.Strict))
	}
	bounds := geom.BoxOf(base.Min.WithZ(0), base.Max.WithZ(0),
		geom.V(base.Min.X*scale.X, base.Min.Y*scale.Y, e.Height), geom.V(base.Max.X*scale.X, base.Max.Y*scale.Y, e.Height))
	s := sweep{fault: e.Check(), bounds: bounds, stretch: max(1, scale.X, scale.Y)}
	if e.Twist == 0 && scale.X == scale.Y {
		s.walk = func(m *matcher, t geom.Transform) (Solid, bool) { return m.extrusion(p, Extrusion(e), t) }
	} else if e.Slices == 0 {
		s.halves = 2
	}
	return swept(p, s, func(_ context.Context, region planar.Region, faceting float64) (Solid, error) {
		m, err := loft.Extrude(region, e, faceting)
		if err != nil || e.Twist != 0 || planar.Hull(region).Area() > region.Area()*(1+tolerance.Negligible) {
			return Mesh(m), err
		}
		return Convex(m), nil
	})
}

// Revolve returns the solid that a profile sweeps out about Z.
func Revolve(p Profile, how Revolution) Solid {
	r, side := loft.Revolution(how), p.Bounds()
	radius := max(-side.Min.X, side.Max.X)
	bounds := geom.Box{Min: geom.V(-radius, -radius, side.Min.Y), Max: geom.V(radius, radius, side.Max.Y)}
	s := sweep{fault: r.Check(), bounds: bounds, stretch: 1}
	if r.Segments == 0 {
		s.halves = 1
		s.walk = func(m *matcher, t geom.Transform) (Solid, bool) { return m.revolution(p, how, t) }
	}
	return swept(p, s, func(_ context.Context, region planar.Region, tolerance float64) (Solid, error) {
		r, side := r, region.Bounds()
		if r.Segments == 0 {
			r.Segments = int(math.Ceil(float64(turnSteps(max(-side.Min.X, side.Max.X), tolerance)) * math.Abs(r.Angle()) / 360))
		}
		m, err := loft.Revolve(region, r)
		return Mesh(m), err
	})
}

// Sweep returns the solid that a profile sweeps out along a path, which may cross itself.
func Sweep(p Profile, path Path) Solid {
	path.Points, path.Scales = slices.Clone(path.Points), slices.Clone(path.Scales)
	bounds := loft.Path(path).Bounds(farthest(p.Bounds()))
	s := sweep{fault: loft.Path(path).Check(), bounds: bounds, stretch: slices.Max(append([]float64{1}, path.Scales...))}
	return swept(p, s, func(ctx context.Context, region planar.Region, _ float64) (Solid, error) {
		s, err := brep.Sweep(ctx, region, path)
		if err != nil {
			return Solid{}, err
		}
		return FromBrep(s), nil
	})
}
