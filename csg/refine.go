package csg

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// refined returns the boundary of n, with facets that agree where curved surfaces coincide, and that
// suit the size of the result.
func refined(ctx context.Context, n *graph.Node, options Options) (*brep.Solid, error) {
	m := newMatcher(ctx)
	curves := m.curves(n)
	if curves == 0 {
		return faceted(ctx, n, options)
	}
	if options.Tolerance > 0 {
		m.segments, m.tolerance = givenSegments, options.Tolerance
		return faceted(ctx, m.match(n), options)
	}
	assumed := n.Bounds.Size().MaxAbs()
	m.segments, m.tolerance = defaultSegments, assumed/defaultFineness
	m.focus = focus{n.Bounds, m.tolerance}
	first, err := faceted(ctx, m.match(n), options)
	if err != nil || n.Bounds.IsEmpty() || first.IsEmpty() && (curves > fewCurves || !n.Bounds.IsFinite()) {
		return first, err
	}
	size, thickness := 0.0, 0.0
	if !first.IsEmpty() {
		size = first.Bounds().Size().MaxAbs()
		if size >= assumed/2 {
			return first, nil
		}
		if !n.Bounds.IsFinite() {
			assumed = 2 * size
		}
		thickness = 2 * first.Volume() / first.Area()
		// Facets that stray by t hide a cap of radius √(2rt).
		m.focus = focus{first.Bounds().Grow(assumed / math.Sqrt(defaultFineness)), toleranceFor(size, thickness)}
	}
	m.tolerance, m.everywhere = finerTolerance(assumed, size, thickness), true
	return faceted(ctx, m.match(n), Options{Tolerance: m.tolerance})
}
