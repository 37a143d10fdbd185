package render

import (
	"context"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/scene"
)

// Save renders a scene into a file, which appears whole or not at all. The name's ending chooses the
// format: .png, .jpg or .gif in sRGB, or .exr or .pfm with linear radiance.
func Save(ctx context.Context, name string, s *scene.Scene, options Options) error {
	format, ok := picture.FormatOf(name)
	if !ok {
		return &input.Error{File: name, Err: fmt.Errorf("the ending is not that of a picture: %s", picture.Endings)}
	}
	if err := output.Check(name); err != nil {
		return err
	}
	options.Transparent = options.Transparent && format.HasAlpha()
	r, err := New(ctx, s, options)
	if err != nil {
		return err
	}
	if format == picture.PNG {
		return output.Write(ctx, name, func(w io.Writer) error { return r.WritePNG(ctx, w) })
	}
	if !format.IsLinear() {
		image, err := r.Image(ctx)
		if err != nil {
			return err
		}
		return output.Write(ctx, name, func(w io.Writer) error { return format.Write(ctx, w, image, options.Transparent) })
	}
	film, err := r.NewFilm(r.Bounds())
	if err != nil {
		return err
	}
	if err := r.Expose(ctx, film, r.options.Samples); err != nil {
		return err
	}
	return output.Write(ctx, name, func(w io.Writer) error {
		if format == picture.PFM {
			return film.WritePFM(w)
		}
		return film.WriteEXR(ctx, w, false)
	})
}

// channel returns one number of each of the film's pixels.
func (f *Film) channel(name string, value func(Pixel) float64) picture.Channel {
	return picture.Channel{Name: name, At: func(x, y int) float32 { return float32(value(f.At(f.region.Min.X+x, f.region.Min.Y+y))) }}
}

func (f *Film) colorChannels() [3]picture.Channel {
	return [3]picture.Channel{
		f.channel("R", func(p Pixel) float64 { return p.Color.R }),
		f.channel("G", func(p Pixel) float64 { return p.Color.G }),
		f.channel("B", func(p Pixel) float64 { return p.Color.B }),
	}
}

// WritePFM writes the film's radiance as a portable float map.
func (f *Film) WritePFM(w io.Writer) error {
	return picture.WritePFM(w, f.region.Dx(), f.region.Dy(), f.colorChannels())
}

// WriteEXR writes the film's radiance as an OpenEXR picture, with alpha if it is transparent. The layers
// are the further channels Z (depth), N.X, N.Y and N.Z (normal), and id (the object's index plus one).
func (f *Film) WriteEXR(ctx context.Context, w io.Writer, layers bool) error {
	colors := f.colorChannels()
	channels := colors[:]
	if f.transparent {
		channels = append(channels, f.channel("A", func(p Pixel) float64 { return p.Alpha }))
	}
	if layers {
		channels = append(channels,
			f.channel("Z", func(p Pixel) float64 { return p.Depth }),
			f.channel("N.X", func(p Pixel) float64 { return p.Normal.X }),
			f.channel("N.Y", func(p Pixel) float64 { return p.Normal.Y }),
			f.channel("N.Z", func(p Pixel) float64 { return p.Normal.Z }),
			f.channel("id", func(p Pixel) float64 { return float64(p.Object + 1) }))
	}
	return picture.WriteEXR(ctx, w, f.region.Dx(), f.region.Dy(), channels)
}
