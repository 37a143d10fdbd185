package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(command{name: "slice", summary: "Cut a model into sections, for a laser cutter or a resin printer.", rank: 35,
		create: func() runner { return &sliceCommand{} }})
}

type sliceCommand struct {
	Input     string   `arg:"" help:"A scene, model, mesh or voxel file."`
	Output    string   `short:"o" placeholder:"FILE" help:"Write each section as .svg, .dxf or .png. Several are numbered from 0, in place of a pattern such as %03d or before the ending."`
	At        string   `xor:"where" placeholder:"H,..." help:"Cut at these heights (default: once, halfway up)."`
	Step      *float64 `xor:"where" placeholder:"D" help:"Cut layers of this thickness, each through its middle."`
	Layers    *int     `xor:"where" placeholder:"N" help:"Cut N layers of equal thickness, each through its middle."`
	Axis      string   `enum:"x,y,z" default:"z" placeholder:"AXIS" help:"Measure heights along x, y or z (default: z)."`
	Tolerance float64  `placeholder:"D" help:"How far outlines may stray from a curved surface (default: a 2,000th of the model's size)."`
	Pixel     float64  `default:"0.05" placeholder:"D" help:"The side of a PNG's pixels (default: 0.05)."`
	Size      string   `placeholder:"WxH" help:"The size of a PNG, with the model in the middle (default: to fit)."`
	Sharp     bool     `help:"Give a PNG only black and white pixels."`

	heights []float64 // those of At
}

// Help is the text of --help.
func (*sliceCommand) Help() string {
	return `Reports the area and the outline's length of each section.

Examples:

  hewn slice part.stl --at 2.5 -o section.svg
  hewn slice lamp.scad --step 3 -o sheet.dxf
  hewn slice part.stl --step 0.05 --pixel 0.035 --size 3840x2400 -o layers/%04d.png`
}

// mostLayers keeps a slip of the finger from filling the disk.
const mostLayers = 100_000

// uprights turn each axis to Z, so that sections are seen from the right, the front and the top.
var uprights = map[string]geom.Transform{
	"x": {{0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 0}},
	"y": {{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 1, 0, 0}},
}

// sliceLayer is the report on one section.
type sliceLayer struct {
	Height  float64 `json:"height"`
	Area    float64 `json:"area"`
	Outline float64 `json:"outline"`
	File    string  `json:"file,omitempty"`
}

func (c *sliceCommand) check() error {
	for _, word := range strings.FieldsFunc(c.At, func(r rune) bool { return r == ',' || r == ' ' }) {
		h, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(h) || math.IsInf(h, 0) {
			return usagef("--at must be heights, such as 0,2.5, not %q", c.At)
		}
		c.heights = append(c.heights, h)
	}
	isPositive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	switch {
	case c.Step != nil && !isPositive(*c.Step):
		return usagef("--step must be a positive length")
	case c.Layers != nil && (*c.Layers < 1 || *c.Layers > mostLayers):
		return usagef("--layers must be between 1 and %d", mostLayers)
	case !isPositive(c.Pixel):
		return usagef("--pixel must be a positive length")
	case c.Output != "" && !slices.Contains([]string{".svg", ".dxf", ".png"}, sectionEnding(c.Output)):
		return usagef("%s: the output's name must end in .svg, .dxf or .png", c.Output)
	}
	return checkFineness(c.Tolerance, 0)
}

