package prune

import (
	"context"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

type (
	surfaceKey struct{}
	solidKey   struct{ solid *brep.Solid }
)

// SurfaceTree returns the octree of a node's mesh just as it is, open or closed. It is kept with the node.
func SurfaceTree(ctx context.Context, n *graph.Node) (*meshtree.Tree, error) {
	return graph.Memo(ctx, n, surfaceKey{}, func() (*meshtree.Tree, error) { return meshtree.New(ctx, n.Mesh, n.Bounds) })
}

// solidTree returns the octree of a node's mesh as a solid, with its open sheets as slabs so that rays meet them.
func solidTree(ctx context.Context, n *graph.Node, label string) (*meshtree.Tree, error) {
	if n.Kind == graph.Convex {
		return SurfaceTree(ctx, n)
	}
	m, err := graph.Mend(ctx, n, label)
	if err != nil {
		return nil, err
	}
	return graph.Memo(ctx, n, solidKey{m.Solid}, func() (*meshtree.Tree, error) {
		mesh := m.Solid.Mesh()
		if m.Sheets != nil {
			mesh = geom.Join(mesh, slabs(m.Sheets))
		} else if sameTriangles(n.Mesh, mesh) {
			return SurfaceTree(ctx, n)
		}
		return meshtree.New(ctx, mesh, mesh.Bounds())
	})
}

// slabs returns a closed surface around some sheets, just far enough from them for a ray to tell its sides apart.
func slabs(sheets *geom.Mesh) *geom.Mesh {
	normals := make([]geom.Vec3, len(sheets.Vertices))
	for i, corners := range sheets.Triangles {
		t := triangle.Of(sheets, i)
		for _, v := range corners {
			normals[v] = normals[v].Add(t.Normal().Unit())
		}
	}
	back := sheets.Transform(geom.Scale(geom.V(-1, -1, -1))) // whose triangles and normals face the other way
	slab, count := geom.Join(sheets, back), uint32(len(sheets.Vertices))
	step := tolerance.Float32.Of(sheets.Bounds())
	for v, p := range sheets.Vertices {
		offset := normals[v].Unit().Scale(step)
		slab.Vertices[v], slab.Vertices[uint32(v)+count] = p.Add(offset), p.Sub(offset)
	}
	rim := &geom.Mesh{}
	for h, twin := range halfedge.Pair(sheets.Triangles, int(count)).Twins {
		if twin == halfedge.None {
			from, to := halfedge.From(sheets.Triangles, int32(h)), halfedge.To(sheets.Triangles, int32(h))
			first := uint32(len(rim.Vertices))
			rim.Vertices = append(rim.Vertices, slab.Vertices[to], slab.Vertices[from], slab.Vertices[from+count], slab.Vertices[to+count])
			rim.Triangles = append(rim.Triangles, [3]uint32{first, first + 1, first + 2}, [3]uint32{first, first + 2, first + 3})
		}
	}
	return geom.Join(slab, rim)
}

func sameTriangles(a, b *geom.Mesh) bool {
	if len(a.Triangles) != len(b.Triangles) {
		return false
	}
	for i, corners := range a.Triangles {
		for k, v := range corners {
			if a.Vertices[v] != b.Vertices[b.Triangles[i][k]] {
				return false
			}
		}
	}
	return true
}
