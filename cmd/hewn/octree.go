package main

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	treeKinds["octree"] = reportOctree
	measureVias["octree"] = measureOctree
}

// buildOctree makes the region octree of a scene, as the named stage.
func (j *job) buildOctree(stage string, s *scene.Scene, options csg.OctreeOptions) (r *octree.Region, err error) {
	err = j.stage(stage, func() error {
		r, err = csg.ToOctree(j.ctx, s.Union(0), options)
		return err
	})
	return r, err
}

// measureOctree leaves out the area, because that of voxels does not approach that of the solid.
func measureOctree(j *job, c *measureCommand, s *scene.Scene) error {
	r, err := j.buildOctree("evaluate", s, csg.OctreeOptions{Depth: c.Depth, Tolerance: c.Tolerance})
	if err != nil {
		return err
	}
	mass, bounds := r.Mass(), r.VolumeBounds()
	j.result("volume", r.Volume())
	j.result("volume_min", bounds.Min)
	j.result("volume_max", bounds.Max)
	j.reportBounds(r.Bounds())
	j.result("centroid", mass.Centroid.Array())
	j.result("inertia", mass.Inertia)
	j.result("voxels", r.Count())
	j.result("voxel_size", r.Grid().Voxel)
	return nil
}

func reportOctree(j *job, c *treeCommand, s *scene.Scene) error {
	r, err := j.buildOctree("build", s, csg.OctreeOptions{Depth: c.Depth})
	if err != nil {
		return err
	}
	stats := r.Stats()
	j.treeSize(stats.Nodes, stats.Leaves, stats.Depth, stats.Bytes)
	j.result("voxels", r.Count())
	j.result("voxel_size", r.Grid().Voxel)
	return j.drawCells(c.Output, func(yield func(geom.Box, material.Color) bool) {
		for block := range r.Blocks() {
			if box := r.Grid().Box(block.Cell); !yield(box, sizeColor(box, r.Grid().Voxel)) {
				return
			}
		}
	})
}
