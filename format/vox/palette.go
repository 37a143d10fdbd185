package vox

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/hewn3d/hewn/material"
)

// palette gives each colour index from 1 to 255 its sRGB colour and the properties of its material.
type palette struct {
	colors     [256][3]byte
	properties [256]map[string]string
}

// newPalette returns the colours of a file that has none: a cube of 6 by 6 by 6 without its black,
// then ramps of red, green, blue and grey.
func newPalette() *palette {
	p := &palette{}
	for i := range 215 {
		p.colors[1+i] = [3]byte{byte(255 - i/36*51), byte(255 - i/6%6*51), byte(255 - i%6*51)}
	}
	for i, v := range []byte{0xee, 0xdd, 0xbb, 0xaa, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11} {
		p.colors[216+i], p.colors[226+i], p.colors[236+i], p.colors[246+i] = [3]byte{v, 0, 0}, [3]byte{0, v, 0}, [3]byte{0, 0, v}, [3]byte{v, v, v}
	}
	return p
}

func (p *palette) material(index byte) (*material.Material, error) {
	rgb, properties := p.colors[index], p.properties[index]
	m := material.New(material.FromSRGB(float64(rgb[0])/255, float64(rgb[1])/255, float64(rgb[2])/255))
	m.Name = fmt.Sprintf("palette %d", index)
	var fault error
	// number returns the first of the properties that is set, up to a limit.
	number := func(fallback, limit float64, keys ...string) float64 {
		for _, key := range keys {
			if text, ok := properties[key]; ok {
				v, err := strconv.ParseFloat(text, 64)
				if err != nil || math.IsNaN(v) {
					fault = fmt.Errorf("the property %s of material %d is not a number", key, index)
				}
				return min(max(v, 0), limit)
			}
		}
		return fallback
	}
	switch kind := properties["_type"]; kind {
	case "_metal", "_glass", "_blend":
		m.Roughness = number(0.1, 1, "_rough")
		if kind != "_glass" {
			m.Metallic = number(0, 1, "_metal", "_weight")
		}
		if kind != "_metal" {
			m.Transmission, m.IOR = number(0, 1, "_trans", "_alpha", "_weight"), 1+number(0.5, 2, "_ior")
		}
	case "_emit":
		m.Emission = m.Color.Scale(number(0, 1, "_emit", "_weight") * math.Exp2(number(0, 4, "_flux")))
	default:
		m.Roughness, m.Specular = 1, 0
	}
	return m, fault
}

// propertiesOf returns the keys and values that describe m, or nil if its colour says it all.
func propertiesOf(m *material.Material) []string {
	text := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 32) }
	brightest := func(c material.Color) float64 { return max(c.R, c.G, c.B) }
	switch {
	case m == nil:
	case brightest(m.Emission) > 0:
		const darkest = 1e-3 // black glows as this grey would
		strength := brightest(m.Emission) / max(brightest(m.Color), darkest)
		flux := min(max(math.Ceil(math.Log2(strength)), 0), 4)
		return []string{"_type", "_emit", "_emit", text(min(strength/math.Exp2(flux), 1)), "_flux", text(flux)}
	case m.Transmission > 0 || m.Transparency > 0:
		clear := text(max(m.Transmission, m.Transparency))
		return []string{"_type", "_glass", "_trans", clear, "_alpha", clear, "_rough", text(m.Roughness), "_ior", text(cmp.Or(m.IOR, 1.5) - 1)}
	case m.Metallic > 0:
		return []string{"_type", "_metal", "_metal", text(m.Metallic), "_rough", text(m.Roughness)}
	}
	return nil
}

func colorOf(m *material.Material) (rgb [3]byte) {
	if m == nil {
		return [3]byte{200, 200, 200}
	}
	rgb[0], rgb[1], rgb[2] = m.Color.SRGB8()
	return rgb
}

// choosePalette returns at most 255 materials, and for every material the colour index of the nearest.
// It picks the one farthest from those it has, again and again.
func choosePalette(all []*material.Material) (chosen []*material.Material, indices map[*material.Material]byte) {
	indices = make(map[*material.Material]byte, len(all))
	if len(all) <= 255 {
		for i, m := range all {
			indices[m] = byte(i + 1)
		}
		return all, indices
	}
	colors, distances := make([][3]byte, len(all)), make([]int, len(all))
	for i, m := range all {
		colors[i], distances[i] = colorOf(m), math.MaxInt
	}
	for next := 0; len(chosen) < 255 && distances[next] > 0; {
		chosen = append(chosen, all[next])
		newest := colors[next]
		for i, c := range colors {
			r, g, b := int(c[0])-int(newest[0]), int(c[1])-int(newest[1]), int(c[2])-int(newest[2])
			if d := r*r + g*g + b*b; d < distances[i] {
				distances[i], indices[all[i]] = d, byte(len(chosen))
			}
			if i == 0 || distances[i] > distances[next] {
				next = i
			}
		}
	}
	return chosen, indices
}
