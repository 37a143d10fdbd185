package main

import (
	"errors"
	"math"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scene"
)

// measureVias is the table of the forms in which a scene is measured.
var measureVias = map[string]func(c *measureCommand, j *job, s *scene.Scene) error{
	"mesh":    (*measureCommand).mesh,
	"octree":  (*measureCommand).octree,
	"bintree": (*measureCommand).bintree,
	"pm":      (*measureCommand).pm,
	"bsp":     (*measureCommand).bsp,
}

type measureCommand struct {
	Input     string  `arg:"" help:"A scene, model, mesh or voxel file."`
	Via       string  `default:"mesh" placeholder:"FORM" help:"The form in which to measure the solid (default: mesh)."`
	Depth     int     `placeholder:"N" help:"Give a tree 2^N cells along the longest side (default: the tree's own)."`
	Tolerance float64 `placeholder:"D" help:"How far facets may stray from a curved surface (default: a 2,000th of the model's size)."`
	AsStored  bool    `help:"Sum a mesh file's shells as they are, overlaps included."`
}

// Help is the text of --help.
func (*measureCommand) Help() string {
	return "Inertia is about the centroid, for a density of 1. The forms for --via are " + namesOf(measureVias) + `.

Examples:

  hewn measure part.stl
  hewn measure scene.yaml --tolerance 0.001 --json`
}

