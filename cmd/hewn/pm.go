package main

import (
	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	measureVias["pm"] = measurePM
	treeKinds["pm"] = reportPM
}

// buildPM makes the PM octree of a scene, as the named stage. A depth that is asked for may take more
// memory than the library's default.
func (j *job) buildPM(stage, input string, s *scene.Scene, depth int, tolerance float64) (tree *octree.PM, err error) {
	limits := octree.PMOptions{Depth: depth}
	if depth > 0 {
		limits.MaxBytes = int(min(memory.Limit()/8, 256<<20))
	}
	err = j.stage(stage, func() error {
		solid := s.Union(0)
		if mesh, stored := hewn.StoredMesh(s); stored {
			solid = csg.Mesh(mesh)
		}
		tree, err = csg.ToPM(j.ctx, solid, csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(input)}, limits)
		return err
	})
	return tree, err
}

func measurePM(j *job, c *measureCommand, s *scene.Scene) error {
	tree, err := j.buildPM("evaluate", c.Input, s, c.Depth, c.Tolerance)
	if err != nil {
		return err
	}
	return j.stage("evaluate", func() error {
		j.result("volume", tree.Volume())
		j.result("area", tree.Mesh().Area())
		j.reportBounds(tree.Mesh().Bounds())
		return nil
	})
}

func reportPM(j *job, c *treeCommand, s *scene.Scene) error {
	tree, err := j.buildPM("build", c.Input, s, c.Depth, 0)
	if err != nil {
		return err
	}
	stats := tree.Stats()
	j.treeSize(stats.Nodes, stats.Leaves, stats.Depth, stats.Bytes)
	j.result("face_leaves", stats.Faces)
	j.result("edge_leaves", stats.Edges)
	j.result("vertex_leaves", stats.Vertices)
	j.result("crowded_leaves", stats.Crowded)
	if stats.Crowded > 0 && stats.Depth < c.Depth {
		j.notef("hewn: the tree stops at depth %d, for lack of memory or precision; its crowded leaves lose nothing", stats.Depth)
	}
	surfaces := map[octree.PMKind]int{octree.PMFull: 0, octree.PMFace: 1, octree.PMEdge: 2, octree.PMVertex: 3, octree.PMCrowded: 4}
	return j.drawCells(c.Output, func(yield func(geom.Box, material.Color) bool) {
		for leaf := range tree.Leaves() {
			if leaf.Kind != octree.PMEmpty && !yield(leaf.Box, featureColor(surfaces[leaf.Kind])) {
				return
			}
		}
	})
}
