package main

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(command{name: "render", summary: "Make a picture of a scene or a model.", rank: 10,
		create: func() runner { return &renderCommand{} }})
}

type renderCommand struct {
	Input  string `arg:"" help:"A scene, model, mesh or voxel file, or - for standard input."`
	Output string `short:"o" placeholder:"PICTURE" help:"A .png, .jpg, .gif, .exr or .pfm file, or - for a PNG on standard output (default: the input's name with .png, here)."`

	Picture   pictureFlags   `embed:"" group:"Picture:"`
	Camera    cameraFlags    `embed:"" group:"Camera:"`
	Look      lookFlags      `embed:"" group:"Look:"`
	Animation animationFlags `embed:"" group:"Animation:"`

	Budget     time.Duration `name:"time" placeholder:"DURATION" group:"Long renders:" help:"Stop sampling after this long, such as 30s or 5m."`
	Checkpoint string        `placeholder:"FILE" group:"Long renders:" help:"Keep the progress in this file, and take it up from there if it exists."`

	Shared sharedFlags `embed:"" group:"Many machines:"`

	format  picture.Format
	mosaic  *mosaic               // if not nil, the picture in hand as others have traced it
	sources []string              // the files that the scene came from
	report  func(done, total int) // the progress of the picture in hand
}

// Help is the text of --help.
func (*renderCommand) Help() string {
	return `A model without lights of its own is framed and lit in a studio.

Examples:

  hewn render part.stl
  hewn render part.stl --view front --outline --transparent
  hewn render part.stl --section y -o cut.png
  hewn render part.stl --material brass --mode path
  hewn render part.stl --turntable -o spin.gif
  hewn render scene.yaml --mode path --time 5m -o hero.exr`
}

func (c *renderCommand) run(j *job) error {
	options, err := c.prepare(j)
	if err != nil {
		return err
	}
	if c.Shared.wanted() {
		j.ctx = input.WithSnapshot(j.ctx, &input.Snapshot{})
	}
	if c.Animation.wanted() {
		return c.animate(j, options)
	}
	stills, err := c.stills(j, &options)
	if err != nil {
		return err
	}
	if c.Shared.wanted() {
		return c.share(j, stills, options)
	}
	c.report = j.progress("rendering")
	r, err := c.build(j, stills[0].scene, options)
	if err == nil {
		err = c.shoot(j, r, c.Output)
	}
	if err == nil {
		j.noteWritten(c.Output)
	}
	return err
}

// noteWritten tells someone at a terminal where the result is.
func (j *job) noteWritten(name string) {
	if name != "-" && j.onTerminal() {
		j.endProgress()
		j.notef("wrote %s", name)
	}
}

// prepare checks the command line, and returns the options that do not depend on the scene.
func (c *renderCommand) prepare(j *job) (options render.Options, err error) {
	if c.Output == "" {
		if c.Input == "-" {
			return options, usagef("name the picture with -o, since the input has no name")
		}
		name := strings.TrimSuffix(filepath.Base(c.Input), ".gz")
		c.Output = strings.TrimSuffix(name, filepath.Ext(name)) + ".png"
		if c.Animation.Turntable {
			c.Output = strings.TrimSuffix(c.Output, ".png") + ".gif"
		}
	}
	if c.format, err = pictureFormat(c.Output); err != nil {
		return options, err
	}
	if options, err = c.options(); err != nil {
		return options, err
	}
	if err := c.checkShared(); err != nil {
		return options, err
	}
	return options, j.checkOutput(c.Output)
}

// options returns what the flags ask of the renderer.
func (c *renderCommand) options() (options render.Options, err error) {
	options.Time, options.Shutter = c.Animation.At, c.Animation.Shutter
	options.Progress = func(done, total int) { c.report(done, total) }
	if err := errors.Join(c.Picture.apply(&options), c.Look.apply(&options), c.Camera.check(), c.Animation.check()); err != nil {
		return options, usageError{err}
	}
	switch {
	case options.Transparent && !c.format.HasAlpha():
		return options, usagef("%s cannot be transparent; write a .png", c.Output)
	case c.Picture.Layers && c.format != picture.EXR:
		return options, usagef("--layers needs an .exr file")
	case c.Budget < 0:
		return options, usagef("--time cannot be negative")
	case c.Checkpoint != "" && (c.Input == "-" || c.Checkpoint == "-" || c.Animation.wanted()):
		return options, usagef("--checkpoint is a file, for a single picture of a file")
	case c.Budget > 0 && options.Samples == 0:
		options.Samples, options.Noise = 1<<14, cmp.Or(options.Noise, 0.001)
	}
	if err := options.Validate(); err != nil {
		return options, usageError{err}
	}
	return options, nil
}

