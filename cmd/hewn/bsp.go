package main

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	measureVias["bsp"] = measureBSP
	treeKinds["bsp"] = treeBSP
}

// buildBSP returns the tree of a scene. A depth prunes it where cells are smaller than those of that grid.
func (j *job) buildBSP(input string, s *scene.Scene, tolerance float64, depth int) (tree *bsp.Solid, err error) {
	err = j.stage("build", func() error {
		tree, err = csg.ToBSP(j.ctx, s.Union(0), csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(input)})
		if err == nil && depth > 0 && !tree.IsEmpty() {
			side := math.Ldexp(tree.Bounds().Size().MaxAbs(), -min(depth, 300))
			tree = tree.Prune(side * side * side)
		}
		return err
	})
	return tree, err
}

func measureBSP(j *job, c *measureCommand, s *scene.Scene) error {
	tree, err := j.buildBSP(c.Input, s, c.Tolerance, c.Depth)
	if err != nil {
		return err
	}
	return j.stage("evaluate", func() error {
		mesh, err := tree.Mesh(j.ctx)
		if err != nil {
			return err
		}
		solid, _, err := brep.FromMesh(j.ctx, mesh, brep.RepairOptions{Hole: -1})
		if err == nil {
			j.reportSolid(solid, solid.Area())
		}
		return err
	})
}

func treeBSP(j *job, c *treeCommand, s *scene.Scene) error {
	tree, err := j.buildBSP(c.Input, s, 0, c.Depth)
	if err != nil {
		return err
	}
	stats, costs := tree.Stats(), tree.ExpectedCosts()
	j.treeSize(2*stats.Nodes+1, stats.Nodes+1, stats.Depth, stats.Bytes)
	j.result("solid_leaves", stats.SolidLeaves)
	j.result("point_cost", costs.Point)
	j.result("line_cost", costs.Line)
	j.result("plane_cost", costs.Plane)
	if c.Output == "" {
		return nil
	}
	return j.picture(c.Output, scene.Of(csg.Mesh(solidCells(tree))))
}

// solidCells returns the solid cells of a tree in many colours, each shrunk a little to part it from the next.
func solidCells(tree *bsp.Solid) *geom.Mesh {
	var paints []*material.Material
	for _, c := range [...][3]float64{{238, 214, 164}, {240, 168, 92}, {222, 108, 82}, {170, 88, 134}, {104, 98, 172}, {70, 138, 184}, {84, 176, 170}} {
		paints = append(paints, material.New(material.FromSRGB(c[0]/255, c[1]/255, c[2]/255)))
	}
	var meshes []*geom.Mesh
	for cell := range tree.Cells() {
		if !cell.Solid {
			continue
		}
		mesh := cell.Mesh()
		var center geom.Vec3
		for _, v := range mesh.Vertices {
			center = center.Add(v.Scale(1 / float64(len(mesh.Vertices))))
		}
		for i, v := range mesh.Vertices {
			mesh.Vertices[i] = center.Lerp(v, 0.96)
		}
		mesh.Materials = slices.Repeat(paints[len(meshes)%len(paints):][:1], len(mesh.Triangles))
		meshes = append(meshes, mesh)
	}
	return geom.Join(meshes...)
}
