package gltf

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

const noMaterial = math.MinInt

// look is a material, which is the palette's Base, and how a primitive is to use it.
type look struct {
	palette  meshio.Palette
	blends   bool
	texCoord int
	uvMap    geom.Transform
}

func (r *reader) look(index int) (*look, error) {
	return remember(r.looks, index, func() (*look, error) {
		l := &look{uvMap: geom.Identity()}
		if index == noMaterial {
			return l, nil
		}
		source, err := entry(r.Materials, index, "material")
		if err != nil {
			return nil, err
		}
		if err := r.convert(l, *source); err != nil {
			return nil, fmt.Errorf("material %d: %w", index, err)
		}
		return l, nil
	})
}

func unit(x float64) float64 { return max(0, min(x, 1)) }

func unitColor(c []float64) material.Color { return material.RGB(unit(c[0]), unit(c[1]), unit(c[2])) }

func (r *reader) convert(l *look, s surface) error {
	pbr, more := s.PBR, s.Extensions
	if glossy := more.Glossy; glossy != nil {
		pbr.Color, pbr.Texture, pbr.FactorsTexture = glossy.Color, glossy.Texture, nil
		pbr.Metallic, pbr.Roughness = new(0.0), new(1-or(glossy.Glossiness, 1))
		if glossy.Map != nil {
			*pbr.Roughness = max(*pbr.Roughness, 0.4)
		}
	}
	factors, err := r.mean(pbr.FactorsTexture, false)
	if err != nil {
		return err
	}
	glow, err := r.mean(s.EmissiveTexture, true)
	if err != nil {
		return err
	}
	base := or(pbr.Color, [4]float64{1, 1, 1, 1})
	m := &material.Material{
		Name: s.Name, Color: unitColor(base[:]), IOR: 1.5,
		Metallic: unit(or(pbr.Metallic, 1)) * factors[2], Roughness: unit(or(pbr.Roughness, 1)) * factors[1],
		Specular: unit(or(more.Specular.Factor, 1)), Transmission: unit(more.Transmission.Factor),
		Emission: unitColor(s.Emissive[:]).Mul(unitColor(glow[:])).Scale(max(0, or(more.Emissive.Strength, 1))),
	}
	if more.IOR.Value >= 1 {
		m.IOR = more.IOR.Value
	}
	if v := more.Volume; m.Transmission > 0 && v.Distance > 0 && v.Color != nil {
		m.Color, m.TintDepth = m.Color.Mul(unitColor(v.Color[:])), v.Distance
	}
	if more.Unlit != nil {
		m.Metallic, m.Roughness, m.Specular = 0, 1, 0
	}
	l.blends = s.AlphaMode == "BLEND"
	if l.blends {
		m.Transparency = 1 - unit(base[3])
	}
	l.palette.Base = m
	if pbr.Texture != nil {
		move := pbr.Texture.Extensions.Transform
		scale := or(move.Scale, [2]float64{1, 1})
		l.texCoord = or(move.TexCoord, pbr.Texture.TexCoord)
		l.uvMap = geom.Scale(geom.V(scale[0], scale[1], 1)).
			Then(geom.Rotate(geom.V(0, 0, -1), move.Rotation*180/math.Pi)).
			Then(geom.Translate(geom.V(move.Offset[0], move.Offset[1], 0)))
		m.Texture, err = r.texture(pbr.Texture)
	}
	return err
}

// mapUV also moves the origin from the image's top to its bottom.
func (l *look) mapUV(u, v float64) geom.Vec2 {
	if p := l.uvMap.Point(geom.V(u, v, 0)); p.IsFinite() {
		return geom.V2(p.X, 1-p.Y)
	}
	return geom.Vec2{}
}

func (l *look) vertexColor(colors *array, i int) meshio.RGBA {
	c := meshio.RGBA{3: 255}
	c[0], c[1], c[2] = material.RGB(colors.at(i, 0), colors.at(i, 1), colors.at(i, 2)).SRGB8()
	if l.blends && colors.width > 3 {
		c[3] = max(1, meshio.Channel(colors.at(i, 3)))
	}
	return c
}

// source returns the index of a texture's image, or -1.
func (r *reader) source(use *textureUse) (int, error) {
	if use == nil {
		return -1, nil
	}
	t, err := entry(r.Textures, use.Index, "texture")
	if err != nil {
		return -1, err
	}
	index := cmp.Or(t.Source, t.Extensions.WebP.Source, t.Extensions.KTX2.Source)
	if index == nil {
		r.file.Warnf(0, 0, "a texture is left out: it has no image of a kind that Hewn reads")
	}
	return or(index, -1), nil
}

// texture returns a texture's image. One that is missing or damaged gives a warning, and nil.
func (r *reader) texture(use *textureUse) (image.Image, error) {
	index, err := r.source(use)
	if index == -1 {
		return nil, err
	}
	return remember(r.images, index, func() (image.Image, error) { return r.image(index) })
}

func (r *reader) image(index int) (image.Image, error) {
	source, err := entry(r.Images, index, "image")
	if err != nil {
		return nil, err
	}
	var file *input.File
	if source.BufferView != nil {
		var data []byte
		data, _, err = r.view(*source.BufferView)
		file = r.file.Part(fmt.Sprint("image ", index), data)
	} else {
		file, err = r.resource(source.URI)
	}
	var picture image.Image
	if err == nil {
		picture, err = texture.Decode(file)
	}
	if err != nil && !input.IsFatal(err) {
		r.file.Warnf(0, 0, "a texture is left out: %w", err)
		return nil, nil
	}
	return picture, err
}

type meanKey struct {
	image  int
	isSRGB bool
}

// mean returns the mean of each channel of a texture over a grid of samples, or ones if there is none.
func (r *reader) mean(use *textureUse, isSRGB bool) ([3]float64, error) {
	const samples = 32
	ones := [3]float64{1, 1, 1}
	index, err := r.source(use)
	if index == -1 {
		return ones, err
	}
	return remember(r.means, meanKey{index, isSRGB}, func() ([3]float64, error) {
		picture, err := r.image(index)
		if picture == nil {
			return ones, err
		}
		var sum material.Color
		box := picture.Bounds()
		for i := range samples * samples {
			at := picture.At(box.Min.X+i%samples*box.Dx()/samples, box.Min.Y+i/samples*box.Dy()/samples)
			pixel, _ := color.NRGBAModel.Convert(at).(color.NRGBA)
			c := material.RGB(float64(pixel.R)/255, float64(pixel.G)/255, float64(pixel.B)/255)
			if isSRGB {
				c = material.FromSRGB(c.R, c.G, c.B)
			}
			sum = sum.Add(c.Scale(1.0 / (samples * samples)))
		}
		return [3]float64{sum.R, sum.G, sum.B}, nil
	})
}
