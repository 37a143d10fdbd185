package renderjob

import (
	"context"
	"image"
	"io"

	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/render"
)

// Assembly gathers the results of a batch's tasks, and writes each file once it has all that goes into it.
type Assembly struct {
	// Writer, if not nil, receives a single picture in place of its file.
	Writer io.Writer
	// Progress, if not nil, is told how many results have come.
	Progress func(done, total int)

	ctx      context.Context
	batch    *Batch
	output   string
	received int
	open     map[int]*mosaic // the frames that lack tiles
	stills   []*image.NRGBA  // the frames of an animated GIF
}

// Assemble returns an assembly that works under ctx, and writes the files that [Spec.Render] would.
func (b *Batch) Assemble(ctx context.Context, output string) (*Assembly, error) {
	a := &Assembly{ctx: ctx, batch: b, output: output, open: map[int]*mosaic{}}
	if b.Animated() {
		stats.Set(ctx, "frames", b.count())
		if b.Format == picture.GIF {
			a.stills = make([]*image.NRGBA, b.count())
			return a, picture.CheckGIFSize(b.count(), b.bounds().Size())
		}
	}
	return a, nil
}

// Receive takes the result of a task that it has not had before.
func (a *Assembly) Receive(task int, result []byte) error {
	b := a.batch
	a.received++
	if a.Progress != nil {
		a.Progress(a.received, b.Tasks())
	}
	frame := task / b.tiles()
	m := a.open[frame]
	if m == nil {
		m = &mosaic{order: &b.order, results: make([][]byte, b.tiles())}
		a.open[frame] = m
	}
	m.results[task%b.tiles()] = result
	m.count++
	if m.count < len(m.results) {
		return nil
	}
	delete(a.open, frame)
	if err := a.finish(frame, m); err != nil || a.stills == nil || a.received < b.Tasks() {
		return err
	}
	return a.write(a.output, func(w io.Writer) error { return picture.WriteGIF(a.ctx, w, a.stills, b.fps()) })
}

// finish writes a frame, or keeps it for the GIF.
func (a *Assembly) finish(frame int, m *mosaic) (err error) {
	ctx, b, name := a.ctx, a.batch, a.output
	if b.Animated() {
		name = picture.FrameName(name, frame)
	}
	switch {
	case b.Side == 0 && a.stills != nil:
		a.stills[frame], err = inflatePixels(m.results[0], b.bounds())
		return err
	case b.Side == 0:
		return a.write(name, func(w io.Writer) error {
			_, err := w.Write(m.results[0])
			return err
		})
	}
	r, err := stats.Stage(ctx, "build", func() (*render.Renderer, error) { return b.renderer(ctx, frame) })
	if err != nil {
		return err
	}
	if b.Format.IsLinear() {
		film, err := stats.Stage(ctx, "trace", func() (*render.Film, error) { return m.film(ctx, r, r.Bounds()) })
		if err != nil {
			return err
		}
		return r.Save(ctx, name, render.SaveOptions{Film: film, Denoise: b.Denoise, Layers: b.Layers, Writer: a.Writer})
	}
	still, err := stats.Stage(ctx, "trace", func() (*image.NRGBA, error) { return m.image(ctx, r) })
	switch {
	case err != nil:
		return err
	case a.stills != nil:
		a.stills[frame] = still
		return nil
	}
	return a.write(name, func(w io.Writer) error { return b.Format.Write(ctx, w, still, b.Options.Transparent) })
}

func (a *Assembly) write(name string, write func(io.Writer) error) error {
	defer stats.Time(a.ctx, "write")()
	if a.Writer != nil {
		return write(a.Writer)
	}
	return output.Write(a.ctx, name, write)
}
