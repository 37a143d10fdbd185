package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

type renderCommand struct {
	Inputs []string `arg:"" name:"input" sep:"none" help:"Scenes, models, meshes or voxel files, or - for standard input."`
	Output string   `short:"o" placeholder:"PICTURE" help:"A .png, .jpg, .gif, .exr or .pfm file, a folder, or - for a PNG on standard output (default: the input's name with .png, here)."`

	Picture   pictureFlags   `embed:"" group:"Picture:"`
	Camera    cameraFlags    `embed:"" group:"Camera:"`
	Look      lookFlags      `embed:"" group:"Look:"`
	Animation animationFlags `embed:"" group:"Animation:"`

	Budget     time.Duration `name:"time" placeholder:"DURATION" group:"Long renders:" help:"Stop sampling after this long, such as 30s or 5m."`
	Checkpoint string        `placeholder:"FILE" group:"Long renders:" help:"Keep the progress in this file, and take it up from there if it exists."`

	Shared sharedFlags `embed:"" group:"Many machines:"`
}

// Help is the text of --help.
func (*renderCommand) Help() string {
	return `A model without lights of its own is framed and lit in a studio.

Examples:

  hewn render part.stl
  hewn render *.stl --size 400x300 -o thumbs/
  hewn render part.stl --view front --outline --transparent
  hewn render part.stl --section y -o cut.png
  hewn render part.stl --material brass --mode path
  hewn render part.stl --turntable -o spin.gif
  hewn render scene.yaml --mode path --time 5m -o hero.exr`
}

// rendered is what --json tells of each of several inputs.
type rendered struct {
	Input  string `json:"input"`
	Output string `json:"output"`
	Error  string `json:"error,omitempty"`
}

func (c *renderCommand) run(j *job) error {
	inputs := renderjob.ExpandPatterns(c.Inputs)
	outputs, err := c.outputNames(inputs)
	if err != nil {
		return err
	}
	if len(inputs) == 1 {
		return c.renderOne(j, inputs[0], outputs[0])
	}
	var all []rendered
	failed := 0
	for i, name := range inputs {
		err := runGuarded(func() error { return c.renderOne(j, name, outputs[i]) })
		if _, misused := errors.AsType[usageError](err); misused || j.ctx.Err() != nil {
			return cmp.Or(err, j.ctx.Err())
		}
		all = append(all, rendered{Input: name, Output: outputs[i]})
		if err != nil {
			err = inFile(name, err)
			all[i].Error = err.Error()
			failed++
			j.endProgress()
			fmt.Fprintln(j.stderr, input.SafeLines(err.Error()))
		}
	}
	j.detail("pictures", all)
	if failed > 0 {
		return fmt.Errorf("%d of %d inputs could not be rendered", failed, len(inputs))
	}
	return nil
}

func (c *renderCommand) renderOne(j *job, input, output string) error {
	spec, err := c.spec(input, output)
	if err != nil {
		return err
	}
	if err := cmp.Or(c.checkShared(output), j.checkOutput(output)); err != nil {
		return err
	}
	if spec.Animated() && output == "-" {
		return usagef("an animation cannot go to standard output; name a .gif, or a .png to be numbered")
	}
	spec.Open = j.openOptions()
	spec.Open.PreviewIfEmpty = true
	if c.Shared.wanted() {
		err = c.Shared.render(j, spec, output)
	} else {
		err = c.render(j, spec, output)
	}
	if misaimed, ok := errors.AsType[renderjob.CameraError](err); ok {
		return usageError{misaimed}
	}
	if err == nil && !spec.Animated() && c.Shared.Shard == nil {
		j.noteWritten(output)
	}
	return err
}

