package slicer

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

// Screen is a grid of square pixels, seen from above.
type Screen struct {
	// Center is the point in the middle of the grid, and Pixel the side of a pixel.
	Center geom.Vec2
	Pixel  float64
	// Width and Height are in pixels.
	Width, Height int
	// Smooth gives a pixel the share of it that is covered. Otherwise its centre decides.
	Smooth bool
}

// smoothLines is the number of scan lines in a row of smooth pixels.
const smoothLines = 16

// crossing is where a scan line meets an outline, in pixels from the left.
type crossing struct {
	line int
	x    float64
}

// Draw returns the mask of r, white on black. What lies off the screen is left out. A screen whose
// size or pixel is not positive gives an empty picture.
func (s Screen) Draw(r planar.Region) *image.Gray {
	if s.Width < 1 || s.Height < 1 || !(s.Pixel > 0) {
		return &image.Gray{}
	}
	lines := 1
	if s.Smooth {
		lines = smoothLines
	}
	picture := image.NewGray(image.Rect(0, 0, s.Width, s.Height))
	crossings := s.crossings(r, lines)
	// changes[x] is how much more of pixel x is covered than of the one before it.
	changes := make([]float64, s.Width+2)
	for len(crossings) > 0 {
		y, from, to := crossings[0].line/lines, s.Width, 0
		for sign := 1.0; len(crossings) > 0 && crossings[0].line/lines == y; sign, crossings = -sign, crossings[1:] {
			x, part := math.Modf(crossings[0].x)
			changes[int(x)] += sign * (1 - part)
			changes[int(x)+1] += sign * part
			from, to = min(from, int(x)), max(to, int(x)+1)
		}
		covered, row := 0.0, picture.Pix[y*picture.Stride:]
		for x := from; x < min(to, s.Width); x++ {
			covered += changes[x]
			row[x] = uint8(255/float64(lines)*covered + 0.5)
		}
		clear(changes[from : to+1])
	}
	return picture
}

// crossings lists them from the top down and from left to right, an even number on each line.
func (s Screen) crossings(r planar.Region, lines int) (crossings []crossing) {
	place := func(p geom.Vec2) geom.Vec2 { // scan line i is at Y = i
		p = p.Sub(s.Center).Scale(1 / s.Pixel)
		return geom.V2(float64(s.Width)/2+p.X, (float64(s.Height)/2-p.Y)*float64(lines)-0.5)
	}
	for _, loop := range r.Loops() {
		for i, p := range loop {
			loop[i] = place(p)
		}
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			if a.Y > b.Y {
				a, b = b, a
			}
			for y := max(0, math.Ceil(a.Y)); y < min(b.Y, float64(s.Height*lines)); y++ {
				x := min(max(0, a.X+(b.X-a.X)*(y-a.Y)/(b.Y-a.Y)), float64(s.Width))
				if !s.Smooth {
					x = math.Round(x)
				}
				crossings = append(crossings, crossing{int(y), x})
			}
		}
	}
	slices.SortFunc(crossings, func(c, d crossing) int { return cmp.Or(c.line-d.line, cmp.Compare(c.x, d.x)) })
	return crossings
}
