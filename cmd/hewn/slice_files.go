package main

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/section"
	"github.com/hewn3d/hewn/planar"
)

// mostLayerPixels is more than the screen of any printer has.
const mostLayerPixels = 1 << 28

type sectionEncoder func(io.Writer, planar.Region) error

func sectionEnding(name string) string { return strings.ToLower(filepath.Ext(name)) }

// encoder returns the writer of the output's format, or nil without an output. All layers of a model
// get the same page, so they stay in register.
func (c *sliceCommand) encoder(j *job, bounds geom.Box) (sectionEncoder, error) {
	footprint := geom.RectOf(bounds.Min.XY(), bounds.Max.XY())
	switch sectionEnding(c.Output) {
	case ".dxf":
		return dxf.Write, nil
	case ".svg":
		room := geom.RectOf(footprint.Min.Sub(geom.V2(1, 1)), footprint.Max.Add(geom.V2(1, 1)))
		return func(w io.Writer, r planar.Region) error { return svg.WriteOutline(w, r, room) }, nil
	case ".png":
		screen, err := c.screen(footprint)
		if err != nil {
			return nil, err
		}
		j.detail("size", [2]int{screen.Width, screen.Height})
		j.detail("pixel", screen.Pixel)
		return func(w io.Writer, r planar.Region) error {
			return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, screen.Draw(r))
		}, nil
	}
	return nil, nil
}

func (c *sliceCommand) screen(footprint geom.Rect) (section.Screen, error) {
	width, height := math.Ceil(footprint.Size().X/c.Pixel-1e-6), math.Ceil(footprint.Size().Y/c.Pixel-1e-6)
	if c.Size == "" {
		width, height = width+2, height+2
	} else {
		across, down, _ := strings.Cut(strings.ToLower(c.Size), "x")
		w, _ := strconv.Atoi(across) // what is no number gives 0
		h, _ := strconv.Atoi(down)
		if w < 1 || h < 1 {
			return section.Screen{}, usagef("--size must be a width and a height, such as 3840x2400")
		} else if float64(w) < width || float64(h) < height {
			return section.Screen{}, inFile(c.Input, fmt.Errorf("the model needs %.0fx%.0f pixels of %g, and does not fit in %s", width, height, c.Pixel, c.Size))
		}
		width, height = float64(w), float64(h)
	}
	if !(width*height <= mostLayerPixels) {
		return section.Screen{}, usagef("a layer of %.0fx%.0f pixels is too large; use a larger --pixel or a smaller --size", width, height)
	}
	return section.Screen{Center: footprint.Center(), Pixel: c.Pixel, Width: int(width), Height: int(height), Smooth: !c.Sharp}, nil
}

// addLayers encodes sections in parallel, and adds their files to a set.
func addLayers(ctx context.Context, files *output.Set, layers []sliceLayer, regions []planar.Region, encode sectionEncoder) error {
	encoded := make([]bytes.Buffer, len(layers))
	if err := parallel.For(ctx, len(layers), func(_, i int) error { return encode(&encoded[i], regions[i]) }); err != nil {
		return err
	}
	for i, layer := range layers {
		if err := files.Add(ctx, layer.File, func(w io.Writer) error {
			_, err := encoded[i].WriteTo(w)
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}
