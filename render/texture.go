package render

import (
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// texel returns the linear colour of a repeating sRGB picture at a place, blended between four pixels.
func texel(texture image.Image, at geom.Vec2) material.Color {
	box := texture.Bounds()
	if box.Empty() || !at.IsFinite() {
		return white
	}
	width, height, linear := box.Dx(), box.Dy(), &srgb().linear
	x := (at.X-math.Floor(at.X)+1)*float64(width) - 0.5
	y := (2-at.Y+math.Floor(at.Y))*float64(height) - 0.5
	pixel := func(right, down int) material.Color {
		r, g, b := bytesAt(texture, box.Min.X+(int(x)+right)%width, box.Min.Y+(int(y)+down)%height)
		return material.RGB(linear[r], linear[g], linear[b])
	}
	across, down := x-math.Floor(x), y-math.Floor(y)
	return pixel(0, 0).Lerp(pixel(1, 0), across).Lerp(pixel(0, 1).Lerp(pixel(1, 1), across), down)
}

// bytesAt returns a pixel's colour without its alpha. It allocates nothing for the standard images.
func bytesAt(texture image.Image, x, y int) (r, g, b uint8) {
	var red, green, blue, alpha uint32
	switch t := texture.(type) {
	case *image.NRGBA:
		c := t.NRGBAAt(x, y)
		return c.R, c.G, c.B
	case image.RGBA64Image:
		red, green, blue, alpha = t.RGBA64At(x, y).RGBA()
	default:
		red, green, blue, alpha = t.At(x, y).RGBA()
	}
	alpha = max(alpha, 1)
	return uint8(red * 255 / alpha), uint8(green * 255 / alpha), uint8(blue * 255 / alpha)
}
