// Package renderjob renders files as a [Spec] describes: on this machine, or as a [Batch] of tasks that
// a farm or shards share out, and that an [Assembly] puts together to the same bytes.
//
//	spec.go, staging.go   a spec, and from it the scenes of its frames
//	order.go              a spec as other machines are told of it, and its division into tasks
//	batch.go              a task to its result
//	assembly.go           results to pictures
//	shard.go, merge.go    results in files, for machines that have no farm
package renderjob

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

// Spec is all that decides the picture or the animation of one input.
type Spec struct {
	Input   string
	Open    hewn.Options `json:"-"`
	Staging Staging
	Options render.Options
	// Format, Denoise and Layers describe the files. See [render.SaveOptions].
	Format          picture.Format
	Denoise, Layers bool

	// Frames, if above 0, asks for an animation: of the scene's motion, of an OpenSCAD model's $t, or of
	// a turntable, which has 48 by default.
	Frames    int
	Turntable bool
	FPS       float64
}

// MostFrames keeps a slip of the finger from filling the disk.
const MostFrames = 100_000

// Animated reports whether the spec is that of an animation.
func (s Spec) Animated() bool { return s.Frames > 0 || s.Turntable }

// count returns the number of pictures.
func (s Spec) count() int {
	if s.Turntable {
		return cmp.Or(s.Frames, 48)
	}
	return max(1, s.Frames)
}

func (s Spec) fps() float64 { return cmp.Or(s.FPS, picture.GIFRate) }

// scenePerFrame tells whether each frame is a model of its own, run with another $t.
func (s Spec) scenePerFrame() bool {
	return s.Frames > 0 && !s.Turntable && input.Ending(s.Input) == ".scad"
}

func (s Spec) validate() error {
	switch {
	case s.Frames < 0 || s.Frames > MostFrames:
		return fmt.Errorf("the number of frames is %d; it must be from 0 to %d", s.Frames, MostFrames)
	case s.Format > picture.PFM:
		return errors.New("the picture's format is unknown")
	case s.Layers && s.Format != picture.EXR:
		return errors.New("only an .exr file has layers")
	}
	return cmp.Or(picture.CheckGIFRate(s.fps()), s.Options.Validate())
}

// Render makes the pictures on this machine. Of save, it takes the budget, the checkpoint and the writer,
// and a fingerprint to which it adds that of the spec and its files.
func (s Spec) Render(ctx context.Context, output string, save render.SaveOptions) error {
	sources := []string{s.Staging.Environment}
	s.Open.Depend = func(path string) { sources = append(sources, path) }
	animation, err := s.load(ctx)
	if err != nil {
		return err
	}
	save.Denoise, save.Layers = s.Denoise, s.Layers
	if save.Writer != nil {
		output = s.Format.Ending()
	}
	if s.Animated() {
		return InFile(s.Input, animation.Save(ctx, output, s.Options, save))
	}
	if save.Checkpoint != "" {
		save.Fingerprint, err = s.fingerprint(ctx, save.Fingerprint, sources)
		if err != nil {
			return err
		}
	}
	r, err := s.build(ctx, animation.Frames[0])
	if err != nil {
		return err
	}
	return r.Save(ctx, output, save)
}

// fingerprint returns a hash of a prefix and of all that decides a film.
func (s Spec) fingerprint(ctx context.Context, prefix string, sources []string) (string, error) {
	// These leave the film as it is.
	s.Format, s.Denoise, s.Layers = 0, false, false
	s.Options.Tone, s.Options.Kernel = "", ""
	s.Options.Exposure = 0
	s.Options.HasExposure, s.Options.NoDenoise = false, false
	s.Input = "" // its content counts
	hash := sha256.New()
	hash.Write([]byte(prefix))
	for _, name := range sources {
		content, _ := os.ReadFile(name) // some were only looked for
		sum := sha256.Sum256(content)
		hash.Write(sum[:])
	}
	err := json.NewEncoder(hash).Encode(order{Spec: s, Reading: readingOf(s.Open), Repair: mend.SettingsOf(ctx).Options})
	return string(hash.Sum(nil)), err
}

// load returns the one picture or the frames, and sets the options that depend on them.
func (s *Spec) load(ctx context.Context) (a render.Animation, err error) {
	scenes := make([]*scene.Scene, 1)
	if s.scenePerFrame() {
		scenes = make([]*scene.Scene, s.Frames)
	}
	for i := range scenes {
		scenes[i], err = s.open(ctx, i)
		if err != nil {
			return a, err
		}
	}
	first := scenes[0]
	if section := s.Staging.Section; section != nil {
		s.Options.Section = section.plane(first, s.Options.Time)
	}
	switch {
	case s.scenePerFrame():
		a = render.Sequence(scenes...)
	case s.Turntable:
		a = render.Turntable(first, s.count(), s.Options.Time)
	case s.Animated():
		if !slices.ContainsFunc(first.Objects, func(o scene.Object) bool { return !o.Motion.IsZero() }) {
			s.warn(`nothing in it moves; give an object a "motion", or use --turntable`)
		}
		a = render.Motion(first, s.Frames)
	default:
		a.Frames = []render.Frame{{Scene: first, Time: s.Options.Time}}
	}
	a.FPS = s.FPS
	s.Options.Room = cmp.Or(s.Options.Room, a.Room)
	return a, nil
}

// open reads and stages the scene of a frame, as the stage "load".
func (s Spec) open(ctx context.Context, frame int) (*scene.Scene, error) {
	defer stats.Time(ctx, "load")()
	if s.scenePerFrame() {
		s.Open.Defines = append([]string{fmt.Sprintf("$t=%v", float64(frame)/float64(s.Frames))}, s.Open.Defines...)
	}
	opened, err := hewn.Open(ctx, s.Input, s.Open)
	if err != nil {
		return nil, err
	}
	if len(opened.Objects) == 0 && !s.scenePerFrame() {
		s.warn("there is nothing in it to draw")
	}
	return opened, s.Staging.apply(ctx, opened)
}

// build makes the renderer of a frame, as the stage "build".
func (s Spec) build(ctx context.Context, frame render.Frame) (*render.Renderer, error) {
	defer stats.Time(ctx, "build")()
	s.Options.Time = frame.Time
	r, err := render.New(ctx, frame.Scene, s.Options)
	return r, InFile(s.Input, err)
}

func (s Spec) warn(text string) {
	if s.Open.Warn != nil {
		s.Open.Warn(InFile(s.Input, errors.New(text)))
	}
}
