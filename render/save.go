package render

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io"
	"time"

	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scene"
)

// Save renders a scene into a file, which appears whole or not at all. The name's ending chooses the
// format: .png, .jpg or .gif in sRGB, or .exr or .pfm with linear radiance. [Renderer.Save] can also
// keep to a time budget and to a checkpoint.
func Save(ctx context.Context, name string, s *scene.Scene, options Options) error {
	format, err := SaveOptions{}.format(name)
	if err != nil {
		return err
	}
	options.Transparent = options.Transparent && format.HasAlpha()
	r, err := New(ctx, s, options)
	if err != nil {
		return err
	}
	return r.Save(ctx, name, SaveOptions{})
}

// SaveOptions adjusts [Renderer.Save] and [Animation.Save].
type SaveOptions struct {
	// Budget, if above 0, stops the sampling of a picture after this long, and keeps what there is. Every
	// pixel gets its first samples however short it is. Set [Options.Samples] high to use all the time.
	Budget time.Duration
	// Checkpoint, if not empty, names a file that keeps the progress: every minute, when Budget runs out
	// and when the context ends. The next Save goes on from there, to the same bytes as an unbroken one,
	// and removes the file once the picture is finished and written.
	Checkpoint string
	// Fingerprint stands for the scene, as a hash of its files would. A checkpoint that was made with
	// another, or with another size, mode, seed, time or sampling, is refused.
	Fingerprint string

	// Denoise smooths the noise of an .exr or .pfm file too.
	Denoise bool
	// Layers adds to an .exr file the channels that [Film.WriteEXR] lists.
	Layers bool

	// Film, if not nil, is saved as it is, and nothing is traced.
	Film *Film
	// Writer, if not nil, receives the content in place of a file. The name only chooses the format.
	Writer io.Writer
}

// format returns the format of the named file, unless it could not be written with these options.
func (o SaveOptions) format(name string) (picture.Format, error) {
	format, err := picture.Choose(name)
	switch {
	case err != nil:
		return format, err
	case o.Layers && format != picture.EXR:
		return format, &input.Error{File: name, Err: errors.New("only an .exr file has layers")}
	case o.Budget < 0:
		return format, errors.New("the time budget cannot be negative")
	case o.Writer != nil:
		return format, nil
	}
	return format, output.Check(name)
}

// progressive tells whether the picture has to be even at whatever time its sampling stops.
func (o SaveOptions) progressive() bool { return o.Budget > 0 || o.Checkpoint != "" }

func (o SaveOptions) write(ctx context.Context, name string, write func(io.Writer) error) error {
	defer stats.Time(ctx, "write")()
	if o.Writer != nil {
		return write(o.Writer)
	}
	return output.Write(ctx, name, write)
}

// Save renders the whole picture into a file, as the function [Save] does.
func (r *Renderer) Save(ctx context.Context, name string, options SaveOptions) error {
	format, err := options.format(name)
	if err != nil {
		return err
	}
	if r.options.Transparent && !format.HasAlpha() {
		return &input.Error{File: name, Err: errors.New("this format cannot be transparent")}
	}
	if format.IsLinear() || options.progressive() {
		options.Film, err = r.film(ctx, options, !format.IsLinear())
		if err != nil {
			return err
		}
	}
	write, err := r.encoder(ctx, format, options)
	if err != nil {
		return err
	}
	if err := options.write(ctx, name, write); err != nil {
		return err
	}
	return options.removeCheckpoint()
}

// trace runs work as a stage, and reports the rays that it took.
func trace[T any](ctx context.Context, r *Renderer, work func() (T, error)) (T, error) {
	before := r.Rays()
	result, err := stats.Stage(ctx, "trace", work)
	stats.Add(ctx, "rays", r.Rays()-before)
	stats.Set(ctx, "kernel", r.Kernel())
	return result, err
}

// film returns the options' film, or else exposes one, which may be for an eight-bit picture only.
func (r *Renderer) film(ctx context.Context, options SaveOptions, eightBit bool) (*Film, error) {
	if options.Film != nil {
		return options.Film, nil
	}
	film, err := trace(ctx, r, func() (*Film, error) {
		film, err := r.NewFilm(r.Bounds())
		if err != nil {
			return nil, err
		}
		film.sparing = eightBit
		if options.progressive() {
			return film, r.exposeProgressively(ctx, film, options)
		}
		return film, r.Expose(ctx, film, r.options.Samples)
	})
	if err == nil {
		stats.Set(ctx, "samples", film.Samples())
	}
	return film, err
}

// still returns the picture in sRGB. It goes by way of a film only if the options need one.
func (r *Renderer) still(ctx context.Context, options SaveOptions) (*image.NRGBA, error) {
	if options.Film == nil && !options.progressive() {
		return trace(ctx, r, func() (*image.NRGBA, error) { return r.Image(ctx) })
	}
	film, err := r.film(ctx, options, true)
	if err != nil {
		return nil, err
	}
	defer stats.Time(ctx, "trace")()
	return r.Develop(ctx, film)
}

// encoder finishes the picture, and returns the function that writes it. A linear format needs a film.
func (r *Renderer) encoder(ctx context.Context, format picture.Format, options SaveOptions) (write func(io.Writer) error, err error) {
	film := options.Film
	if format.IsLinear() && options.Denoise {
		film, err = stats.Stage(ctx, "trace", func() (*Film, error) { return r.Denoise(ctx, film) })
	}
	switch {
	case format == picture.PFM:
		return film.WritePFM, err
	case format == picture.EXR:
		return func(w io.Writer) error { return film.WriteEXR(ctx, w, options.Layers) }, err
	case format == picture.PNG && film == nil:
		return trace(ctx, r, func() (func(io.Writer) error, error) {
			var file bytes.Buffer
			return func(w io.Writer) error {
				_, err := file.WriteTo(w)
				return err
			}, r.WritePNG(ctx, &file)
		})
	}
	still, err := r.still(ctx, options)
	return func(w io.Writer) error { return format.Write(ctx, w, still, r.options.Transparent) }, err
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
