package slicer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/planar"
)

type encoder func(io.Writer, planar.Region) error

// encoder returns the writer of the output's format, or nil without an output. For PNG it sets the stack's screen.
func (o *Options) encoder(stack *Stack) (encode encoder, err error) {
	footprint := geom.RectOf(stack.Bounds.Min.XY(), stack.Bounds.Max.XY())
	switch ending := strings.ToLower(filepath.Ext(o.Output)); {
	case o.Output == "":
		return nil, nil
	case ending == ".dxf":
		return dxf.Write, nil
	case ending == ".svg":
		page := geom.RectOf(footprint.Min.Sub(geom.V2(1, 1)), footprint.Max.Add(geom.V2(1, 1)))
		return func(w io.Writer, r planar.Region) error { return svg.WriteOutline(w, r, page) }, nil
	case ending == ".png":
		stack.Screen, err = o.screen(footprint)
		return func(w io.Writer, r planar.Region) error {
			return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, stack.Screen.Draw(r))
		}, err
	}
	return nil, &input.Error{File: o.Output, Err: errors.New("the output's name must end in .svg, .dxf or .png")}
}

func (o *Options) screen(footprint geom.Rect) (Screen, error) {
	const mostPixels = 1 << 28
	pixel := cmp.Or(o.Pixel, 0.05)
	across, down := math.Ceil(footprint.Size().X/pixel-tolerance.Typed), math.Ceil(footprint.Size().Y/pixel-tolerance.Typed)
	width, height := cmp.Or(float64(o.Width), across+2), cmp.Or(float64(o.Height), down+2)
	switch {
	case width < across || height < down:
		return Screen{}, fmt.Errorf("the model needs %.0fx%.0f pixels of %g, and does not fit in %.0fx%.0f", across, down, pixel, width, height)
	case !(width*height <= mostPixels):
		return Screen{}, fmt.Errorf("a layer of %.0fx%.0f pixels is too large%.0w", width, height, ErrTooManyPixels)
	}
	return Screen{Center: footprint.Center(), Pixel: pixel, Width: int(width), Height: int(height), Smooth: !o.Sharp}, nil
}

// addFiles encodes sections in parallel, and adds their files to a set.
func addFiles(ctx context.Context, files *output.Set, layers []Layer, regions []planar.Region, encode encoder) error {
	defer stats.Time(ctx, "write")()
	encoded := make([]bytes.Buffer, len(layers))
	err := parallel.For(ctx, len(layers), func(_, i int) error { return encode(&encoded[i], regions[i]) })
	for i := 0; i < len(layers) && err == nil; i++ {
		err = files.Add(ctx, layers[i].File, func(w io.Writer) error {
			_, err := encoded[i].WriteTo(w)
			return err
		})
	}
	return err
}
