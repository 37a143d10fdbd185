package main

import (
	"bytes"
	"compress/flate"
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/render"
)

// batch is an order with its scene loaded, ready for any of its tasks. It is safe for concurrent use.
type batch struct {
	order
	files   *input.Snapshot
	options render.Options
	// stills is nil if each frame's model is run when it is needed.
	stills []still

	mutex  sync.Mutex
	latest *render.Renderer // of the frame below
	frame  int
}

// loadBatch loads a bundle, and reads nothing outside it.
func loadBatch(ctx context.Context, bundle []byte) (b *batch, err error) {
	b = &batch{}
	if b.order, b.files, err = unpack(bundle); err != nil {
		return nil, err
	}
	j, c := b.command(ctx, io.Discard)
	if b.options, err = c.options(); err != nil {
		return nil, err
	}
	if !c.runsClock() {
		if b.stills, err = c.stills(j, &b.options); err != nil {
			return nil, err
		}
	}
	b.options.Width, b.options.Height = b.Size.X, b.Size.Y
	b.options.Room, b.options.Section, b.options.Progress = b.Room, b.Section, nil
	return b, nil
}

// command returns a silent run of the order's command line. Whoever placed the order has seen the warnings.
func (b *batch) command(ctx context.Context, stdout io.Writer) (*job, *renderCommand) {
	j := &job{ctx: input.WithSnapshot(ctx, b.files), stdin: strings.NewReader(""), stdout: stdout, stderr: io.Discard}
	j.flags.Quiet, j.flags.openFlags = true, b.Open
	return j, &renderCommand{Input: b.Input, format: b.Format, Picture: b.Picture, Camera: b.Camera, Look: b.Look, Animation: b.Animation}
}

// renderer returns the renderer of a frame. The tiles of a frame share one.
func (b *batch) renderer(ctx context.Context, frame int) (r *render.Renderer, err error) {
	if b.Side == 0 {
		return b.build(ctx, frame)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.latest == nil || b.frame != frame {
		if r, err = b.build(ctx, frame); err != nil {
			return nil, err
		}
		b.latest, b.frame = r, frame
	}
	return b.latest, nil
}

func (b *batch) build(ctx context.Context, frame int) (r *render.Renderer, err error) {
	j, c := b.command(ctx, io.Discard)
	var shown still
	if b.stills != nil {
		shown = b.stills[frame]
	} else if shown.scene, err = c.openFrame(j, frame); err != nil {
		return nil, err
	}
	options := b.options
	options.Time = shown.time
	return c.build(j, shown.scene, options)
}

// inFilms tells whether a renderer's tiles travel as films, to be developed together, or as finished pixels.
func (o *order) inFilms(r *render.Renderer) bool { return o.Format.IsLinear() || r.Margin() > 0 }

// perform does a task. Its result is a frame's file, or else a film or pixels, deflated.
func (b *batch) perform(ctx context.Context, task int) ([]byte, error) {
	if task >= b.tasks() {
		return nil, fmt.Errorf("there is no task %d", task)
	}
	r, err := b.renderer(ctx, task/b.tiles())
	if err != nil {
		return nil, err
	}
	region := r.Bounds()
	if b.Side > 0 {
		region = b.tile(task % b.tiles())
	}
	switch {
	case b.Side == 0 && b.Format != picture.GIF:
		var file bytes.Buffer
		j, c := b.command(ctx, &file)
		err := c.shoot(j, r, "-")
		return file.Bytes(), err
	case b.Side == 0 || !b.inFilms(r):
		pixels, err := r.Region(ctx, region)
		if err != nil {
			return nil, err
		}
		return deflate(pixels.Pix)
	}
	film, err := r.NewFilm(region)
	if err == nil {
		err = r.Expose(ctx, film, r.Options().Samples)
	}
	if err != nil {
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
