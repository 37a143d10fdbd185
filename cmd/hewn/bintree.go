package main

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	measureVias["bintree"] = measureBintree
	treeKinds["bintree"] = reportBintree
}

func measureBintree(j *job, c *measureCommand, s *scene.Scene) error {
	return j.stage("evaluate", func() error {
		options := csg.BintreeOptions{Depth: c.Depth, Tolerance: c.Tolerance, Progress: j.progress("measuring")}
		volume, err := csg.VolumeBounds(j.ctx, s.Union(0), options)
		if err == nil {
			j.result("volume", volume.Estimate)
			j.result("volume_min", volume.Min)
			j.result("volume_max", volume.Max)
		}
		return err
	})
}

func reportBintree(j *job, c *treeCommand, s *scene.Scene) error {
	solid, options := s.Union(0), csg.BintreeOptions{Depth: c.Depth, Progress: j.progress("dividing")}
	if options.Depth == 0 && c.Output != "" {
		options.Depth = 6 // at the usual depth, the cells are too fine to see
	}
	var stats csg.BintreeStats
	err := j.stage("build", func() (err error) {
		stats, err = csg.WalkBintree(j.ctx, solid, options, nil)
		return err
	})
	if err != nil {
		return err
	}
	j.treeSize(stats.Nodes, stats.Leaves, stats.Depth, (stats.Nodes+3)/4) // as a DF-expression, at two bits a node
	j.result("levels", stats.Levels)
	j.result("boundary_voxels", stats.Voxels)
	j.result("active_per_voxel", stats.ActivePerVoxel)
	return j.drawCells(c.Output, func(yield func(geom.Box, material.Color) bool) {
		// The walk has succeeded once, so only an interruption can fail it, and the drawing reports that.
		_, _ = csg.WalkBintree(j.ctx, solid, options, func(leaf csg.BintreeLeaf) bool {
			return !leaf.Full && leaf.Active == 0 || yield(leaf.Box, featureColor(leaf.Active))
		})
	})
}

// featureColor returns the colour of a cell by the number of surfaces in it: blue for none, sand on
// a face, orange on an edge, red at a vertex and purple beyond.
func featureColor(surfaces int) material.Color {
	ramp := [...][3]float64{{70, 138, 184}, {238, 214, 164}, {240, 158, 72}, {208, 62, 62}, {124, 78, 160}}
	c := ramp[min(surfaces, len(ramp)-1)]
	return material.FromSRGB(c[0]/255, c[1]/255, c[2]/255)
}
