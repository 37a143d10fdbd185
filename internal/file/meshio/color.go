package meshio

import (
	"fmt"
	"image"
	"reflect"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// RGBA is an sRGB colour and its opacity.
type RGBA [4]uint8

// Unpainted is written for triangles without a material where others have one.
var Unpainted = RGBA{200, 200, 200, 255}

// Channel returns a value from 0 to 1 as a byte.
func Channel(v float64) uint8 {
	if !(v > 0) {
		return 0
	}
	return uint8(min(v, 1)*255 + 0.5)
}

// ColorOf returns the colour of a material, which may be nil.
func ColorOf(m *material.Material) RGBA {
	if m == nil {
		return Unpainted
	}
	r, g, b := m.Color.SRGB8()
	return RGBA{r, g, b, Channel(1 - m.Transparency)}
}

// Colors returns a function that gives the colour of each triangle, or nil if none has a material.
func Colors(mesh *geom.Mesh) func(triangle int) RGBA {
	if len(UsedMaterials(mesh)) == 0 {
		return nil
	}
	var last *material.Material
	color := ColorOf(last)
	return func(i int) RGBA {
		if m := mesh.Materials[i]; m != last {
			last, color = m, ColorOf(m)
		}
		return color
	}
}

// UsedMaterials returns the materials of a mesh in order of first use, without nil.
func UsedMaterials(mesh *geom.Mesh) []*material.Material {
	var used []*material.Material
	seen := map[*material.Material]bool{nil: true}
	for i, m := range mesh.Materials {
		if (i == 0 || m != mesh.Materials[i-1]) && !seen[m] {
			seen[m], used = true, append(used, m)
		}
	}
	return used
}

// Names hands out names that differ from each other, even in a file system that ignores letter case.
type Names map[string]int

// Unique returns name, with a number added if it has been handed out before.
func (n Names) Unique(name string) string {
	key := strings.ToLower(name)
	for unique := name; ; unique = fmt.Sprintf("%s_%d", name, n[key]) {
		if lower := strings.ToLower(unique); n[lower] == 0 {
			n[lower] = 1
			return unique
		}
		n[key]++
	}
}

// Palette makes one material for each colour. The zero value is ready for use.
type Palette struct {
	// Base, if not nil, is the material that the colours tint.
	Base *material.Material

	known map[RGBA]*material.Material
}

// Material returns the material of a colour. Programs that have no use for alpha often write 0, so
// that counts as opaque.
func (p *Palette) Material(c RGBA) *material.Material {
	if c[3] == 0 {
		c[3] = 255
	}
	if p.Base != nil && c == (RGBA{255, 255, 255, 255}) {
		return p.Base
	}
	m := p.known[c]
	if m == nil {
		m = material.New(material.Gray(1))
		if p.Base != nil {
			*m = *p.Base
		}
		m.Color = m.Color.Mul(material.FromSRGB(float64(c[0])/255, float64(c[1])/255, float64(c[2])/255))
		m.Transparency = 1 - (1-m.Transparency)*float64(c[3])/255
		if p.known == nil {
			p.known = map[RGBA]*material.Material{}
		}
		p.known[c] = m
	}
	return m
}

// Blend returns the material of a triangle whose corners have colours: their mean. Where they differ
// it is rounded to 64 levels, so that a scan does not need a material for every triangle.
func (p *Palette) Blend(a, b, c RGBA) *material.Material {
	if a != b || a != c {
		for k := range a {
			level := uint8((int(a[k]) + int(b[k]) + int(c[k])) / 12)
			a[k] = level<<2 | level>>4
		}
	}
	return p.Material(a)
}

// ByVertex returns an [Attributes.Material] for vertex colours, or nil if there are none.
func (p *Palette) ByVertex(colors []RGBA) func([3]uint32) *material.Material {
	if len(colors) == 0 {
		return nil
	}
	return func(t [3]uint32) *material.Material { return p.Blend(colors[t[0]], colors[t[1]], colors[t[2]]) }
}

// Pictures numbers the distinct textures of a model. The zero value is ready for use.
type Pictures struct {
	// All are the textures in order of first use.
	All []image.Image

	known map[image.Image]int
}

// Index returns the position of a texture in All, adding it if it is new.
func (p *Pictures) Index(picture image.Image) int {
	if reflect.ValueOf(picture).Comparable() {
		if i, ok := p.known[picture]; ok {
			return i
		}
		if p.known == nil {
			p.known = map[image.Image]int{}
		}
		p.known[picture] = len(p.All)
	} else if i := slices.IndexFunc(p.All, func(q image.Image) bool { return reflect.DeepEqual(picture, q) }); i >= 0 {
		return i
	}
	p.All = append(p.All, picture)
	return len(p.All) - 1
}