func pictureFormat(name string) (picture.Format, error) {
	format, ok := picture.FormatOf(name)
	if !ok && name != "-" {
		return format, usagef("%s: a picture's name must end in %s", name, picture.Endings)
	}
	return format, nil
}

// open reads the input, with further assignments for a .scad model, and stages it as the flags ask.
func (c *renderCommand) open(j *job, defines ...string) (s *scene.Scene, err error) {
	options := j.openOptions()
	options.Defines = append(defines, options.Defines...)
	options.Depend = func(path string) { c.sources = append(c.sources, path) }
	err = j.stage("load", func() error {
		if s, err = hewn.Open(j.ctx, c.Input, options); err != nil {
			return err
		}
		if len(s.Objects) == 0 && len(defines) == 0 {
			j.warn(inFile(c.Input, errors.New("there is nothing in it to draw")))
		}
		if err := c.Camera.apply(s); err != nil {
			return usageError{err}
		}
		return c.Look.stage(j.ctx, s)
	})
	return s, err
}

// build makes a renderer, as the stage "build".
func (c *renderCommand) build(j *job, s *scene.Scene, options render.Options) (r *render.Renderer, err error) {
	err = j.stage("build", func() error {
		r, err = render.New(j.ctx, s, options)
		return inFile(c.Input, err)
	})
	return r, err
}

// shoot renders one picture and writes it.
func (c *renderCommand) shoot(j *job, r *render.Renderer, name string) (err error) {
	var film *render.Film
	if c.format.IsLinear() {
		if film, err = c.expose(j, r); err != nil {
			return err
		}
		finished := film
		if c.Picture.Denoise != nil && *c.Picture.Denoise {
			err = j.stage("trace", func() error { finished, err = r.Denoise(j.ctx, film); return err })
		}
		if err == nil {
			err = j.write(name, func(w io.Writer) error {
				if c.format == picture.PFM {
					return finished.WritePFM(w)
				}
				return finished.WriteEXR(j.ctx, w, c.Picture.Layers)
			})
		}
	} else if c.format == picture.PNG && c.mosaic == nil && c.Budget == 0 && c.Checkpoint == "" {
		var file bytes.Buffer
		if err = j.stage("trace", func() error { return r.WritePNG(j.ctx, &file) }); err == nil {
			j.countRays(r.Rays(), r.Kernel())
			err = j.write(name, func(w io.Writer) error { _, err := file.WriteTo(w); return err })
		}
	} else {
		var frame *image.NRGBA
		if frame, film, err = c.image(j, r); err == nil {
			err = j.write(name, func(w io.Writer) error { return c.format.Write(j.ctx, w, frame, r.Options().Transparent) })
		}
	}
	if err != nil {
		return err
	}
	return c.dropCheckpoint(film)
}

// image renders an eight-bit picture, and returns the film too if the flags called for one.
func (c *renderCommand) image(j *job, r *render.Renderer) (frame *image.NRGBA, film *render.Film, err error) {
	if c.mosaic != nil {
		err = j.stage("trace", func() error { frame, err = c.mosaic.image(j.ctx, r); return err })
		return frame, nil, err
	}
	if c.Budget > 0 || c.Checkpoint != "" {
		if film, err = c.expose(j, r); err != nil {
			return nil, nil, err
		}
		err = j.stage("trace", func() error { frame, err = r.Develop(j.ctx, film); return err })
		return frame, film, err
	}
	err = j.stage("trace", func() error { frame, err = r.Image(j.ctx); return err })
	j.countRays(r.Rays(), r.Kernel())
	return frame, nil, err
}

// countRays adds to the rays that are reported.
func (j *job) countRays(rays int64, kernel string) {
	if i := j.find("rays"); i >= 0 {
		earlier, _ := j.fields[i].value.(int64)
		rays += earlier
	}
	j.detail("rays", rays)
	j.detail("kernel", kernel)
}

// picture draws a scene into the named file, for commands that illustrate their results.
func (j *job) picture(name string, s *scene.Scene) (err error) {
	c := &renderCommand{Input: name, report: j.progress("drawing")}
	if c.format, err = pictureFormat(name); err != nil {
		return err
	}
	r, err := c.build(j, s, render.Options{Picture: scene.Picture{Mode: scene.Direct, Samples: min(s.Picture.Samples, 16)}, Progress: c.report})
	if err != nil {
		return err
	}
	return c.shoot(j, r, name)
}
