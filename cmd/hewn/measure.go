package main

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(command{name: "measure", summary: "Report volume, area, centroid, inertia and topology.", rank: 30,
		create: func() runner { return &measureCommand{} }})
}

// measureVias measures a scene through each form. The others add themselves from init functions.
var measureVias = map[string]func(j *job, c *measureCommand, s *scene.Scene) error{"mesh": measureMesh}

func measureViaNames() string { return strings.Join(slices.Sorted(maps.Keys(measureVias)), ", ") }

type measureCommand struct {
	Input     string  `arg:"" help:"A scene, model, mesh or voxel file."`
	Via       string  `default:"mesh" placeholder:"FORM" help:"The form in which to measure the solid (default: mesh)."`
	Depth     int     `placeholder:"N" help:"Give a tree 2^N cells along the longest side (default: the tree's own)."`
	Tolerance float64 `placeholder:"D" help:"How far facets may stray from a curved surface (default: a 2,000th of the model's size)."`
}

// Help is the text of --help.
func (*measureCommand) Help() string {
	return "Inertia is about the centroid, for a density of 1. The forms for --via are " + measureViaNames() + `.

Examples:

  hewn measure part.stl
  hewn measure scene.yaml --tolerance 0.001 --json`
}

func (c *measureCommand) run(j *job) error {
	measure, ok := measureVias[c.Via]
	if !ok {
		return usagef("--via must be one of %s, not %q", measureViaNames(), c.Via)
	}
	if err := checkFineness(c.Tolerance, c.Depth); err != nil {
		return err
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	err = measure(j, c, s)
	if _, misused := err.(usageError); misused { //nolint:errorlint // usagef's result is returned as it is
		return err
	}
	return inFile(c.Input, err)
}

func measureMesh(j *job, c *measureCommand, s *scene.Scene) error {
	return j.stage("evaluate", func() error {
		mesh, stored := hewn.StoredMesh(s)
		if !stored {
			solid, err := csg.ToBrep(j.ctx, s.Union(0), csg.Options{Tolerance: c.Tolerance, Repaired: j.noteRepairs(c.Input)})
			if err == nil {
				j.reportSolid(solid, solid.Area())
			}
			return err
		}
		solid, repairs, err := brep.FromMesh(j.ctx, mesh, brep.RepairOptions{Hole: -1})
		var open *brep.OpenError
		if errors.As(err, &open) {
			j.warn(inFile(c.Input, err))
			j.reportOpen(mesh, open)
			return nil
		}
		if err == nil {
			j.noteRepairs(c.Input)("", repairs)
			j.reportSolid(solid, mesh.Area())
		}
		return err
	})
}

// reportSolid reports all the fields of measure.
func (j *job) reportSolid(solid *brep.Solid, area float64) {
	mass := solid.Mass()
	j.result("volume", mass.Volume)
	j.result("area", area)
	j.reportBounds(solid.Bounds())
	j.result("centroid", mass.Centroid.Array())
	j.result("inertia", mass.Inertia)
	j.result("closed", true)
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
	j.result("bounds", [2][3]float64{box.Min.Array(), box.Max.Array()})
}
