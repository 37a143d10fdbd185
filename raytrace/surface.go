package raytrace

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/simd"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Surface is what shading needs to know about a hit, beyond the hit itself.
type Surface struct {
	// Normal is the unit normal to shade with: smoothed by the solid's crease angle, or taken from the
	// mesh's own normals. It is on the same side of the surface as the hit's.
	Normal geom.Vec3
	// UV is the texture coordinate, if HasUV.
	UV    geom.Vec2
	HasUV bool
	// Local is the point in the frame of the object, before the transforms that place it as a whole.
	// A solid texture that is looked up there moves with the object.
	Local geom.Vec3
	// Label is that of the primitive.
	Label string
}

// Label returns that of the primitive at a hit of this tracer. It is quicker than [Tracer.Surface].
func (t *Tracer) Label(hit Hit) string {
	o := &t.objects[hit.Object]
	if o.solid == nil {
		return o.style.Label
	}
	return o.solid.Model.Primitives[hit.Part].Style.Over(o.style).Label
}

// Surface describes the surface at a hit of this tracer. The first call for a mesh with a crease
// angle works out its normals.
func (t *Tracer) Surface(hit Hit) Surface {
	o := &t.objects[hit.Object]
	s := Surface{Normal: hit.Normal, Local: hit.Point, Label: o.style.Label}
	if o.moved {
		s.Local = o.toLocal.Point(hit.Point)
	}
	var normal geom.Vec3
	switch {
	case o.mesh != nil:
		normal = s.interpolate(shaded(o.node, o.mesh.Source, o.style), hit.Face, s.Local)
	case o.solid != nil:
		p := &o.solid.Model.Primitives[hit.Part]
		style := p.Style.Over(o.style)
		s.Label = style.Label
		if p.Node.Mesh != nil {
			normal = s.onPolyhedron(p, style, hit.Face)
		}
	}
	if normal == (geom.Vec3{}) {
		return s
	}
	s.Normal = primitive.WorldNormal(&o.toLocal, normal)
	if s.Normal.Dot(hit.Normal) < 0 {
		s.Normal = s.Normal.Neg()
	}
	return s
}

// onPolyhedron is interpolate for a mesh or convex polyhedron within a CSG solid.
func (s *Surface) onPolyhedron(p *prune.Primitive, style graph.Style, face int) geom.Vec3 {
	tree, point := p.Tree, p.ToLocal.Point(s.Local)
	if p.Kind == graph.Convex {
		if style.Crease == 0 && p.Node.Mesh.Normals == nil && p.Node.Mesh.UVs == nil {
			return geom.Vec3{}
		}
		// The face is a plane, so find the triangle by a short ray at right angles to it.
		var err error
		if tree, err = prune.SurfaceTree(context.Background(), p.Node); err != nil {
			return geom.Vec3{}
		}
		out := p.Node.Planes[face].Normal.Scale(tree.Error())
		x, ok := tree.Nearest(simd.Best(), geom.Ray{Origin: point.Add(out), Dir: out.Neg()}, 0, 2, false)
		if !ok {
			return geom.Vec3{}
		}
		face = int(x.Triangle)
	}
	return primitive.WorldNormal(&p.ToLocal, s.interpolate(shaded(p.Node, tree.Source, style), face, point))
}

// interpolate sets the texture coordinate at a point of a triangle, and returns the shading normal
// there, or zero if the mesh has none.
func (s *Surface) interpolate(mesh *geom.Mesh, triangle int, point geom.Vec3) geom.Vec3 {
	if len(mesh.Normals) == 0 && len(mesh.UVs) == 0 {
		return geom.Vec3{}
	}
	a, b, c := mesh.Triangle(triangle)
	ab, ac, ap := b.Sub(a), c.Sub(a), point.Sub(a)
	normal := ab.Cross(ac)
	square := normal.Dot(normal)
	if square == 0 {
		return geom.Vec3{}
	}
	v, w := ap.Cross(ac).Dot(normal)/square, ab.Cross(ap).Dot(normal)/square
	if len(mesh.UVs) > 0 {
		uv := &mesh.UVs[triangle]
		s.UV, s.HasUV = uv[0].Scale(1-v-w).Add(uv[1].Scale(v)).Add(uv[2].Scale(w)), true
	}
	if len(mesh.Normals) == 0 {
		return geom.Vec3{}
	}
	n := &mesh.Normals[triangle]
	return n[0].Scale(1 - v - w).Add(n[1].Scale(v)).Add(n[2].Scale(w))
}

type shadingKey struct {
	mesh   *geom.Mesh
	crease float64
}

// shaded returns one of a node's meshes with the normals that a style asks for.
func shaded(n *graph.Node, mesh *geom.Mesh, style graph.Style) *geom.Mesh {
	if !style.HasCrease || style.Crease == 0 && len(mesh.Normals) == 0 {
		return mesh
	}
	result, _ := graph.Memo(context.Background(), n, shadingKey{mesh, style.Crease}, func() (*geom.Mesh, error) {
		return mesh.Smooth(style.Crease), nil
	})
	return result
}
