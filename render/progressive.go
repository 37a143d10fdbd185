package render

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/input"
)

// checkpointInterval is the most work that a crash can lose.
const checkpointInterval = time.Minute

// exposeProgressively improves the whole film in passes, within the budget and by way of the checkpoint.
func (r *Renderer) exposeProgressively(ctx context.Context, film *Film, options SaveOptions) error {
	stored := checkpoint{options.Checkpoint, r.fingerprint(options.Fingerprint, film), film}
	if err := stored.load(); err != nil {
		return err
	}
	start := time.Now()
	saved := start
	budgeted := ctx
	if options.Budget > 0 {
		var cancel context.CancelFunc
		budgeted, cancel = context.WithTimeout(ctx, options.Budget)
		defer cancel()
	}
	from, to := 0, 1 // the samples of a pass
	progress := func(done, total int) {
		const whole = 1000
		share := (float64(from) + float64((to-from)*done)/float64(total)) / float64(r.options.Samples)
		if options.Budget > 0 {
			share = max(share, time.Since(start).Seconds()/options.Budget.Seconds())
		}
		if r.options.Progress != nil {
			r.options.Progress(int(min(1, share)*whole), whole)
		}
	}
	// The first pass has no deadline, so that no part of the picture is left black.
	for pass := ctx; !film.Done() && pass.Err() == nil; pass = budgeted {
		stopped := r.expose(pass, film, min(to, r.options.Samples), progress) // its only error is that of the context
		if stopped == nil && time.Since(saved) > checkpointInterval {
			if err := stored.save(ctx); err != nil {
				return err
			}
			saved = time.Now()
		}
		from = to
		to += max(8, min(64, to/8))
	}
	if film.Done() {
		return nil
	}
	return cmp.Or(stored.save(ctx), ctx.Err())
}

// fingerprint returns a hash of the caller's own, and of the plain options that decide a film.
func (r *Renderer) fingerprint(scene string, film *Film) []byte {
	o := &r.options
	hash := sha256.New()
	fmt.Fprintln(hash, o.Width, o.Height, o.Mode, o.Samples, o.Bounces, o.Seed, o.Noise, o.Transparent, o.Time, o.Shutter, o.Outline,
		r.adaptive, r.sketches, r.spares && film.sparing, scene)
	return hash.Sum(nil)
}

// checkpoint is a file of a fingerprint and a film. Without a name, it keeps nothing.
type checkpoint struct {
	name        string
	fingerprint []byte
	film        *Film
}

// load fills the film from the file, if that exists.
func (c checkpoint) load() error {
	if c.name == "" {
		return nil
	}
	stored, err := os.ReadFile(c.name)
	if errors.Is(err, fs.ErrNotExist) {
		return output.Check(c.name)
	} else if err != nil {
		return err
	}
	file := &input.File{Name: c.name}
	stored, same := bytes.CutPrefix(stored, c.fingerprint)
	if !same {
		return file.Wrap(errors.New("this is not a checkpoint of the same scene, flags and version; remove it, or name another"))
	}
	return file.Wrap(c.film.UnmarshalBinary(stored))
}

// save writes the file, even if ctx has ended.
func (c checkpoint) save(ctx context.Context) error {
	if c.name == "" {
		return nil
	}
	stored, err := c.film.MarshalBinary()
	if err != nil {
		return err
	}
	return output.Write(context.WithoutCancel(ctx), c.name, func(w io.Writer) error {
		_, err := io.Copy(w, io.MultiReader(bytes.NewReader(c.fingerprint), bytes.NewReader(stored)))
		return err
	})
}

// removeCheckpoint removes the checkpoint of a film that has been written, if it is finished.
func (o SaveOptions) removeCheckpoint() error {
	if o.Checkpoint == "" || !o.Film.Done() {
		return nil
	}
	if err := os.Remove(o.Checkpoint); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
