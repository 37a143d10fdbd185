package render

import (
	"context"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/smoothing"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// A solid that has only flat faces is the same as its mesh, which takes time to make and is quicker to trace.
// These are rough times, of which only the ratios count, in nanoseconds.
const (
	// meshingTime is for each of the operands' triangles: the booleans and the mesh's tree, less the CSG tree.
	meshingTime = 4000
	// A ray that meets the solid is sooner done by savedTime in the mesh, and by savedOnPolyhedra where
	// the operands are more than boxes.
	savedTime, savedOnPolyhedra = 60, 500
)

// facets is what is known of a solid before it is made a mesh.
type facets struct {
	// triangles counts those of the operands, with sharing undone.
	triangles float64
	// polyhedral is set if an operand is more than a box. exact is set if something would be lost in a
	// mesh: a curve, a texture's coordinates, or the way in which one part is smoothed.
	polyhedral, exact bool
}

type facetSurvey map[*graph.Node]facets

func (s facetSurvey) of(n *graph.Node) facets {
	switch n.Kind {
	case graph.Box, graph.Halfspace:
		return facets{triangles: 12}
	case graph.Convex, graph.Mesh:
		return facets{float64(len(n.Mesh.Triangles)), true, n.Mesh.Normals != nil || n.Mesh.UVs != nil}
	case graph.Sphere, graph.Cone, graph.Torus:
		return facets{exact: true}
	}
	all, known := s[n]
	if !known {
		all.exact = n.Style.HasCrease
		for _, child := range n.Children {
			own := s.of(child)
			all = facets{all.triangles + own.triangles, all.polyhedral || own.polyhedral, all.exact || own.exact}
		}
		s[n] = all
	}
	return all
}

// expectedRays returns about how many rays will meet the objects. It depends only on the options, so that
// every part of a picture is traced in the same way.
func (r *Renderer) expectedRays() float64 {
	const raysInSample = 1 // some three rays, for a third of the pixels
	samples := float64(r.options.Samples)
	if r.freeSampling {
		samples /= 4
	}
	return float64(r.options.Width) * float64(r.options.Height) * samples * raysInSample
}

type meshedKey struct{ crease float64 }

// meshIfSooner returns a faceted solid as its mesh, in the same frame, if that is expected to finish a
// number of rays sooner. Any other solid, and one that cannot be made a mesh, is returned as it is.
func meshIfSooner(ctx context.Context, solid csg.Solid, rays float64) csg.Solid {
	core, place, style := graph.Unwrap(graph.Of(solid))
	if len(core.Children) == 0 && (core.Kind != graph.Derived || core.Caster != nil) && core.Kind != graph.Convex || !core.Bounds.IsFinite() {
		return solid
	}
	resolved, err := graph.Resolve(ctx, core, 0)
	if err != nil {
		return solid // the tracer says why
	}
	inner, innerPlace, innerStyle := graph.Unwrap(resolved)
	f, saved := facetSurvey{}.of(inner), float64(savedTime)
	if f.polyhedral {
		saved = savedOnPolyhedra
	}
	if f.exact || inner.Kind == graph.Mesh || inner.Kind == graph.Box || f.triangles*meshingTime > rays*saved {
		return solid
	}
	style = innerStyle.Over(style)
	var crease float64
	if style.HasCrease && inner.Kind != graph.Convex {
		crease = style.Crease
		style.Crease, style.HasCrease = 0, false // the mesh gets normals of its own
	}
	mesh, err := graph.Memo(ctx, inner, meshedKey{crease}, func() (csg.Solid, error) { return meshOf(ctx, inner, crease) })
	if err != nil {
		return solid
	}
	return csg.Solid(graph.Wrap(graph.WithStyle(graph.Place(graph.Of(mesh), innerPlace.Then(place)), style)))
}

// meshOf returns the boundary of a faceted solid, smoothed about as its operands would be.
func meshOf(ctx context.Context, n *graph.Node, crease float64) (csg.Solid, error) {
	if n.Kind == graph.Convex {
		return csg.Mesh(n.Mesh), nil
	}
	sheets := 0
	boundary, err := csg.ToBrep(ctx, csg.Solid(graph.Wrap(n)), csg.Options{Repaired: func(_ string, r brep.Repairs) { sheets += r.Sheets }})
	if err != nil {
		return csg.Solid{}, err
	}
	if sheets > 0 {
		return csg.Solid(graph.Wrap(n)), nil // they are drawn, and are no part of the boundary
	}
	mesh := *boundary.Mesh()
	if crease > 0 {
		_, cosine := geom.SinCos(min(crease, 180))
		mesh.Normals = smoothing.Normals(mesh.Vertices, mesh.Triangles, cosine, smoothing.OfFace)
	}
	return csg.Mesh(&mesh), nil
}
