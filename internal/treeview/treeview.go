// Package treeview lists and colours the cells of trees, for diagrams and for the viewer. It also draws
// them as outlined blocks, with the nearest eighth cut away to show those inside: one cell after another
// into a depth buffer, so that millions of them take no more memory than one.
package treeview

import (
	"context"
	"image"
	"iter"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

// Cells is a sequence of boxes and their colours. Draw runs through it twice, and skips boxes that
// are not finite.
type Cells = iter.Seq2[geom.Box, material.Color]

// fineness is the number of samples along each side of a pixel.
const fineness = 2

// The view is parallel, from the front right and above.
var (
	forward = geom.V(-0.55, 0.72, -0.55).Unit()
	right   = forward.Cross(geom.V(0, 0, 1)).Unit()
	up      = right.Cross(forward)
	// facing is the outward normal of the faces that can be seen, along each axis.
	facing = [3]geom.Vec3{{X: 1}, {Y: -1}, {Z: 1}}
	// lighting is the brightness of those faces.
	lighting = [3]float64{0.46, 0.72, 1.05}
)

// Draw returns a picture of the cells.
func Draw(ctx context.Context, cells Cells, width, height int) (*image.NRGBA, error) {
	c := newCanvas(cells, width*fineness, height*fineness)
	for box, color := range cells {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if box.IsFinite() {
			c.paint(box, color)
		}
	}
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	return picture, parallel.For(ctx, height, func(_, y int) error {
		for x := range width {
			var sum material.Color
			for i := range fineness * fineness {
				sum = sum.Add(c.shade(x*fineness+i%fineness, y*fineness+i/fineness))
			}
			pixel := picture.Pix[picture.PixOffset(x, y):]
			pixel[0], pixel[1], pixel[2] = sum.Scale(1.0 / (fineness * fineness)).SRGB8()
			pixel[3] = 255
		}
		return nil
	})
}

// canvas holds the nearest surface at each sample. In its coordinates a sample is one unit wide.
type canvas struct {
	width, height int
	place         geom.Transform // from space
	corner        geom.Vec3      // of what is cut away
	samples       []sample
}

type sample struct {
	depth   float32
	r, g, b float32
	axis    uint8
	// What was cut away shows faintly against the background, so that no part seems to float.
	ghostAxis  uint8
	ghostDepth float32
}

// onScreen returns the box that holds b in the directions right, up and forward.
func onScreen(b geom.Box) geom.Box {
	return geom.Transform{{right.X, right.Y, right.Z}, {up.X, up.Y, up.Z}, {forward.X, forward.Y, forward.Z}}.Box(b)
}

func newCanvas(cells Cells, width, height int) *canvas {
	c := &canvas{width: width, height: height, samples: make([]sample, width*height)}
	for i := range c.samples {
		c.samples[i].depth, c.samples[i].ghostDepth = math.MaxFloat32, math.MaxFloat32
	}
	bounds, seen := geom.BoxOf(), geom.BoxOf()
	for box := range cells {
		if box.IsFinite() {
			bounds, seen = bounds.Union(box), seen.Union(onScreen(box))
		}
	}
	scale := 0.9 * min(float64(width)/seen.Size().X, float64(height)/seen.Size().Y)
	middle := right.Scale(seen.Center().X).Add(up.Scale(seen.Center().Y)).Add(forward.Scale(seen.Center().Z))
	c.place = geom.Translate(middle.Neg()).Then(geom.Scale(geom.V(scale, scale, scale)))
	// The cut keeps just clear of the middle planes, where cells meet.
	c.corner = c.place.Point(bounds.Center()).Add(geom.V(-0.01, 0.01, -0.01))
	return c
}

func (c *canvas) paint(box geom.Box, color material.Color) {
	box = c.place.Box(box)
	seen := onScreen(box)
	if !seen.IsFinite() {
		return
	}
	halfWidth, halfHeight := float64(c.width)/2, float64(c.height)/2
	near, far := geom.V(box.Max.X, box.Min.Y, box.Max.Z), geom.V(box.Min.X, box.Max.Y, box.Min.Z)
	inverse := geom.V(1/forward.X, 1/forward.Y, 1/forward.Z)
	// Outlines thin out on cells that they would otherwise cover.
	line := min(0.8*fineness, 0.12*box.Size().MaxAbs())
	for y := max(int(halfHeight-seen.Max.Y), 0); y <= min(int(halfHeight-seen.Min.Y), c.height-1); y++ {
		for x := max(int(halfWidth+seen.Min.X), 0); x <= min(int(halfWidth+seen.Max.X), c.width-1); x++ {
			s := &c.samples[y*c.width+x]
			if float64(s.depth) < seen.Min.Z {
				continue
			}
			origin := right.Scale(float64(x) + 0.5 - halfWidth).Add(up.Scale(halfHeight - float64(y) - 0.5))
			depth, axis := greatest(near.Sub(origin).Mul(inverse))
			leave, _ := least(far.Sub(origin).Mul(inverse))
			if cut, cutAxis := least(c.corner.Sub(origin).Mul(inverse)); cut > depth && depth <= leave {
				if float32(depth) < s.ghostDepth {
					s.ghostDepth, s.ghostAxis = float32(depth), uint8(axis)
				}
				depth, axis = cut, cutAxis
			}
			if depth > leave || float32(depth) >= s.depth {
				continue
			}
			p := origin.Add(forward.Scale(depth))
			toEdge, _ := greatest(box.Min.Sub(p).Max(p.Sub(box.Max)).With(axis, math.Inf(-1)))
			shade := 1 - 0.75*line/(0.8*fineness)*min(max(line+toEdge+0.5, 0), 1)
			s.depth, s.axis = float32(depth), uint8(axis)
			s.r, s.g, s.b = float32(color.R*shade), float32(color.G*shade), float32(color.B*shade)
		}
	}
}

func greatest(v geom.Vec3) (value float64, axis int) {
	value = v.X
	if v.Y > value {
		value, axis = v.Y, 1
	}
	if v.Z > value {
		return v.Z, 2
	}
	return value, axis
}

func least(v geom.Vec3) (value float64, axis int) {
	value, axis = greatest(v.Neg())
	return -value, axis
}

// probes are offsets that spiral out from a sample, in units of the canvas's height.
var probes = func() (all [24]geom.Vec2) {
	for i := range all {
		sin, cos := math.Sincos(2.39996 * float64(i))
		share := (float64(i) + 1) / float64(len(all))
		all[i] = geom.V2(cos, sin).Scale(0.035 * share * share)
	}
	return all
}()

// shade lights a sample by the way it faces, and dims it by what rises above its face nearby.
func (c *canvas) shade(x, y int) material.Color {
	s := c.samples[y*c.width+x]
	if s.depth == math.MaxFloat32 {
		background := material.Gray(0.93).Lerp(material.RGB(0.72, 0.75, 0.8), float64(y)/float64(c.height))
		if s.ghostDepth == math.MaxFloat32 {
			return background
		}
		return background.Lerp(material.RGB(0.6, 0.57, 0.5).Scale(lighting[s.ghostAxis]), 0.4)
	}
	normal, blocked := facing[s.axis], 0.0
	slope := geom.V(normal.Dot(right), -normal.Dot(up), normal.Dot(forward))
	// Neighbouring samples turn the probes differently, and the pixel averages them.
	turn := (x%fineness + fineness*(y%fineness)) % 4
	for _, probe := range probes {
		dx, dy := int(probe.X*float64(c.height)), int(probe.Y*float64(c.height))
		for range turn {
			dx, dy = -dy, dx
		}
		if uint(x+dx) < uint(c.width) && uint(y+dy) < uint(c.height) {
			toward := geom.V(float64(dx), float64(dy), float64(c.samples[(y+dy)*c.width+x+dx].depth-s.depth))
			if distance := toward.Len(); distance > 0 {
				blocked += max(toward.Dot(slope)/distance, 0) * max(1-distance/(0.12*float64(c.height)), 0)
			}
		}
	}
	light := lighting[s.axis] * max(1-1.3*blocked/float64(len(probes)), 0.2)
	return material.RGB(float64(s.r), float64(s.g), float64(s.b)).Scale(light)
}
