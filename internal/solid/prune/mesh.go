package prune

import (
	"context"
	"fmt"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

type (
	surfaceKey struct{}
	solidKey   struct{}
)

// SurfaceTree returns the octree of a node's mesh just as it is, open or closed. It is kept with the node.
func SurfaceTree(ctx context.Context, n *graph.Node) (*meshtree.Tree, error) {
	return graph.Memo(ctx, n, surfaceKey{}, func() (*meshtree.Tree, error) { return meshtree.New(ctx, n.Mesh, n.Bounds) })
}

// solidTree returns the octree of a node's mesh after the repairs that make it a solid.
func solidTree(ctx context.Context, n *graph.Node) (*meshtree.Tree, error) {
	if n.Kind == graph.Convex {
		return SurfaceTree(ctx, n)
	}
	return graph.Memo(ctx, n, solidKey{}, func() (*meshtree.Tree, error) {
		solid, _, err := brep.FromMesh(ctx, n.Mesh, brep.RepairOptions{})
		if err != nil {
			return nil, fmt.Errorf("a mesh cannot be used as a solid: %w", err)
		}
		if sameTriangles(n.Mesh, solid.Mesh()) {
			return SurfaceTree(ctx, n)
		}
		return meshtree.New(ctx, solid.Mesh(), n.Bounds)
	})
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
