package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/hewn3d/hewn/cmd/internal/cli"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/render"
)

// checkpointInterval is the most work that a crash can lose.
const checkpointInterval = time.Minute

// expose gathers a picture's light on a film, within the budget and by way of the checkpoint.
func (c *renderCommand) expose(j *job, r *render.Renderer) (film *render.Film, err error) {
	if c.mosaic != nil {
		err = j.stage("trace", func() error { film, err = c.mosaic.film(j.ctx, r, r.Bounds()); return err })
		return film, err
	}
	err = j.stage("trace", func() error {
		if film, err = r.NewFilm(r.Bounds()); err != nil {
			return err
		}
		if c.Budget == 0 && c.Checkpoint == "" {
			return r.Expose(j.ctx, film, r.Options().Samples)
		}
		fingerprint, err := c.resume(j, film)
		if err != nil {
			return err
		}
		return c.exposeInPasses(j, r, film, func() error { return c.saveCheckpoint(j, film, fingerprint) })
	})
	j.countRays(r.Rays(), r.Kernel())
	if err == nil {
		j.detail("samples", film.Samples())
	}
	return film, err
}

// exposeInPasses improves the whole film a little at a time, so that it is even whenever it is stopped.
func (c *renderCommand) exposeInPasses(j *job, r *render.Renderer, film *render.Film, save func() error) error {
	start, saved, report, limited := time.Now(), time.Now(), c.report, j.ctx
	defer func() { c.report = report }()
	if c.Budget > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(j.ctx, c.Budget)
		defer cancel()
	}
	// The first pass has no deadline, so that no part of the picture is left black.
	for ctx, from, to := j.ctx, 0, 1; !film.Done() && ctx.Err() == nil; ctx, from, to = limited, to, to+max(8, min(64, to/8)) {
		c.report = func(done, total int) {
			const whole = 1000
			share := (float64(from) + float64((to-from)*done)/float64(total)) / float64(r.Options().Samples)
			if c.Budget > 0 {
				share = max(share, time.Since(start).Seconds()/c.Budget.Seconds())
			}
			report(int(min(1, share)*whole), whole)
		}
		if r.Expose(ctx, film, to) == nil && time.Since(saved) > checkpointInterval { // its only error is that of ctx
			if err := save(); err != nil {
				return err
			}
			saved = time.Now()
		}
	}
	if film.Done() {
		return nil
	}
	if err := save(); err != nil {
		return err
	}
	if c.Checkpoint != "" {
		j.notef("%s holds the progress; run the same command to go on", c.Checkpoint)
	}
	return j.ctx.Err()
}

// resume fills a film from the checkpoint, if there is one. It returns a hash of all that decides the
// picture, with which a checkpoint starts.
func (c *renderCommand) resume(j *job, film *render.Film) (fingerprint []byte, err error) {
	if c.Checkpoint == "" {
		return nil, nil
	}
	flags := c.Picture
	flags.Denoise, flags.Tone, flags.Exposure, flags.Layers, flags.Kernel = nil, "", 0, false, "" // they leave the film as it is
	hash := sha256.New()
	settings := []any{cli.Version("hewn"), flags, c.Camera, c.Look, c.Animation, j.flags.openFlags, c.Budget > 0 && flags.Samples == nil}
	if err := json.NewEncoder(hash).Encode(settings); err != nil {
		return nil, err
	}
	for _, name := range append(c.sources, c.Look.Environment) {
		content, _ := os.ReadFile(name) // some were only looked for
		sum := sha256.Sum256(content)
		hash.Write(sum[:])
	}
	fingerprint = hash.Sum(nil)
	stored, err := os.ReadFile(c.Checkpoint)
	if errors.Is(err, fs.ErrNotExist) {
		return fingerprint, output.Check(c.Checkpoint)
	} else if err != nil {
		return nil, err
	}
	stored, same := bytes.CutPrefix(stored, fingerprint)
	if !same {
		return nil, inFile(c.Checkpoint, errors.New("this is not a checkpoint of the same scene, flags and version; remove it, or name another"))
	}
	return fingerprint, inFile(c.Checkpoint, film.UnmarshalBinary(stored))
}

func (c *renderCommand) saveCheckpoint(j *job, film *render.Film, fingerprint []byte) error {
	if c.Checkpoint == "" {
		return nil
	}
	stored, err := film.MarshalBinary()
	if err != nil {
		return err
	}
	return output.Write(context.WithoutCancel(j.ctx), c.Checkpoint, func(w io.Writer) error {
		_, err := io.Copy(w, io.MultiReader(bytes.NewReader(fingerprint), bytes.NewReader(stored)))
		return err
	})
}

// dropCheckpoint removes the checkpoint of a picture that is finished and written.
func (c *renderCommand) dropCheckpoint(film *render.Film) error {
	if c.Checkpoint == "" || !film.Done() {
		return nil
	}
	if err := os.Remove(c.Checkpoint); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
