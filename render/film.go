package render

import (
	"context"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
)

// Film holds the light gathered so far for a region of a picture, as linear radiance. A renderer makes
// one with [Renderer.NewFilm] and fills it with [Renderer.Expose]; do not read it meanwhile.
type Film struct {
	region image.Rectangle
	tiles  tiling
	states []tileState
	pixels []pixel // of tiles.area, row by row
	// transparent tells whether the pixels' alpha is that of the picture.
	transparent bool
	// sparing is set by ExpectDenoising.
	sparing bool
}

type tileState struct {
	samples int32
	// converged is set once the tile needs no more samples.
	converged bool
}

// NewFilm returns an unexposed film for the part of a region that lies in the picture.
func (r *Renderer) NewFilm(region image.Rectangle) (*Film, error) {
	region = region.Intersect(r.Bounds())
	tiles := r.tiling(region)
	count := tiles.area.Dx() * tiles.area.Dy()
	if err := memory.Check("a picture of this size", 1.8*pixelBytes*float64(count)); err != nil {
		return nil, err
	}
	return &Film{region: region, tiles: tiles, states: make([]tileState, tiles.count()), pixels: make([]pixel, count), transparent: r.options.Transparent}, nil
}

// ExpectDenoising says that an unexposed film is only to be developed, and its radiance will not be read.
// Where the options leave path mode's sampling to the renderer, each pixel then stops as soon as the
// denoiser can finish it. The result has the bytes of [Renderer.Region].
func (f *Film) ExpectDenoising() { f.sparing = true }

// Expose adds samples to a film of this renderer's until each pixel has at least the given number, or as
// many as the options allow. The result does not depend on the steps in which it was reached. If ctx
// ends first, the film is still sound, and can be developed or exposed further.
func (r *Renderer) Expose(ctx context.Context, film *Film, samples int) error {
	return r.expose(ctx, film, min(samples, r.options.Samples), r.options.Progress)
}

func (r *Renderer) expose(ctx context.Context, film *Film, samples int, progress func(done, total int)) error {
	return r.eachTile(ctx, film.tiles, true, progress, func(w *wave, i int) {
		tile := film.tiles.tile(i)
		pixels := film.pixels[film.index(tile.Min.X, tile.Min.Y):]
		if film.sparing && r.spares {
			w.exposeSparingly(ctx, tile, &film.states[i], samples, pixels, film.tiles.area.Dx())
		} else {
			w.expose(ctx, tile, &film.states[i], samples, pixels, film.tiles.area.Dx())
		}
	})
}

// expose adds waves of samples to the pixels of a tile, whose rows are stride apart.
func (w *wave) expose(ctx context.Context, tile image.Rectangle, state *tileState, samples int, pixels []pixel, stride int) {
	r := w.r
	for from := int(state.samples); from < samples && !state.converged && ctx.Err() == nil; from = int(state.samples) {
		to := min(from+r.waveSamples, r.options.Samples)
		sketched := from == 0 && r.sketches && w.sketch(tile)
		if !sketched {
			w.trace(tile, from, to)
		}
		i := 0
		for y := range tile.Dy() {
			for x := range tile.Dx() {
				for range to - from {
					w.record(&pixels[y*stride+x], i)
					i++
				}
			}
		}
		state.samples = int32(to)
		state.converged = sketched || r.adaptive && from == 0 && !w.touched || to == r.options.Samples ||
			r.options.Noise > 0 && to >= 32 && to%16 == 0 && noise(pixels, stride, tile.Size(), to) < r.options.Noise
	}
}

func (f *Film) index(x, y int) int {
	return (y-f.tiles.area.Min.Y)*f.tiles.area.Dx() + x - f.tiles.area.Min.X
}

// at returns a pixel, and the number of its samples or 1 if it has none.
func (f *Film) at(x, y int) (*pixel, float32) {
	if !image.Pt(x, y).In(f.tiles.area) {
		return &pixel{}, 1
	}
	p := &f.pixels[f.index(x, y)]
	return p, max(1, p.samples())
}

// Bounds returns the film's region of the picture.
func (f *Film) Bounds() image.Rectangle { return f.region }

// Done reports whether more exposure would change nothing.
func (f *Film) Done() bool {
	for _, state := range f.states {
		if !state.converged {
			return false
		}
	}
	return true
}

// Samples returns the greatest number of samples that any pixel has.
func (f *Film) Samples() (most int) {
	for _, state := range f.states {
		most = max(most, int(state.samples))
	}
	return most
}

// Pixel is what a film holds at one place.
type Pixel struct {
	// Color is the radiance, multiplied by Alpha. Alpha is 1 unless the picture is transparent.
	Color material.Color
	Alpha float64
	// Object is the index of the object that the pixel shows, or -1. Depth is its distance from the
	// camera, or +Inf, and Normal its unit normal on the camera's side, or zero.
	Object int
	Depth  float64
	Normal geom.Vec3
}

// At returns the pixel at a place in the picture. It is black where the film has no samples.
func (f *Film) At(x, y int) Pixel {
	p, n := f.at(x, y)
	mean := func(sum float32) float64 { return float64(max(0, sum/n)) }
	sum, alpha := p.total()
	result := Pixel{Color: material.RGB(mean(sum[0]), mean(sum[1]), mean(sum[2])), Alpha: 1, Object: int(p.object) - 1, Depth: math.Inf(1)}
	if f.transparent {
		result.Alpha = min(1, mean(alpha))
	}
	if p.object > 0 {
		result.Depth, result.Normal = float64(p.depth), geom.VecFrom(p.normal).Unit()
	}
	return result
}
