// Package slicer cuts solids into layers: outlines for a laser cutter, or masks for a resin printer.
//
// [Slice] does it all in one call. A [Screen] makes the mask of any region, and [Quadtree] its PM quadtree.
package slicer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/planar"
)

// Options adjusts [Slice]. The zero value measures one section, halfway up.
type Options struct {
	// Axis is the direction of height: "x", "y", or by default "z". Sections are seen from the right,
	// the front or the top.
	Axis string

	// Heights are where to cut. Or else Step is the thickness of layers from the bottom up, or Layers
	// their number, and each is cut through its middle. Give at most one of the three.
	Heights []float64
	Step    float64
	Layers  int

	// Output, if not empty, names the .svg, .dxf or .png file of a section. Several are numbered from 0,
	// in place of a pattern such as %03d or before the ending. All share one page, so they stay in register.
	Output string
	// Pixel is the side of a PNG's pixels. Zero stands for 0.05.
	Pixel float64
	// Width and Height are a PNG's size, with the solid in the middle. Zero fits the solid.
	Width, Height int
	// Sharp gives a PNG only black and white pixels.
	Sharp bool

	// Progress, if not nil, is told how many layers are done.
	Progress func(done, total int)
}

// Layer describes one section.
type Layer struct {
	Height float64 `json:"height"`
	Area   float64 `json:"area"`
	// Outline is the length of the section's boundary.
	Outline float64 `json:"outline"`
	// File is the name that it was written under, if any.
	File string `json:"file,omitempty"`
}

// Stack is the sections of a solid.
type Stack struct {
	Layers []Layer
	// Thickness is that of each layer, or 0 if the heights were given.
	Thickness float64
	// Bounds holds the solid, turned so that its heights are Z.
	Bounds geom.Box
	// Screen is that of the PNG files, if there are any.
	Screen Screen
}

// MaxLayers is the most layers in a stack, so that a slip of the finger does not fill the disk.
const MaxLayers = 100_000

// Causes to look for with [errors.Is].
var (
	// ErrTooManyLayers means that the options ask for more than [MaxLayers].
	ErrTooManyLayers = errors.New("too many layers")
	// ErrTooManyPixels means that a mask would have more pixels than the screen of any printer.
	ErrTooManyPixels = errors.New("too many pixels")
)

// Slice cuts a solid into sections, measures them, and writes their files. None appears until all are written.
func Slice(ctx context.Context, solid *brep.Solid, options Options) (*Stack, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if solid.IsEmpty() {
		return nil, errors.New("the solid is empty")
	}
	switch options.Axis {
	case "x":
		solid = solid.Transform(geom.Transform{{0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 0}})
	case "y":
		solid = solid.Transform(geom.Transform{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 1, 0, 0}})
	}
	stack, err := options.plan(solid.Bounds())
	if err != nil {
		return nil, err
	}
	encode, err := options.encoder(stack)
	if err != nil {
		return nil, err
	}
	var files output.Set
	defer files.Discard()
	done := 0
	for batch := range slices.Chunk(stack.Layers, 8*parallel.Workers(ctx)) { // a few at a time bound the memory
		regions, err := cut(ctx, solid, batch)
		if err == nil && encode != nil {
			err = addFiles(ctx, &files, batch, regions, encode)
		}
		if err != nil {
			return nil, err
		}
		done += len(batch)
		if options.Progress != nil {
			options.Progress(done, len(stack.Layers))
		}
	}
	defer stats.Time(ctx, "write")()
	return stack, files.Commit()
}

func (o *Options) validate() error {
	isFinite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	switch {
	case !slices.Contains([]string{"", "x", "y", "z"}, o.Axis):
		return fmt.Errorf("the axis is %q; it must be x, y or z", o.Axis)
	case slices.ContainsFunc(o.Heights, func(h float64) bool { return !isFinite(h) }):
		return errors.New("the heights must be finite")
	case !isFinite(o.Step) || !isFinite(o.Pixel) || min(o.Step, o.Pixel) < 0 || min(o.Layers, o.Width, o.Height) < 0:
		return errors.New("the step, the layers, the pixel and the size must be finite, and not negative")
	case o.Step > 0 && o.Layers > 0 || len(o.Heights) > 0 && (o.Step > 0 || o.Layers > 0):
		return errors.New("give only one of heights, a step and a number of layers")
	}
	return nil
}

// plan returns a stack whose layers have their heights and names.
func (o *Options) plan(bounds geom.Box) (*Stack, error) {
	stack := &Stack{Bounds: bounds}
	heights, count := o.Heights, float64(o.Layers)
	switch {
	case o.Step > 0: // the last layer is the last whose middle is within the solid
		stack.Thickness = o.Step
		count = max(1, math.Round(bounds.Size().Z/o.Step))
	case o.Layers > 0:
		stack.Thickness = bounds.Size().Z / count
	case len(heights) == 0:
		heights = []float64{bounds.Center().Z}
	}
	if count > MaxLayers {
		return nil, fmt.Errorf("step %g makes %.0f layers of a model %g high; the most is %d%.0w", stack.Thickness, count, bounds.Size().Z, MaxLayers, ErrTooManyLayers)
	}
	for i := range int(count) {
		heights = append(heights, bounds.Min.Z+(float64(i)+0.5)*stack.Thickness)
	}
	for i, h := range heights {
		layer := Layer{Height: h, File: o.Output}
		if o.Output != "" && (count > 0 || len(heights) > 1) {
			layer.File = picture.FrameName(o.Output, i)
		}
		stack.Layers = append(stack.Layers, layer)
	}
	return stack, nil
}

// cut returns the sections of some layers, and sets their measures.
func cut(ctx context.Context, solid *brep.Solid, layers []Layer) ([]planar.Region, error) {
	defer stats.Time(ctx, "evaluate")()
	regions := make([]planar.Region, len(layers))
	return regions, parallel.For(ctx, len(layers), func(_, i int) (err error) {
		regions[i], err = solid.Slice(ctx, layers[i].Height)
		layers[i].Area, layers[i].Outline = regions[i].Area(), regions[i].Perimeter()
		return err
	})
}
