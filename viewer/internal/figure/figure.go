// Package figure describes what a window shows, as plain data. Whatever it holds by pointer never
// changes once made, so a painter may keep a copy on the graphics card.
//
// Coordinates are 32-bit and close to their own origin; a 64-bit transform places them. That keeps
// models crisp however far from the world's origin they lie.
package figure

import (
	"image"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// Frame is one picture in the window.
type Frame struct {
	// Size is that of the model's picture, in pixels. It lies at the left of Window, and sprites cover the rest.
	Size, Window image.Point
	// Scale is the number of pixels in a point of type.
	Scale float64
	// Revision changes whenever anything other than Sprites does.
	Revision int

	Camera scene.Camera
	// Depths are the distances in front of the eye between which things are drawn.
	Depths geom.Interval
	// Sky holds the backdrop's colours at the top and the bottom.
	Sky     [2]material.Color
	Grid    *Grid
	Section *geom.Plane
	Drawing
	// Traced, if not nil, fills the picture in place of the backdrop, the grid and all but XRay lines.
	Traced  *image.NRGBA
	Sprites []Sprite
}

// Drawing is a set of things in space.
type Drawing struct {
	Parts   []Part
	Strokes []Stroke
	Blocks  []Placed[Blocks]
	Clouds  []Placed[Cloud]
}

// Placed is something with the transform that takes it to the world.
type Placed[T any] struct {
	Shape *T
	Place geom.Transform
}

// Surface is triangles, none without a material.
type Surface struct {
	geom.Buffers
	Bounds geom.Box
	// Origin is where the vertices' origin lies in the solid's own frame, and Span is the solid's
	// size there. Patterns need both.
	Origin geom.Vec3
	Span   float64
	// Cap is the material of a section through the solid, or nil if the surface encloses none.
	Cap *material.Material
}

// Part is a surface in its place.
type Part struct {
	Placed[Surface]
	// Object is the number of the object that it belongs to.
	Object int
	// Glass, if not nil, stands in for the surface's transparent triangles.
	Glass *Sorted
}

// Sorted is triangles in the order in which to blend them.
type Sorted struct {
	Surface *Surface // for its vertices
	Indices []uint32
	Ranges  []geom.IndexRange
}

// IsClear reports whether what lies behind a material shows through it.
func IsClear(m *material.Material) bool { return Opacity(m) < 1 }

// Opacity returns how much of what lies behind it a material hides, when seen head on.
func Opacity(m *material.Material) float64 {
	return max(0, 1-m.Transparency) * (1 - 0.84*max(0, min(1, m.Transmission*(1-m.Metallic))))
}

// Ink is an sRGB colour and its opacity, each from 0 to 1.
type Ink [4]float32

// Hex returns the opaque ink 0xrrggbb.
func Hex(rgb uint32) Ink {
	return Ink{float32(rgb>>16) / 255, float32(rgb>>8&255) / 255, float32(rgb&255) / 255, 1}
}

// InkOf returns the opaque ink of a colour.
func InkOf(c material.Color) Ink {
	r, g, b := c.SRGB()
	return Ink{float32(r), float32(g), float32(b), 1}
}

// Faded returns the ink with another opacity.
func (i Ink) Faded(opacity float32) Ink { return Ink{i[0], i[1], i[2], opacity} }

// Color returns the ink's linear colour.
func (i Ink) Color() material.Color {
	return material.FromSRGB(float64(i[0]), float64(i[1]), float64(i[2]))
}

// Dot is a point with a colour.
type Dot struct {
	At  [3]float32
	Ink Ink
}

// Lines is segments, each between two dots in turn.
type Lines struct{ Ends []Dot }

// Add appends a segment.
func (l *Lines) Add(a, b geom.Vec3, ink Ink) {
	l.Ends = append(l.Ends, Dot{a.Array32(), ink}, Dot{b.Array32(), ink})
}

// AddBox appends the twelve edges of a box under a transform.
func (l *Lines) AddBox(box geom.Box, place geom.Transform, ink Ink) {
	for corner := range 8 {
		for axis := range 3 {
			if corner>>axis&1 == 0 {
				l.Add(place.Point(box.Corner(corner)), place.Point(box.Corner(corner|1<<axis)), ink)
			}
		}
	}
}

// Stroke is lines in their place.
type Stroke struct {
	Placed[Lines]
	Width float64 // in points
	// XRay lines show through everything, and the section does not cut them.
	XRay bool
}

// Block is an outlined box.
type Block struct {
	Min, Max [3]float32
	Ink      Ink
}

// Blocks is boxes that do not overlap.
type Blocks struct{ All []Block }

// Splat is a disc, or a ball if its normal is zero.
type Splat struct {
	At     [3]float32
	Radius float32
	Normal [3]float32
	Ink    Ink
}

// Cloud is the splats of a point cloud.
type Cloud struct{ Splats []Splat }

// Grid is the ruled ground under a model. Its lines lie at the multiples of Step.
type Grid struct {
	Center       geom.Vec3
	Radius, Step float64
}

// Sprite is a picture laid over the rest, with its top left corner at a pixel.
type Sprite struct {
	Image *image.RGBA
	At    image.Point
}
