package csg

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/planar"
)

// Hull returns the least convex solid that holds all the solids, without their materials. A mesh
// among them need not be closed.
func Hull(solids ...Solid) Solid {
	all := Union(solids...)
	if graph.Of(all).Kind == graph.Empty {
		return all
	}
	walk := func(m *matcher, toWorld geom.Transform) (Solid, bool) {
		matched := m.node(graph.Of(all), toWorld)
		if matched == graph.Of(all) {
			return Solid{}, false
		}
		return Hull(solid(matched)), true
	}
	return derived(all.Bounds(), derivation{operands: []Solid{all}, walk: walk}, func(ctx context.Context, tolerance float64) (Solid, error) {
		clouds, err := eachTerm(ctx, all, tolerance, func(t term) (points []geom.Vec3, err error) {
			m := t.node.Mesh
			if m == nil {
				if m, err = t.boundary(ctx); err != nil {
					return nil, err
				}
			}
			points, seen := make([]geom.Vec3, 0, len(m.Vertices)), make([]bool, len(m.Vertices))
			for _, triangle := range m.Triangles {
				for _, v := range triangle {
					if !seen[v] {
						points, seen[v] = append(points, t.place.Point(m.Vertices[v])), true
					}
				}
			}
			return points, nil
		})
		if err != nil {
			return Solid{}, err
		}
		hull, err := brep.Hull(ctx, slices.Concat(clouds...))
		if err != nil {
			return Solid{}, err
		}
		return Convex(hull.Mesh()), nil
	})
}

// Minkowski returns every sum of one point from each solid, without their materials: the first,
// with the second drawn around each of its points, and so on. Adding a ball rounds a solid's edges.
// The solids may be concave. If one is empty, so is the sum.
func Minkowski(solids ...Solid) Solid {
	if all := Union(solids...); all.Err() != nil || len(solids) < 2 {
		return all
	}
	solids = slices.Clone(solids)
	var bounds geom.Box
	for _, s := range solids {
		if s.Bounds().IsEmpty() {
			return Solid{}
		}
		bounds = geom.Box{Min: bounds.Min.Add(s.Bounds().Min), Max: bounds.Max.Add(s.Bounds().Max)}
	}
	// The terms of a sum may be rounded before they are added.
	bounds = bounds.Grow(tolerance.Transform.Of(bounds))
	return derived(bounds, derivation{operands: solids}, func(ctx context.Context, tolerance float64) (Solid, error) {
		if tolerance == 0 && bounds.IsFinite() {
			// Left to its own default, a small ball would be as costly as a large one.
			tolerance = bounds.Size().MaxAbs() / defaultFineness
		}
		halves := 0.0
		for _, s := range solids {
			halves += halvesOf(s)
		}
		tolerance = shareOf(tolerance, halves)
		operands := make([]*brep.Solid, len(solids))
		if err := parallel.For(ctx, len(solids), func(_, i int) (err error) {
			operands[i], err = ToBrep(ctx, solids[i], Options{Tolerance: tolerance})
			return err
		}); err != nil {
			return Solid{}, err
		}
		sum, err := brep.Minkowski(ctx, operands...)
		if err != nil {
			return Solid{}, err
		}
		if s := Convex(sum.Mesh()); graph.Of(s).Kind == graph.Convex {
			return s, nil
		}
		return FromBrep(sum), nil
	})
}

// Projection returns the shadow of s on the XY plane.
func Projection(s Solid) Profile { return flattened(s, loft.Project) }

// Slice returns the section of s at height z. A face that lies at that height is part of it.
func Slice(s Solid, z float64) Profile {
	if !isLength(math.Abs(z)) {
		return faultyProfile(fmt.Errorf("a slice is at the height %g; it must be finite", z))
	}
	return flattened(s, func(ctx context.Context, m *geom.Mesh) (planar.Region, error) { return loft.Slice(ctx, m, z) })
}

// flattened returns the union of what flatten makes of each term of s.
func flattened(s Solid, flatten func(context.Context, *geom.Mesh) (planar.Region, error)) Profile {
	if s.Err() != nil {
		return faultyProfile(s.Err())
	}
	return profileOf(footprint(s.Bounds()), 1, nil, func(ctx context.Context, tolerance float64, _ []planar.Region) (planar.Region, error) {
		regions, err := eachTerm(ctx, s, tolerance, func(t term) (planar.Region, error) {
			m, err := t.boundary(ctx)
			if err != nil {
				return planar.Region{}, err
			}
			return flatten(ctx, m.Transform(t.place))
		})
		if err != nil {
			return planar.Region{}, err
		}
		return planar.Union(ctx, regions...)
	}).straying(halvesOf(s))
}

// halvesOf returns how far the facets of s may stray, in halves of the tolerance.
func halvesOf(s Solid) float64 {
	return 2 * min(1, newMatcher(context.Background()).curves(graph.Of(s)))
}

// term is an operand of the unions at the top of a solid. Hulls, shadows and slices can be taken
// term by term, which spares them the union.
type term struct {
	node      *graph.Node
	place     geom.Transform
	tolerance float64
}

// boundary returns the term's closed mesh, before it is placed.
func (t term) boundary(ctx context.Context) (*geom.Mesh, error) {
	if t.node.Kind == graph.Convex {
		return t.node.Mesh, nil
	}
	s, err := ToBrep(ctx, solid(t.node), Options{Tolerance: t.tolerance / graph.Stretch(t.place)})
	if err != nil {
		return nil, err
	}
	return s.Mesh(), nil
}

// maxTerms bounds how far shared unions are taken apart.
const maxTerms = 1 << 20

// eachTerm returns what do gives for each term of s. The calls run in parallel.
func eachTerm[T any](ctx context.Context, s Solid, tolerance float64, do func(term) (T, error)) ([]T, error) {
	root, err := graph.Resolve(ctx, graph.Of(s), tolerance)
	if err != nil {
		return nil, err
	}
	var terms []term
	var gather func(n *graph.Node, place geom.Transform)
	gather = func(n *graph.Node, place geom.Transform) {
		core, inner, _ := graph.Unwrap(n)
		place = inner.Then(place)
		if core.Kind != graph.Union || len(terms) > maxTerms {
			terms = append(terms, term{core, place, tolerance})
			return
		}
		for _, child := range core.Children {
			gather(child, place)
		}
	}
	gather(root, geom.Identity())
	results := make([]T, len(terms))
	return results, parallel.For(ctx, len(terms), func(_, i int) (err error) {
		results[i], err = do(terms[i])
		return err
	})
}