func (c *sliceCommand) run(j *job) error {
	if err := c.check(); err != nil {
		return err
	}
	if c.Output != "" {
		if err := j.checkOutput(c.fileName(0)); err != nil {
			return err
		}
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	solid, err := j.solidToSlice(c.Input, s, c.Tolerance)
	if err != nil {
		return inFile(c.Input, err)
	}
	if upright, ok := uprights[c.Axis]; ok {
		solid = solid.Transform(upright)
	}
	layers, thickness, err := c.plan(solid.Bounds())
	if err != nil {
		return err
	}
	if err := c.cut(j, solid, layers); err != nil {
		return err
	}
	j.detail("layers", layers)
	j.printf("%12s  %14s  %14s\n", "height", "area", "outline")
	area := 0.0
	for _, l := range layers {
		area += l.Area
		j.printf("%12.7g  %14.8g  %14.8g%s\n", l.Height, l.Area, l.Outline, input.SafeLines(withGap(l.File)))
	}
	if area == 0 {
		j.warn(inFile(c.Input, fmt.Errorf("every section is empty; the model's heights run from %g to %g", solid.Bounds().Min.Z, solid.Bounds().Max.Z)))
	}
	if thickness > 0 {
		j.result("thickness", thickness)
		j.result("volume", area*thickness)
	}
	return nil
}

func withGap(column string) string {
	if column == "" {
		return ""
	}
	return "  " + column
}

// solidToSlice returns the boundary of a scene, which is not empty, as the stage "evaluate".
func (j *job) solidToSlice(name string, s *scene.Scene, tolerance float64) (solid *brep.Solid, err error) {
	err = j.stage("evaluate", func() error {
		whole := s.Union(0)
		if mesh, stored := hewn.StoredMesh(s); stored {
			whole = csg.Mesh(mesh) // each section unites the parts, which costs less
		}
		solid, err = csg.ToBrep(j.ctx, whole, csg.Options{Tolerance: tolerance, Repaired: j.noteRepairs(name)})
		if err == nil && solid.IsEmpty() {
			return errors.New("the solid is empty")
		}
		return err
	})
	return solid, err
}

// plan returns the layers with their heights, and their thickness if they form a stack.
func (c *sliceCommand) plan(bounds geom.Box) (layers []sliceLayer, thickness float64, err error) {
	heights, count := c.heights, 0.0
	switch {
	case c.Step != nil: // the last layer is the last whose middle is within the model
		thickness, count = *c.Step, max(1, math.Round(bounds.Size().Z / *c.Step))
	case c.Layers != nil:
		thickness, count = bounds.Size().Z/float64(*c.Layers), float64(*c.Layers)
	case len(heights) == 0:
		heights = []float64{bounds.Center().Z}
	}
	if count > mostLayers {
		return nil, 0, usagef("--step %g makes %.0f layers of a model %g high; the most is %d", thickness, count, bounds.Size().Z, mostLayers)
	}
	for i := range int(count) {
		heights = append(heights, bounds.Min.Z+(float64(i)+0.5)*thickness)
	}
	for i, h := range heights {
		layers = append(layers, sliceLayer{Height: h, File: c.fileName(i)})
	}
	return layers, thickness, nil
}

func (c *sliceCommand) fileName(layer int) string {
	if c.Output == "" || c.Step == nil && c.Layers == nil && len(c.heights) <= 1 {
		return c.Output
	}
	return frameName(c.Output, layer)
}

// cut measures and writes the layers, a few at a time. No file appears until all are written.
func (c *sliceCommand) cut(j *job, solid *brep.Solid, layers []sliceLayer) error {
	encode, err := c.encoder(j, solid.Bounds())
	if err != nil {
		return err
	}
	var files output.Set
	defer files.Discard()
	show, done := j.progress("slicing"), 0
	for batch := range slices.Chunk(layers, 8*parallel.Workers(j.ctx)) {
		regions := make([]planar.Region, len(batch))
		if err := j.stage("evaluate", func() error {
			return parallel.For(j.ctx, len(batch), func(_, i int) (err error) {
				regions[i], err = solid.Slice(j.ctx, batch[i].Height)
				batch[i].Area, batch[i].Outline = regions[i].Area(), regions[i].Perimeter()
				return err
			})
		}); err != nil {
			return inFile(c.Input, err)
		}
		if encode != nil {
			if err := j.stage("write", func() error { return addLayers(j.ctx, &files, batch, regions, encode) }); err != nil {
				return err
			}
		}
		done += len(batch)
		show(done, len(layers))
	}
	return j.stage("write", files.Commit)
}
