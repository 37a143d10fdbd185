package main

import (
	"image"
	"image/jpeg"
	"io"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/treeview"
	"github.com/hewn3d/hewn/material"
)

// drawCells writes a picture of a tree's cells, as PNG or JPEG. With no name it does nothing. The
// cells should not overlap, and the sequence is run twice.
func (j *job) drawCells(name string, cells treeview.Cells) error {
	ending := input.Ending(name)
	if name == "" {
		return nil
	}
	if name != "-" && ending != ".png" && ending != ".jpg" && ending != ".jpeg" {
		return usagef("a picture of cells must end in .png or .jpg, not %q", name)
	}
	var drawn *image.NRGBA
	if err := j.stage("draw", func() (err error) {
		drawn, err = treeview.Draw(j.ctx, cells, 1440, 1080)
		return err
	}); err != nil {
		return err
	}
	return j.write(name, func(w io.Writer) error {
		if name == "-" || ending == ".png" {
			return picture.WritePNG(j.ctx, w, drawn, false)
		}
		return jpeg.Encode(w, drawn, &jpeg.Options{Quality: 92})
	})
}

// sizeColor returns a colour for a cell by its size: sand for the finest, whose longest side is
// given, and through red to blue with each doubling.
func sizeColor(cell geom.Box, finest float64) material.Color {
	ramp := [...][3]float64{{238, 214, 164}, {240, 168, 92}, {222, 108, 82}, {170, 88, 134}, {104, 98, 172}, {70, 138, 184}, {84, 176, 170}}
	step := math.Round(math.Log2(cell.Size().MaxAbs() / finest))
	c := ramp[0]
	if step > 0 {
		c = ramp[int(min(step, float64(len(ramp)-1)))]
	}
	return material.FromSRGB(c[0]/255, c[1]/255, c[2]/255)
}