// render makes the pictures on this machine.
func (c *renderCommand) render(j *job, spec renderjob.Spec, output string) error {
	spec.Options.Progress = j.progress("rendering")
	err := spec.Render(j.ctx, output, render.SaveOptions{
		Budget: c.Budget, Checkpoint: c.Checkpoint, Fingerprint: cli.Version("hewn"), Writer: j.stream(output),
	})
	if _, absent := os.Stat(c.Checkpoint); absent == nil && (err == nil || j.ctx.Err() != nil) {
		j.notef("%s holds the progress; run the same command to go on", c.Checkpoint)
	}
	return err
}

// outputNames returns the name of each input's picture. It makes their folder if that is missing.
func (c *renderCommand) outputNames(inputs []string) ([]string, error) {
	info, _ := os.Stat(c.Output)
	isFolder := c.Output == "" || os.IsPathSeparator(c.Output[len(c.Output)-1]) || c.Output != "-" && info != nil && info.IsDir()
	switch {
	case len(inputs) == 1 && !isFolder:
		return []string{c.Output}, nil
	case !isFolder:
		return nil, usagef("several inputs need a folder for their pictures, as in -o thumbs/")
	case slices.Contains(inputs, "-"):
		return nil, usagef("name the picture with -o, since standard input has no name and must be the only input")
	case len(inputs) > 1 && (c.Checkpoint != "" || c.Shared.Shard != nil):
		return nil, usagef("--checkpoint and --shard are for a single input")
	}
	ending := ".png"
	if c.Animation.Turntable {
		ending = ".gif"
	}
	names := renderjob.PictureNames(inputs, c.Output, ending)
	if _, err := c.spec(inputs[0], names[0]); err != nil { // bad flags leave no folder behind
		return nil, err
	}
	return names, os.MkdirAll(cmp.Or(c.Output, "."), 0o777)
}

// spec returns what the flags ask for an input.
func (c *renderCommand) spec(input, output string) (s renderjob.Spec, err error) {
	s.Input = input
	s.Format, err = pictureFormat(output)
	if err != nil {
		return s, err
	}
	if err := errors.Join(c.Picture.apply(&s), c.Look.apply(&s), c.Camera.apply(&s.Staging), c.Animation.apply(&s)); err != nil {
		return s, usageError{err}
	}
	switch {
	case s.Options.Transparent && !s.Format.HasAlpha():
		return s, usagef("%s cannot be transparent; write a .png", output)
	case s.Layers && s.Format != picture.EXR:
		return s, usagef("--layers needs an .exr file")
	case c.Budget < 0:
		return s, usagef("--time cannot be negative")
	case c.Checkpoint != "" && (input == "-" || c.Checkpoint == "-" || s.Animated()):
		return s, usagef("--checkpoint is a file, for a single picture of a file")
	case c.Budget > 0 && s.Options.Samples == 0: // the time ends the sampling, unless the picture is clean sooner
		s.Options.Samples = 1 << 14
		if !s.Options.HasNoise {
			s.Options.Noise = 0.001
		}
	}
	if err := s.Options.Validate(); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

func pictureFormat(name string) (picture.Format, error) {
	format, ok := picture.FormatOf(name)
	if !ok && name != "-" {
		return format, usagef("%s: a picture's name must end in %s", name, picture.Endings)
	}
	return format, nil
}

// picture draws a scene into the named file, for commands that illustrate their results.
func (j *job) picture(name string, s *scene.Scene) error {
	format, err := pictureFormat(name)
	if err != nil {
		return err
	}
	options := render.Options{Picture: scene.Picture{Mode: scene.Direct, Samples: min(s.Picture.Samples, 16)}, Progress: j.progress("drawing")}
	r, err := stats.Stage(j.ctx, "build", func() (*render.Renderer, error) { return render.New(j.ctx, s, options) })
	if err != nil {
		return inFile(name, err)
	}
	if w := j.stream(name); w != nil {
		return r.Save(j.ctx, format.Ending(), render.SaveOptions{Writer: w})
	}
	return r.Save(j.ctx, name, render.SaveOptions{})
}
