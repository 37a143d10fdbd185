package csg

import (
	"context"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Voxels returns the solid voxels of a region, with their materials. The region is kept, not copied:
// after editing it, call Voxels again, which is cheap, and use the new solid.
//
// Where the solid stands on its own, however it is placed, rays walk the region's octree directly.
// As an operand it is turned into its boundary first.
func Voxels(r *octree.Region) Solid {
	if r == nil || r.IsEmpty() {
		return Solid{}
	}
	n := graph.Derive(r.Bounds(), func(ctx context.Context, _ float64) (*graph.Node, error) {
		boundary, err := brep.FromOctree(ctx, r)
		if err != nil {
			return nil, err
		}
		return graph.Of(Mesh(boundary.Mesh())), nil
	})
	n.Caster = voxelCaster{r}
	return solid(n)
}

type voxelCaster struct{ region *octree.Region }

func (v voxelCaster) Cast(ray geom.Ray, after, limit float64) (float64, geom.Vec3, *material.Material, bool) {
	crossing, found := v.region.CastBetween(ray, after, limit)
	return crossing.T, crossing.Normal, crossing.Material, found
}
