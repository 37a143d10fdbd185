package main

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/formats"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

type convertCommand struct {
	Input     string   `arg:"" help:"A scene, model, mesh or voxel file."`
	Output    string   `short:"o" required:"" placeholder:"FILE" help:"The file to write; its ending chooses the format."`
	Tolerance float64  `placeholder:"D" help:"How far facets may stray from a curved surface (default: a 2,000th of the model's size)."`
	Simplify  float64  `placeholder:"ERROR" help:"Write a closed mesh with fewer triangles, within this distance of the full one."`
	Depth     int      `placeholder:"N" help:"Give a voxel file 2^N cells along the longest side."`
	Text      bool     `help:"Write STL or PLY as text."`
	ToUnit    cli.Unit `placeholder:"U" help:"Put the numbers in this unit: um, mm, cm, m, in or ft."`
	Scale     *float64 `placeholder:"F" help:"Multiply the model's size by F."`
}

// Help is the text of --help.
func (*convertCommand) Help() string {
	return "Writes " + strings.Join(outputEndings(), " ") + `

Examples:

  hewn convert bracket.scad -o bracket.stl
  hewn convert scene.yaml -o scene.3mf --tolerance 0.01
  hewn convert scan.ply -o light.glb --simplify 0.05
  hewn convert prop.glb -o prop.stl --to-unit mm
  hewn convert damaged.stl -o repaired.obj`
}

func outputEndings() (endings []string) {
	for _, f := range hewn.Formats() {
		if f.Writes {
			endings = append(endings, f.Endings...)
		}
	}
	endings = append(endings, ".echo")
	slices.Sort(endings)
	return slices.Compact(endings)
}

func checkFineness(tolerance float64, depth int) error {
	if !(tolerance >= 0) || math.IsInf(tolerance, 0) {
		return usagef("--tolerance must be a positive length")
	}
	if depth < 0 {
		return usagef("--depth cannot be negative")
	}
	return nil
}

func (c *convertCommand) run(j *job) error {
	if err := checkFineness(c.Tolerance, c.Depth); err != nil {
		return err
	}
	if !(c.Simplify >= 0) || math.IsInf(c.Simplify, 0) {
		return usagef("--simplify must be a positive length")
	}
	scale := 0.0
	if c.Scale != nil {
		scale = *c.Scale
		if !(scale > 0) || math.IsInf(scale, 0) {
			return usagef("--scale must be a positive number")
		}
	}
	ending := input.Ending(c.Output)
	if !slices.Contains(outputEndings(), ending) {
		return usagef("%s: the output's name must end in one of %s", c.Output, strings.Join(outputEndings(), " "))
	}
	if err := j.checkOutput(c.Output); err != nil {
		return err
	}
	if ending == ".echo" {
		return j.writeEchoes(c.Input, c.Output)
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	stats.AddTime(j.ctx, "evaluate", 0)
	start := time.Now()
	evaluated := func() {
		stats.AddTime(j.ctx, "evaluate", time.Since(start))
		start = time.Now()
	}
	triangles := 0
	options := hewn.SaveOptions{
		Tolerance: c.Tolerance, Simplify: c.Simplify, Depth: c.Depth, Text: c.Text, Unit: scene.Unit(c.ToUnit), Scale: scale,
		Repaired:  j.noteRepairs(c.Input),
		Warn:      func(warning error) { j.warn(inFile(c.Input, warning)) },
		Voxelized: func(*octree.Region) { evaluated() },
		Meshed: func(m *geom.Mesh) {
			evaluated()
			triangles += len(m.Triangles)
			j.detail("triangles", triangles)
			if len(m.Triangles) == 0 {
				j.warn(inFile(c.Input, errors.New("the solid is empty")))
			}
		},
	}
	if j.flags.LazyUnion && ending == ".3mf" && len(s.Objects) > 1 {
		err = formats.SaveObjects(j.ctx, c.Output, s, formats.SaveOptions(options))
	} else {
		err = hewn.Save(j.ctx, c.Output, s, options)
	}
	stats.AddTime(j.ctx, "write", time.Since(start))
	return inFile(c.Input, err)
}
