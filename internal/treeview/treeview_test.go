package treeview

import (
	"image"
	"image/color"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

func drawBoxes(t *testing.T, boxes []geom.Box, colors ...material.Color) *image.NRGBA {
	picture, err := Draw(t.Context(), func(yield func(geom.Box, material.Color) bool) {
		for i := 0; i < len(boxes) && yield(boxes[i], colors[i]); i++ {
		}
	}, 120, 90)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func count(picture *image.NRGBA, match func(c color.NRGBA) bool) (n int) {
	for i := range len(picture.Pix) / 4 {
		if match(picture.NRGBAAt(i%120, i/120)) {
			n++
		}
	}
	return n
}

func isRed(c color.NRGBA) bool  { return c.R > 0 && c.G == 0 && c.B == 0 }
func isBlue(c color.NRGBA) bool { return c.B > 0 && c.G == 0 && c.R == 0 }

func TestTheCutShowsBuriedCellsAtAnyScale(t *testing.T) {
	for _, size := range []float64{1e-9, 1, 1e9} {
		cube := geom.Box{}.Grow(size)
		boxes, colors := []geom.Box{geom.AllSpace()}, []material.Color{{G: 1}}
		for i := range 64 {
			box, color := cube.Octant(i/8).Octant(i%8), material.RGB(1, 0, 0)
			if i%8 == 7-i/8 { // it touches the middle
				color = material.RGB(0, 0, 1)
			}
			boxes, colors = append(boxes, box), append(colors, color)
		}
		picture := drawBoxes(t, boxes, colors...)
		// Of the 48 squares that show, the cut lays bare 3 blue ones.
		if red, blue := count(picture, isRed), count(picture, isBlue); red < 3000 || blue < red/20 || blue > red/12 {
			t.Errorf("size %g: %d red and %d blue pixels", size, red, blue)
		}
	}
}

func TestNothingToDraw(t *testing.T) {
	for _, boxes := range [][]geom.Box{nil, {{}}} {
		if n := count(drawBoxes(t, boxes, material.RGB(1, 0, 0)), func(c color.NRGBA) bool { return c.G < 200 }); n > 0 {
			t.Errorf("%v gives %d dark pixels", boxes, n)
		}
	}
}
