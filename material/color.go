package material

import (
	"math"
	"strconv"
	"strings"
)

// Color is a linear RGB triple. Reflectances lie between 0 and 1; lights may be brighter.
type Color struct{ R, G, B float64 }

// RGB returns the colour with the given linear components.
func RGB(r, g, b float64) Color { return Color{r, g, b} }

// Gray returns the colour with all three linear components equal to v.
func Gray(v float64) Color { return Color{v, v, v} }

// FromSRGB returns the colour whose sRGB-encoded components, from 0 to 1, are given.
func FromSRGB(r, g, b float64) Color { return Color{decodeSRGB(r), decodeSRGB(g), decodeSRGB(b)} }

// FromHex returns the sRGB colour written as "#rrggbb" or "#rgb", and whether the text is one.
func FromHex(text string) (Color, bool) {
	digits, marked := strings.CutPrefix(text, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := strconv.ParseUint(digits, 16, 24)
	if err != nil || !marked || len(digits) != 6 {
		return Color{}, false
	}
	return FromSRGB(float64(rgb>>16)/255, float64(rgb>>8&255)/255, float64(rgb&255)/255), true
}

// SRGB returns the sRGB-encoded components, clamped to the range 0 to 1.
func (c Color) SRGB() (r, g, b float64) { return encodeSRGB(c.R), encodeSRGB(c.G), encodeSRGB(c.B) }

// SRGB8 returns the sRGB-encoded components as bytes.
func (c Color) SRGB8() (r, g, b uint8) {
	x, y, z := c.SRGB()
	return uint8(x*255 + 0.5), uint8(y*255 + 0.5), uint8(z*255 + 0.5)
}

// Add returns the sum of the colours.
func (c Color) Add(d Color) Color { return Color{c.R + d.R, c.G + d.G, c.B + d.B} }

// Mul returns c filtered by d.
func (c Color) Mul(d Color) Color { return Color{c.R * d.R, c.G * d.G, c.B * d.B} }

// Scale returns c times s.
func (c Color) Scale(s float64) Color { return Color{c.R * s, c.G * s, c.B * s} }

// Lerp returns c at t = 0 and d at t = 1.
func (c Color) Lerp(d Color, t float64) Color { return c.Scale(1 - t).Add(d.Scale(t)) }

// Luminance returns the brightness of c by the Rec. 709 weights.
func (c Color) Luminance() float64 { return 0.2126*c.R + 0.7152*c.G + 0.0722*c.B }

func decodeSRGB(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func encodeSRGB(v float64) float64 {
	switch {
	case v >= 1:
		return 1
	case v > 0.0031308:
		return 1.055*math.Pow(v, 1/2.4) - 0.055
	case v > 0:
		return 12.92 * v
	}
	return 0
}
