package main

import (
	"errors"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/internal/treeview"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

// The forms of a scene at time 0 that several commands build, each as a stage.

func (j *job) tracer(s *scene.Scene, kernel string) (*raytrace.Tracer, error) {
	defer stats.Time(j.ctx, "build")()
	return raytrace.New(j.ctx, s.Solids(0), raytrace.Options{Kernel: kernel})
}

// solidToSlice returns the boundary of a scene, which is not empty.
func (j *job) solidToSlice(input string, s *scene.Scene, tolerance float64) (*brep.Solid, error) {
	defer stats.Time(j.ctx, "evaluate")()
	solid, err := csg.ToBrep(j.ctx, s.Union(0), csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(input)})
	if err == nil && solid.IsEmpty() {
		return nil, errors.New("the solid is empty")
	}
	return solid, err
}

func (j *job) buildOctree(stage string, s *scene.Scene, options csg.OctreeOptions) (*octree.Region, error) {
	defer stats.Time(j.ctx, stage)()
	return csg.ToOctree(j.ctx, s.Union(0), options)
}

// buildPM lets a depth that is asked for take more memory than the library's default.
func (j *job) buildPM(stage, input string, s *scene.Scene, tolerance float64, depth int) (*octree.PM, error) {
	defer stats.Time(j.ctx, stage)()
	limits := octree.PMOptions{Depth: depth}
	if depth > 0 {
		limits.MaxBytes = int(min(memory.Limit()/8, 256<<20))
	}
	return csg.ToPM(j.ctx, s.Union(0), csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(input)}, limits)
}

// buildBSP prunes the tree to a depth, if one is asked for.
func (j *job) buildBSP(input string, s *scene.Scene, tolerance float64, depth int) (*bsp.Solid, error) {
	defer stats.Time(j.ctx, "build")()
	tree, err := csg.ToBSP(j.ctx, s.Union(0), csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(input)})
	if err == nil && depth > 0 {
		tree = treeview.PruneBSP(tree, depth)
	}
	return tree, err
}
