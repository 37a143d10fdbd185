package model

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// mostSorted is the number of triangles above which a walk of the tree for each frame would be felt.
const mostSorted = 60_000

// glass is the transparent faces of a piece, with the BSP tree that orders them.
type glass struct {
	tree    *bsp.Solid
	surface *figure.Surface
	// faces finds a face's run of vertices by the address of its corners, which the tree keeps.
	faces map[*geom.Vec3]geom.IndexRange
}

func (p *piece) needsOrder() bool {
	return p.cloud == nil && p.surface.Cap != nil && len(p.mesh.Triangles) <= mostSorted &&
		slices.ContainsFunc(p.surface.Ranges, func(r geom.IndexRange) bool { return figure.IsClear(r.Material) })
}

// HasGlass reports whether [Model.OrderGlass] has anything to do.
func (m *Model) HasGlass() bool { return slices.ContainsFunc(m.pieces, (*piece).needsOrder) }

// OrderGlass builds the BSP trees of the transparent solids. From then on, [Model.Draw] gives their
// faces from far to near.
func (m *Model) OrderGlass(ctx context.Context) error {
	for _, p := range m.pieces {
		if p.needsOrder() && p.glass.Load() == nil {
			// A mesh that makes no tree is still drawn, its far side first.
			if g, err := newGlass(ctx, p); err == nil {
				p.glass.Store(g)
			}
		}
	}
	return ctx.Err()
}

func newGlass(ctx context.Context, p *piece) (*glass, error) {
	tree, err := bsp.FromMesh(ctx, p.mesh, bsp.Options{})
	if err != nil {
		return nil, err
	}
	// The tree cuts faces, so a short ray fetches the smoothed normal at each new corner.
	tracer, err := raytrace.New(ctx, []csg.Solid{csg.Mesh(p.mesh)}, raytrace.Options{})
	if err != nil {
		return nil, err
	}
	g := &glass{tree, &figure.Surface{Bounds: p.surface.Bounds, Origin: p.surface.Origin, Span: p.surface.Span}, map[*geom.Vec3]geom.IndexRange{}}
	for face := range tree.FarToNear(geom.Vec3{}) {
		dress := cmp.Or(face.Material, p.plain)
		if !figure.IsClear(dress) {
			continue
		}
		g.faces[&face.Corners[0]] = geom.IndexRange{Material: dress, First: len(g.surface.Vertices) / geom.VertexStride, Count: len(face.Corners)}
		middle, out := mean(face.Corners), face.Plane.Normal.Scale(tolerance.Typed*p.surface.Span)
		for _, corner := range face.Corners {
			look := raytrace.Surface{Normal: face.Plane.Normal}
			if hit, ok := tracer.Cast(geom.Ray{Origin: corner.Lerp(middle, 0.01).Add(out), Dir: out.Neg()}); ok && hit.T < 2 && hit.Normal.Dot(out) > 0 {
				look = tracer.Surface(hit)
			}
			at, normal := corner.Array32(), look.Normal.Array32()
			g.surface.Vertices = append(g.surface.Vertices, at[0], at[1], at[2], normal[0], normal[1], normal[2], float32(look.UV.X), float32(look.UV.Y))
		}
	}
	return g, nil
}

// from returns the faces in the order in which to blend them for an eye.
func (g *glass) from(eye geom.Vec3) *figure.Sorted {
	s := &figure.Sorted{Surface: g.surface}
	for face := range g.tree.FarToNear(eye) {
		run, clear := g.faces[&face.Corners[0]]
		if !clear {
			continue
		}
		if len(s.Ranges) == 0 || s.Ranges[len(s.Ranges)-1].Material != run.Material {
			s.Ranges = append(s.Ranges, geom.IndexRange{Material: run.Material, First: len(s.Indices)})
		}
		for k := 2; k < run.Count; k++ {
			s.Indices = append(s.Indices, uint32(run.First), uint32(run.First+k-1), uint32(run.First+k))
		}
		s.Ranges[len(s.Ranges)-1].Count += 3 * (run.Count - 2)
	}
	return s
}

func mean(points []geom.Vec3) (sum geom.Vec3) {
	for _, p := range points {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(points)))
}
