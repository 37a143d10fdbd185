package scenefile

import (
	"image"
	"maps"
	"slices"

	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/material"
)

var (
	materialForm = form{"a material", []key{
		optional("color", aColor, "The albedo of a matte surface, or the tint of a metal or of glass."),
		optional("base", aText, "A stock or earlier material whose settings are the defaults."),
		optional("metallic", aShare, "1 for a metal; 0 by default."),
		optional("roughness", aShare, "0 is a mirror finish; 0.4 by default, or 0 with transmission."),
		optional("specular", aShare, "The strength of a non-metal's highlights; 0 is matte, and 1 the default."),
		optional("transmission", aShare, "1 for glass; 0 by default."),
		optional("ior", aRange(1, 10), "The index of refraction; 1.5 by default."),
		optional("tint_depth", aLength, "The distance through glass after which white light has become its colour."),
		optional("opacity", aShare, "Below 1, light passes straight through."),
		optional("emission", aColor, "The radiance that the surface gives off."),
		optional("texture", aText, "An image file that multiplies the colour, on meshes with texture coordinates."),
		optional("pattern", patternForm.schema(), "A solid texture that carries through cut faces."),
	}}
	patternKinds = []string{string(material.Checker), string(material.Granite), string(material.Marble), string(material.Wood)}
	patternForm  = form{"a pattern", []key{
		optional("kind", aWord(patternKinds), "The figure."),
		optional("color", aColor, "The colour of the rings, veins, grains or odd squares."),
		optional("size", aLength, "The length of one feature; by default it suits the object."),
	}}
)

// textures holds the pictures that have been read, by name.
type textures map[string]image.Image

func (d *decoder) defineMaterials(n *node) {
	names, values := d.named(n, "a mapping from names to materials")
	for _, name := range names {
		if m := d.newMaterial(values[name]); m != nil {
			m.Name, d.materials[name] = name, m
		}
	}
}

// material reads a material's name, or a material written in place.
func (d *decoder) material(n *node) *material.Material {
	if n == nil || n.kind == mappingNode {
		return d.newMaterial(n)
	}
	name := d.text(n)
	if d.materials[name] == nil {
		stock := material.Named(name)
		if stock == nil {
			known := append(slices.Sorted(maps.Keys(d.materials)), material.Names()...)
			d.fail(n, "unknown material %s; %s", input.Quote(name), suggest.Hint(name, known))
			return nil
		}
		d.materials[name] = stock
	}
	return d.materials[name]
}

func (d *decoder) newMaterial(n *node) *material.Material {
	if !d.fields(n, &materialForm) {
		return nil
	}
	m := material.New(material.Gray(0.8))
	if base := n.get("base"); d.is(base, textNode, "a material's name") && d.material(base) != nil {
		*m = *d.material(base)
		m.Name = ""
	} else if d.between(n.get("transmission"), 0, 0, 1) > 0 {
		m.Color, m.Roughness = material.Gray(1), 0
	}
	share := func(name string, value *float64) { *value = d.between(n.get(name), *value, 0, 1) }
	share("metallic", &m.Metallic)
	share("roughness", &m.Roughness)
	share("specular", &m.Specular)
	share("transmission", &m.Transmission)
	m.Transparency = 1 - d.between(n.get("opacity"), 1-m.Transparency, 0, 1)
	m.IOR, m.TintDepth = d.between(n.get("ior"), m.IOR, 1, 10), d.length(n.get("tint_depth"), m.TintDepth)
	if name := n.get("texture"); name != nil {
		m.Color, m.Texture = material.Gray(1), d.texture(name)
	}
	m.Color, m.Emission = d.color(n.get("color"), m.Color), d.color(n.get("emission"), m.Emission)
	if pattern := n.get("pattern"); d.fields(pattern, &patternForm) {
		if kind := pattern.get("kind"); kind != nil {
			m.Pattern.Kind = material.PatternKind(d.word(kind, "pattern", patternKinds))
		} else if m.Pattern.Kind == "" {
			d.fail(pattern, `a pattern needs "kind"`)
		}
		m.Pattern.Color, m.Pattern.Size = d.color(pattern.get("color"), m.Pattern.Color), d.length(pattern.get("size"), m.Pattern.Size)
	}
	return m
}

func (d *decoder) texture(n *node) image.Image {
	if d.is(n, textNode, "a file's name") && d.textures[n.text] == nil {
		file, err := d.file.Open(n.text)
		if err == nil {
			d.textures[n.text], err = texture.Decode(file)
		}
		if err != nil {
			d.failIn(n, err)
		}
	}
	return d.textures[n.text]
}
