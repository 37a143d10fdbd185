// Package material describes what solids are made of.
//
// Every representation of a solid refers to a [Material] by pointer, so a material keeps its identity
// through booleans and conversions. A nil pointer means that none was given. Do not change a material
// while something that refers to it is being rendered.
package material

import "image"

// Material is a surface in glTF's metallic-roughness model. Start from [New]: the zero value is
// matte black.
type Material struct {
	// Name identifies the material in files and reports. It may be empty.
	Name string
	// Color is the base colour: the albedo of a matte surface, the tint of a metal or of glass.
	Color Color
	// Metallic is 0 for a dielectric and 1 for a metal.
	Metallic float64
	// Roughness runs from 0, a mirror finish, to 1.
	Roughness float64
	// Specular scales a dielectric's highlights: 0 is perfectly matte, 1 is physical.
	Specular float64
	// Transmission is the share of light that passes into the solid instead of scattering: 1 is glass.
	Transmission float64
	// IOR is the index of refraction. Zero stands for 1.5.
	IOR float64
	// TintDepth, if above 0, makes glass absorb along the way: Color is what is left of white light
	// after this distance. Otherwise Color tints the light once, as it enters.
	TintDepth float64
	// Transparency is the share of light that passes straight through, unbent: one minus alpha.
	Transparency float64
	// Emission is the radiance that the surface gives off.
	Emission Color
	// Texture, if not nil, is an sRGB image that multiplies Color. Texture coordinates (0, 0) are
	// its lower left corner, and it repeats.
	Texture image.Image
	// Pattern blends Color with a second colour throughout the solid.
	Pattern Pattern
}

// New returns a satin dielectric of the given colour.
func New(color Color) *Material {
	return &Material{Color: color, Roughness: 0.4, Specular: 1, IOR: 1.5}
}
