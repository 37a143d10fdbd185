package csg

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/splat"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// ErrPointCloud is the fault of using a point cloud where a solid is needed.
var ErrPointCloud = errors.New("a point cloud has no faces and no inside; render it as an object of its own, or convert it to voxels (.vox, .hwn) first")

// Points returns a point cloud as something to put in a scene. Rays meet it as a surface of small
// discs, and [ToOctree] fills the voxels that hold a point. Whatever else needs an inside or a
// boundary fails with [ErrPointCloud].
//
// Unlike the other constructors it works at once, since its bounds depend on the points' spacing.
func Points(ctx context.Context, cloud *geom.PointCloud) (Solid, error) {
	if cloud == nil || len(cloud.Points) == 0 {
		return Solid{}, nil
	}
	if err := cloud.Validate(); err != nil {
		return Solid{}, err
	}
	splats, err := splat.New(ctx, cloud)
	if err != nil {
		return Solid{}, err
	}
	n := graph.Derive(splats.Bounds(), func(context.Context, float64) (*graph.Node, error) { return nil, ErrPointCloud })
	n.Caster = splats
	return solid(n), nil
}

// placedCloud is a point cloud as it stands in a union.
type placedCloud struct {
	*splat.Cloud
	place    geom.Transform
	material *material.Material
}

// takeClouds returns n without the point clouds that it unites, and those clouds. plain gathers the
// nodes that are known to have none.
func takeClouds(n *graph.Node, plain map[*graph.Node]bool) (rest *graph.Node, clouds []placedCloud) {
	core, place, style := graph.Unwrap(n)
	if cloud, ok := core.Caster.(*splat.Cloud); ok {
		return graph.Nothing(), []placedCloud{{cloud, place, style.Material}}
	}
	if core.Kind != graph.Union || !core.HasDerived || plain[core] {
		return n, nil
	}
	others := make([]*graph.Node, len(core.Children))
	for i, child := range core.Children {
		var inner []placedCloud
		others[i], inner = takeClouds(child, plain)
		for _, c := range inner {
			clouds = append(clouds, placedCloud{c.Cloud, c.place.Then(place), cmp.Or(c.material, style.Material)})
		}
	}
	plain[core] = clouds == nil
	if plain[core] {
		return n, nil
	}
	return graph.WithStyle(graph.Place(graph.Combine(graph.Union, others), place), style), clouds
}

// voxelizeClouds returns the voxels of rest, and those that hold a point of the clouds.
func voxelizeClouds(ctx context.Context, rest *graph.Node, clouds []placedCloud, options OctreeOptions) (*octree.Region, error) {
	bounds, count := rest.Bounds, 0.0
	for _, c := range clouds {
		for _, p := range c.Points {
			bounds = bounds.Extend(c.place.Point(p))
		}
		count += float64(len(c.Points))
	}
	grid, err := options.gridFor(bounds)
	if err != nil {
		return nil, err
	}
	// Below the level at which the points are apart, each takes eight nodes of 4 bytes a level.
	bytes := 32 * count * max(0, float64(grid.Depth)-math.Log2(count)/2)
	if err := memory.CheckAgainst("an octree of these points", bytes, cmp.Or(options.MaxBytes, memory.Limit())); err != nil {
		return nil, err
	}
	options.Grid = grid
	region, err := ToOctree(ctx, solid(rest), options)
	if err != nil {
		return nil, err
	}
	// Points on the grid's upper faces count as inside it.
	room, last := grid.Bounds().Grow(grid.Voxel*tolerance.Typed), grid.Side()-1
	for _, c := range clouds {
		for i, p := range c.Points {
			if i&0xffff == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			p = c.place.Point(p)
			if room.Contains(p) {
				index := func(axis int) int { return min(int((p.At(axis)-grid.Origin.At(axis))/grid.Voxel), last) }
				region.Set(index(0), index(1), index(2), octree.Content{Solid: true, Material: cmp.Or(c.Material(i), c.material)})
			}
		}
	}
	return region, nil
}