func (c *measureCommand) run(j *job) error {
	measure, ok := measureVias[c.Via]
	if !ok {
		return usagef("--via must be one of %s, not %q", namesOf(measureVias), c.Via)
	}
	if c.AsStored && c.Via != "mesh" {
		return usagef("--as-stored cannot go with --via %s", c.Via)
	}
	if err := checkFineness(c.Tolerance, c.Depth); err != nil {
		return err
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	err = measure(c, j, s)
	if err == nil && s.Unit != 0 {
		j.result("unit", s.Unit.String())
	}
	return inFile(c.Input, err)
}

func (c *measureCommand) mesh(j *job, s *scene.Scene) error {
	defer stats.Time(j.ctx, "evaluate")()
	mesh, stored := hewn.StoredMesh(s)
	if stored {
		return c.meshFile(j, mesh)
	}
	solid, err := csg.ToBrep(j.ctx, s.Union(0), csg.Options{Tolerance: c.Tolerance, Repaired: j.noteRepairs(c.Input)})
	if err != nil {
		return err
	}
	return c.enclosed(j, solid, nil)
}

func (c *measureCommand) meshFile(j *job, mesh *geom.Mesh) error {
	options := brep.RepairOptions(mend.SettingsOf(j.ctx).Options)
	strict := brep.RepairOptions{Weld: options.Weld, Strict: true}
	if c.AsStored {
		options = strict
	}
	solid, repairs, err := brep.FromMesh(j.ctx, mesh, options)
	if open, ok := errors.AsType[*brep.OpenError](err); ok && !mend.SettingsOf(j.ctx).Options.Strict {
		j.warn(inFile(c.Input, err))
		j.reportOpen(mesh, open)
		return nil
	}
	if err != nil {
		return err
	}
	j.noteRepairs(c.Input)("", repairs)
	var open *brep.OpenError
	if repairs.Filled+repairs.Trimmed+repairs.Sheets+repairs.Rebuilt > 0 {
		_, _, err = brep.FromMesh(j.ctx, mesh, strict)
		open, _ = errors.AsType[*brep.OpenError](err)
	}
	if c.AsStored {
		j.reportSolid(solid, mesh.Area(), nil)
		return nil
	}
	return c.enclosed(j, solid, open)
}

// enclosed reports the space that a solid encloses. open is not nil if it comes from a file that is open.
func (c *measureCommand) enclosed(j *job, solid *brep.Solid, open *brep.OpenError) error {
	united, err := solid.United(j.ctx)
	if err != nil {
		return err
	}
	if united != solid && !mend.Same(solid.Mesh(), united.Mesh()) {
		if sum, volume := solid.StoredMass().Volume, united.Volume(); math.Abs(sum-volume) > tolerance.Typed*volume {
			j.notef("%s: parts overlap, and count once; the shells as stored add up to %s", c.Input, rounded(sum, sum, 0))
		}
		solid = united
	}
	j.reportSolid(solid, solid.Area(), open)
	return nil
}

// octree leaves out the area, because that of voxels does not approach that of the solid.
func (c *measureCommand) octree(j *job, s *scene.Scene) error {
	r, err := j.buildOctree("evaluate", s, csg.OctreeOptions{Depth: c.Depth, Tolerance: c.Tolerance})
	if err != nil {
		return err
	}
	mass, bounds := r.Mass(), r.VolumeBounds()
	j.result("volume", r.Volume())
	j.result("volume_min", bounds.Min)
	j.result("volume_max", bounds.Max)
	j.reportMass(r.Bounds(), mass.Centroid, mass.Inertia)
	j.result("voxels", r.Count())
	j.result("voxel_size", r.Grid().Voxel)
	return nil
}

func (c *measureCommand) bintree(j *job, s *scene.Scene) error {
	defer stats.Time(j.ctx, "evaluate")()
	options := csg.BintreeOptions{Depth: c.Depth, Tolerance: c.Tolerance, Progress: j.progress("measuring")}
	volume, err := csg.VolumeBounds(j.ctx, s.Union(0), options)
	if err == nil {
		j.result("volume", volume.Estimate)
		j.result("volume_min", volume.Min)
		j.result("volume_max", volume.Max)
	}
	return err
}

func (c *measureCommand) pm(j *job, s *scene.Scene) error {
	tree, err := j.buildPM("evaluate", c.Input, s, c.Tolerance, c.Depth)
	if err != nil {
		return err
	}
	defer stats.Time(j.ctx, "evaluate")()
	j.result("volume", tree.Volume())
	j.result("area", tree.Mesh().Area())
	j.reportBounds(tree.Mesh().Bounds())
	return nil
}

func (c *measureCommand) bsp(j *job, s *scene.Scene) error {
	tree, err := j.buildBSP(c.Input, s, c.Tolerance, c.Depth)
	if err != nil {
		return err
	}
	defer stats.Time(j.ctx, "evaluate")()
	mesh, err := tree.Mesh(j.ctx)
	if err != nil {
		return err
	}
	solid, _, err := brep.FromMesh(j.ctx, mesh, brep.RepairOptions{Strict: true})
	if err == nil {
		j.reportSolid(solid, solid.Area(), nil)
	}
	return err
}

// reportSolid reports all the fields of measure.
func (j *job) reportSolid(solid *brep.Solid, area float64, open *brep.OpenError) {
	mass := solid.StoredMass()
	j.result("volume", mass.Volume)
	j.result("area", area)
	j.reportMass(solid.Bounds(), mass.Centroid, mass.Inertia)
	j.result("closed", open == nil)
	if open != nil {
		j.result("open_edges", open.Edges)
	}
	j.result("shells", solid.NumShells())
	j.result("genus", solid.Genus())
	j.result("triangles", len(solid.Mesh().Triangles))
}

func (j *job) reportOpen(mesh *geom.Mesh, open *brep.OpenError) {
	j.result("area", mesh.Area())
	j.reportBounds(mesh.Bounds())
	j.result("closed", false)
	j.result("open_edges", open.Edges)
	j.result("triangles", len(mesh.Triangles))
	for _, key := range []string{"volume", "centroid", "inertia", "shells", "genus"} {
		j.detail(key, nil)
	}
}

// reportBounds reports the least and greatest corners, or null if there are none.
func (j *job) reportBounds(box geom.Box) {
	if box.IsEmpty() {
		j.detail("bounds", nil)
		return
	}
	j.detail("bounds", [2][3]float64{box.Min.Array(), box.Max.Array()})
	j.tables = append(j.tables, table{{"", "x", "y", "z"}, pointRow("min", box.Min, box), pointRow("max", box.Max, box), pointRow("size", box.Size(), box)})
}

// pointRow shows a point as finely as suits the box that it belongs to.
func pointRow(name string, p geom.Vec3, box geom.Box) []string {
	row := []string{name}
	for axis := range 3 {
		row = append(row, rounded(p.At(axis), box.Size().At(axis), tolerance.Magnitude(box)))
	}
	return row
}

// reportMass reports a solid's bounds, centroid and inertia tensor.
func (j *job) reportMass(box geom.Box, centroid geom.Vec3, inertia [3][3]float64) {
	j.reportBounds(box)
	j.detail("centroid", centroid.Array())
	j.detail("inertia", inertia)
	if box.IsEmpty() {
		return
	}
	places := &j.tables[len(j.tables)-1]
	*places = append(*places, pointRow("centroid", centroid, box))
	matrix := table{{"inertia", "x", "y", "z"}, {"x"}, {"y"}, {"z"}}
	greatest := max(inertia[0][0], inertia[1][1], inertia[2][2])
	for i, row := range inertia {
		for k, entry := range row { // a product of inertia is at most the geometric mean of its two moments
			matrix[i+1] = append(matrix[i+1], rounded(entry, math.Sqrt(inertia[i][i])*math.Sqrt(inertia[k][k]), greatest))
		}
	}
	j.tables = append(j.tables, matrix)
}
