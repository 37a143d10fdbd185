package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/slicer"
)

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
}

// Help is the text of --help.
func (*sliceCommand) Help() string {
	return `Reports the area and the outline's length of each section.

Examples:

  hewn slice part.stl --at 2.5 -o section.svg
  hewn slice lamp.scad --step 3 -o sheet.dxf
  hewn slice part.stl --step 0.05 --pixel 0.035 --size 3840x2400 -o layers/%04d.png`
}

// options returns what the flags ask for.
func (c *sliceCommand) options() (slicer.Options, error) {
	o := slicer.Options{Axis: c.Axis, Output: c.Output, Pixel: c.Pixel, Sharp: c.Sharp}
	o.Step, _ = given(c.Step)
	o.Layers, _ = given(c.Layers)
	for _, word := range strings.FieldsFunc(c.At, func(r rune) bool { return r == ',' || r == ' ' }) {
		h, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(h) || math.IsInf(h, 0) {
			return o, usagef("--at must be heights, such as 0,2.5, not %q", c.At)
		}
		o.Heights = append(o.Heights, h)
	}
	isPositive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	ending := strings.ToLower(filepath.Ext(c.Output))
	switch {
	case c.Step != nil && !isPositive(o.Step):
		return o, usagef("--step must be a positive length")
	case c.Layers != nil && (o.Layers < 1 || o.Layers > slicer.MaxLayers):
		return o, usagef("--layers must be between 1 and %d", slicer.MaxLayers)
	case !isPositive(c.Pixel):
		return o, usagef("--pixel must be a positive length")
	case c.Output != "" && !slices.Contains([]string{".svg", ".dxf", ".png"}, ending):
		return o, usagef("%s: the output's name must end in .svg, .dxf or .png", c.Output)
	case ending == ".png":
		var ok bool
		o.Width, o.Height, ok = parseSize(c.Size)
		if !ok {
			return o, usagef("--size must be a width and a height, such as 3840x2400")
		}
	}
	return o, checkFineness(c.Tolerance, 0)
}

func (c *sliceCommand) run(j *job) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	if first := c.Output; first != "" {
		if options.Step > 0 || options.Layers > 0 || len(options.Heights) > 1 {
			first = picture.FrameName(first, 0)
		}
		if err := j.checkOutput(first); err != nil {
			return err
		}
	}
	s, err := j.open(c.Input)
	if err != nil {
		return err
	}
	if s.Unit != 0 && s.Unit != scene.Millimetre {
		j.warn(inFile(c.Input, fmt.Errorf("the numbers are in %v, and are sliced as millimetres; first convert with --to-unit mm", s.Unit)))
	}
	solid, err := j.solidToSlice(c.Input, s, c.Tolerance)
	if err != nil {
		return inFile(c.Input, err)
	}
	options.Progress = j.progress("slicing")
	stack, err := slicer.Slice(j.ctx, solid, options)
	switch {
	case errors.Is(err, slicer.ErrTooManyLayers):
		return usagef("--%v", err)
	case errors.Is(err, slicer.ErrTooManyPixels):
		return usagef("%v; use a larger --pixel or a smaller --size", err)
	case err != nil:
		return inFile(c.Input, err)
	}
	c.report(j, stack)
	return nil
}

func (c *sliceCommand) report(j *job, stack *slicer.Stack) {
	if screen := stack.Screen; screen.Width > 0 {
		j.detail("size", [2]int{screen.Width, screen.Height})
		j.detail("pixel", screen.Pixel)
	}
	j.detail("layers", stack.Layers)
	bounds, magnitude := stack.Bounds, tolerance.Magnitude(stack.Bounds)
	rows := table{{"height", "area", "outline"}}
	if c.Output != "" {
		rows[0] = append(rows[0], "file")
	}
	area := 0.0
	for _, l := range stack.Layers {
		area += l.Area
		row := []string{rounded(l.Height, bounds.Size().Z, magnitude), rounded(l.Area, l.Area, 0), rounded(l.Outline, l.Outline, 0), input.Safe(l.File)}
		rows = append(rows, row[:len(rows[0])])
	}
	var text strings.Builder
	rows.alignNumbers(&text)
	j.printf("%s", &text)
	if area == 0 {
		j.warn(inFile(c.Input, fmt.Errorf("every section is empty; the model's heights run from %g to %g", bounds.Min.Z, bounds.Max.Z)))
	}
	if stack.Thickness > 0 {
		j.printf("\n")
		j.result("thickness", stack.Thickness)
		j.result("volume", area*stack.Thickness)
	}
}
