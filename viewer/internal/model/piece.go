package model

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// crease is the angle in degrees below which facets are shaded as one, as in the renderer's studio.
const crease = 30

// satin dresses what has no material, as the renderer does.
var satin = func() *material.Material {
	m := material.New(material.RGB(0.11, 0.26, 0.47))
	m.Roughness = 0.36
	return m
}()

// piece is one surface, or else one cloud of points.
type piece struct {
	// mesh is about the surface's origin once the piece is dressed.
	mesh     *geom.Mesh
	surface  *figure.Surface
	boundary *brep.Solid // nil if the solid came as a mesh
	endless  bool
	plain    *material.Material // for triangles that have none
	glass    atomic.Pointer[glass]

	cloud *figure.Cloud
}

// dress makes the surface.
func (p *piece) dress(style graph.Style) {
	bounds := p.mesh.Bounds()
	origin := bounds.Center()
	if p.endless {
		origin = bounds.Nearest(geom.Vec3{})
	}
	closed := p.boundary != nil || isClosed(p.mesh)
	p.mesh = p.mesh.Transform(geom.Translate(origin.Neg()))
	if style.HasCrease {
		p.mesh = p.mesh.Smooth(style.Crease)
	} else if len(p.mesh.Normals) == 0 {
		p.mesh = p.mesh.Smooth(crease)
	}
	p.plain = cmp.Or(style.Material, satin)
	p.surface = newSurface(p.mesh, p.plain, closed)
	p.surface.Origin = origin
}

func newSurface(mesh *geom.Mesh, plain *material.Material, closed bool) *figure.Surface {
	s := &figure.Surface{Buffers: mesh.Buffers(geom.BufferOptions{}), Bounds: mesh.Bounds()}
	s.Span = s.Bounds.Size().Len()
	for i := range s.Ranges {
		s.Ranges[i].Material = cmp.Or(s.Ranges[i].Material, plain)
	}
	if closed && len(s.Ranges) > 0 {
		areas := map[*material.Material]float64{}
		for i := range mesh.Triangles {
			a, b, c := mesh.Triangle(i)
			areas[cmp.Or(mesh.Material(i), plain)] += b.Sub(a).Cross(c.Sub(a)).Len()
		}
		s.Cap = slices.MaxFunc(s.Ranges, func(a, b geom.IndexRange) int { return cmp.Compare(areas[a.Material], areas[b.Material]) }).Material
	}
	return s
}

// isClosed reports whether each edge is run as often one way as the other.
func isClosed(mesh *geom.Mesh) bool {
	mesh = mesh.Weld()
	return halfedge.PairProper(mesh.Triangles, len(mesh.Vertices)).Open == 0
}

// Edges holds the lines to draw on each surface.
type Edges map[*figure.Surface]*figure.Lines

var (
	sharpInk = figure.Hex(0x10151c)
	facetInk = sharpInk.Faded(0.26)
)

// edges returns the edges of the boundary model. A mesh that has none shows its triangles.
func (m *Model) edges(ctx context.Context) (*Layer, error) {
	layer := &Layer{Edges: Edges{}, WithObjects: true, Legend: []Key{{sharpInk, "Sharp edge"}, {figure.Hex(0x9aa3ad), "Edge between facets"}}}
	var faces, edges, vertices, open int
	for _, p := range m.pieces {
		if p.cloud != nil || p.endless {
			continue
		}
		lines, boundary, origin := &figure.Lines{}, p.boundary, p.surface.Origin
		layer.Edges[p.surface] = lines
		if boundary == nil && p.surface.Cap != nil {
			boundary, _, _ = brep.FromMesh(ctx, p.mesh, brep.RepairOptions{})
			origin = geom.Vec3{}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if boundary == nil {
			open += outlineTriangles(lines, p.mesh.Weld())
			continue
		}
		_, flat := geom.SinCos(crease - 1)
		for edge := range boundary.Edges() {
			ink := facetInk
			if edge.Face().Plane().Normal.Unit().Dot(edge.Twin().Face().Plane().Normal.Unit()) < flat {
				ink = sharpInk
			}
			lines.Add(edge.From().Position().Sub(origin), edge.To().Position().Sub(origin), ink)
		}
		faces, edges, vertices = faces+boundary.NumFaces(), edges+boundary.NumEdges(), vertices+boundary.NumVertices()
	}
	if faces > 0 {
		layer.Facts = []Fact{Count("Faces", faces), Count("Edges", edges), Count("Vertices", vertices)}
	}
	if open > 0 {
		layer.Facts, layer.Legend = append(layer.Facts, Count("Open edges", open)), append(layer.Legend, Key{red, "Open edge"})
	}
	return layer, nil
}

// outlineTriangles adds each edge of a mesh, and returns how many have a triangle on one side only.
func outlineTriangles(lines *figure.Lines, mesh *geom.Mesh) (open int) {
	pairs := halfedge.PairProper(mesh.Triangles, len(mesh.Vertices))
	for h, twin := range pairs.Twins {
		from, to := halfedge.From(mesh.Triangles, int32(h)), halfedge.To(mesh.Triangles, int32(h))
		if twin == halfedge.None && !halfedge.IsCollapsed(mesh.Triangles[h/3]) {
			lines.Add(mesh.Vertices[from], mesh.Vertices[to], red)
		} else if int32(h) < twin {
			lines.Add(mesh.Vertices[from], mesh.Vertices[to], facetInk)
		}
	}
	return pairs.Open
}
