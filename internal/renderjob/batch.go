package renderjob

import (
	"bytes"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/render"
)

// Batch is a render that is divided into tasks, and ready for any of them. It is safe for concurrent use.
type Batch struct {
	order
	// Bundle is what [LoadBatch] makes the same batch from, on any machine.
	Bundle []byte

	files *input.Snapshot
	// frames is nil if each frame's model is run when it is needed.
	frames []render.Frame

	mutex  sync.Mutex
	latest *render.Renderer // of the frame below
	frame  int
}

// Divide loads the input, and divides its render into tasks.
func (s Spec) Divide(ctx context.Context) (*Batch, error) {
	if s.Open.FS != nil {
		return nil, errors.New("files from an FS cannot be passed on; confine them with Root")
	}
	if m := s.Options.Material; m != nil && m.Texture != nil {
		return nil, errors.New("the texture of the options' material cannot be passed on; name it in a scene file")
	}
	if err := s.validate(); err != nil {
		return nil, err
	}
	b := &Batch{files: &input.Snapshot{}}
	animation, err := s.load(input.WithSnapshot(ctx, b.files))
	if err != nil {
		return nil, err
	}
	b.frames = animation.Frames
	s.Staging.Section, s.Options.Progress = nil, nil
	if s.Animated() && s.Format == picture.GIF && s.Options.Width == 0 && s.Options.Height == 0 && b.frames[0].Scene.Picture.Width == 0 {
		s.Options.Width = picture.GIFWidth
	}
	b.latest, err = s.build(ctx, b.frames[0])
	if err != nil {
		return nil, err
	}
	s.Options.Width, s.Options.Height = b.latest.Bounds().Dx(), b.latest.Bounds().Dy()
	b.order = order{Spec: s, Reading: readingOf(s.Open), Repair: mend.SettingsOf(ctx).Options}
	b.divide(b.latest)
	b.Bundle, err = b.pack(b.files)
	stats.Set(ctx, "tasks", b.Tasks())
	stats.Set(ctx, "bundle_bytes", len(b.Bundle))
	return b, err
}

// LoadBatch loads a bundle, and reads nothing outside it.
func LoadBatch(ctx context.Context, bundle []byte) (b *Batch, err error) {
	b = &Batch{Bundle: bundle}
	b.order, b.files, err = unpack(bundle)
	if err != nil || b.scenePerFrame() {
		return b, err
	}
	animation, err := b.load(b.sealed(ctx))
	b.frames = animation.Frames
	return b, err
}

// sealed returns a context under which only the bundle's files exist, and no stage is reported.
func (b *Batch) sealed(ctx context.Context) context.Context {
	ctx = mend.With(ctx, mend.Settings{Options: b.Repair})
	return stats.WithReport(input.WithSnapshot(ctx, b.files), nil)
}

// renderer returns the renderer of a frame. The tiles of a frame share one.
func (b *Batch) renderer(ctx context.Context, frame int) (*render.Renderer, error) {
	if b.Side == 0 {
		return b.newRenderer(ctx, frame)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.latest == nil || b.frame != frame {
		r, err := b.newRenderer(ctx, frame)
		if err != nil {
			return nil, err
		}
		b.latest, b.frame = r, frame
	}
	return b.latest, nil
}

func (b *Batch) newRenderer(ctx context.Context, frame int) (*render.Renderer, error) {
	ctx = b.sealed(ctx)
	if b.frames != nil {
		return b.build(ctx, b.frames[frame])
	}
	s, err := b.open(ctx, frame)
	if err != nil {
		return nil, err
	}
	return b.build(ctx, render.Frame{Scene: s})
}

// inFilms tells whether a renderer's tiles travel as films, to be developed together, or as finished pixels.
func (o *order) inFilms(r *render.Renderer) bool { return o.Format.IsLinear() || r.Margin() > 0 }

// Perform does a task. Its result is a frame's file, or else a film or pixels, deflated.
func (b *Batch) Perform(ctx context.Context, task int) ([]byte, error) {
	if task < 0 || task >= b.Tasks() {
		return nil, fmt.Errorf("there is no task %d", task)
	}
	r, err := b.renderer(ctx, task/b.tiles())
	if err != nil {
		return nil, err
	}
	region := b.tile(task % b.tiles())
	switch {
	case b.Side == 0 && b.Format != picture.GIF:
		var file bytes.Buffer
		err := r.Save(b.sealed(ctx), b.Format.Ending(), render.SaveOptions{Denoise: b.Denoise, Layers: b.Layers, Writer: &file})
		return file.Bytes(), err
	case b.Side == 0 || !b.inFilms(r):
		pixels, err := r.Region(ctx, region)
		if err != nil {
			return nil, err
		}
		return deflate(pixels.Pix)
	}
	film, err := r.NewFilm(region)
	if err != nil {
		return nil, err
	}
	if !b.Format.IsLinear() {
		film.ExpectDenoising()
	}
	if err := r.Expose(ctx, film, r.Options().Samples); err != nil {
		return nil, err
	}
	stored, err := film.MarshalBinary()
	if err != nil {
		return nil, err
	}
	return deflate(stored)
}

func deflate(data []byte) ([]byte, error) {
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, flate.BestSpeed)
	if err == nil {
		_, err = w.Write(data)
	}
	if err == nil {
		err = w.Close()
	}
	return packed.Bytes(), err
}
