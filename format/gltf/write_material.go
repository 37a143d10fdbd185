package gltf

import (
	"bytes"
	"image/png"
	"slices"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/material"
)

// addMaterial adds a material, or a plain one for nil, since glTF's own default is rough metal.
func (w *writer) addMaterial(m *material.Material, hasUVs bool) int {
	if m == nil {
		m = new(meshio.Palette).Material(meshio.Unpainted)
	}
	s := surface{Name: m.Name}
	s.PBR.Color = &[4]float64{unit(m.Color.R), unit(m.Color.G), unit(m.Color.B), unit(1 - m.Transparency)}
	s.PBR.Metallic, s.PBR.Roughness = new(unit(m.Metallic)), new(unit(m.Roughness))
	if m.Texture != nil && hasUVs {
		s.PBR.Texture = &textureUse{Index: w.pictures.Index(m.Texture)}
	}
	if m.Transparency > 0 {
		s.AlphaMode = "BLEND"
	}
	more := &s.Extensions
	strength := max(1, m.Emission.R, m.Emission.G, m.Emission.B)
	s.Emissive = [3]float64{unit(m.Emission.R / strength), unit(m.Emission.G / strength), unit(m.Emission.B / strength)}
	if w.usesIf(strength > 1, "KHR_materials_emissive_strength") {
		more.Emissive.Strength = &strength
	}
	if w.usesIf(m.Specular < 1, "KHR_materials_specular") {
		more.Specular.Factor = new(unit(m.Specular))
	}
	if w.usesIf(m.IOR >= 1 && m.IOR != 1.5, "KHR_materials_ior") {
		more.IOR.Value = m.IOR
	}
	// Without a volume, glTF's glass is a thin wall.
	if w.usesIf(m.Transmission > 0, "KHR_materials_transmission", "KHR_materials_volume") {
		more.Transmission.Factor, more.Volume.Thickness = unit(m.Transmission), 1
		if m.TintDepth > 0 {
			more.Volume.Distance, more.Volume.Color = m.TintDepth, new([3]float64(s.PBR.Color[:3]))
			copy(s.PBR.Color[:], []float64{1, 1, 1})
		}
	}
	w.Materials = append(w.Materials, s)
	return len(w.Materials) - 1
}

// usesIf lists the extensions as used if they are needed, and returns needed.
func (w *writer) usesIf(needed bool, extensions ...string) bool {
	for _, name := range extensions {
		if needed && !slices.Contains(w.ExtensionsUsed, name) {
			w.ExtensionsUsed = append(w.ExtensionsUsed, name)
		}
	}
	return needed
}

func (w *writer) addPictures() error {
	for i, picture := range w.pictures.All {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, picture); err != nil {
			return err
		}
		w.Images = append(w.Images, imageEntry{BufferView: w.addView(encoded.Bytes(), 0), MimeType: "image/png"})
		w.Textures = append(w.Textures, textureEntry{Source: new(i)})
	}
	return nil
}
