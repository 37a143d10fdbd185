package render

import (
	"image"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

var black, white = material.Color{}, material.Gray(1)

// The dimensions of a sample's sequence. Those from dimLight on are used anew at each bounce.
const (
	dimPixel = iota
	dimLens
	dimOutline
	dimLight
	dimScatter
	dimChoice
	dimRoulette
	dimSun // and one more for each further sun

	dimsPerBounce = 1 << 16
)

// sample is the light that comes through one place in the picture. Its colour has been multiplied by
// alpha. In an opaque picture it includes the backdrop, and alpha is the share of the objects.
type sample struct {
	color material.Color
	alpha float64
}

// features describes what a sample sees, for the denoiser and for the layers of a picture.
type features struct {
	albedo material.Color
	normal geom.Vec3
	depth  float64
	object int32 // its index plus one, or 0
	// behind marks a sample that sees the backdrop, perhaps with a shadow on it.
	behind bool
}

// pathState is what goes with a ray: where the light that it brings back belongs, and how much of it.
type pathState struct {
	throughput material.Color
	sample     int32
	// sparing paths trade noise that the denoiser removes for fewer shadow rays.
	sparing bool
	// primary rays come straight from the camera, through transparent surfaces at most.
	primary bool
	// toAlpha paths start on the ground of a transparent picture, where less light means more alpha.
	toAlpha bool
	// In direct mode, seesSuns is set unless the suns have been counted already, as highlights.
	seesSuns bool
	// deferred paths note how much each soft light would give, and send no ray toward it.
	deferred bool
	// In path mode, needsFeatures is set until the path meets what the denoiser should go by.
	needsFeatures bool
	// shadowCatcher is set while the path leaves a ground whose light is taken off if the ray is stopped.
	shadowCatcher bool
}

// wave is one goroutine's room for following a few thousand samples together, bounce by bounce, so
// that the tracer gets rays in batches.
type wave struct {
	r      *Renderer
	tracer *raytrace.Tracer
	lights *lighting.Set

	// By sample. The features are set only if keepsFeatures is.
	samples       []sample
	features      []features
	places        []geom.Vec2
	sequences     []sampling.Sequence
	vertices      []lighting.Vertex
	keepsFeatures bool

	// By ray, for this bounce and the next.
	rays, nextRays   []geom.Ray
	paths, nextPaths []pathState
	hits             []raytrace.Hit
	bounce           int

	shadows      [4]shadowQueue // rays toward one light stay together
	emitters     emitterQueue
	lightSampler lighting.Sampler
	shaders      shaders
	// touched is set once a sample has met anything but the bare backdrop.
	touched bool
	traced  int

	tile []pixel // for pictures that need no film
	// unfinished and variances are those of the pixels of a tile that is exposed sparingly.
	unfinished []image.Point
	variances  []variances
	patch      *denoise.Patch // made when first needed
	quickScratch
}

// resize returns a slice of the given length with any content, in the old one's memory if it has room.
func resize[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// trace fills w.samples with samples from up to to of the pixels of a tile: pixel by pixel, row by row.
func (w *wave) trace(tile image.Rectangle, from, to int) {
	w.start(tile, from, to, w.r.options.Samples)
	w.finish()
}

// sketch is trace for a tile that is to have one wave only. It gives up if the tile shows an object.
func (w *wave) sketch(tile image.Rectangle) bool {
	w.start(tile, 0, w.r.waveSamples, w.r.waveSamples)
	for i := range w.hits {
		if w.hits[i].Found() {
			return false
		}
	}
	w.finish()
	return true
}

// finish follows the rays from their first hits to their ends.
func (w *wave) finish() {
	w.shadeHits()
	w.followPaths()
	if w.r.options.Outline > 0 {
		w.drawOutlines()
	}
}

func (w *wave) shadeHits() {
	if w.r.options.Mode == scene.Path {
		w.bouncePaths()
	} else {
		w.shadeDirect()
	}
}

// followPaths traces all that the shading of the first hits has queued, bounce by bounce.
func (w *wave) followPaths() {
	for {
		for i := range w.shadows {
			w.traceShadows(&w.shadows[i])
		}
		w.traceEmitters()
		if len(w.nextRays) == 0 {
			return
		}
		w.rays, w.nextRays = w.nextRays, w.rays[:0]
		w.paths, w.nextPaths = w.nextPaths, w.paths[:0]
		w.bounce++
		w.cast(w.rays)
		w.shadeHits()
	}
}

// reset makes room for n samples of a moment, whose rays, places and sequences the caller then sets.
func (w *wave) reset(m *moment, n int) {
	w.tracer, w.lights, w.lightSampler.Set = m.tracer, &m.lights, &m.lights
	w.bounce, w.touched = 0, false
	w.samples, w.places, w.sequences = resize(w.samples, n), resize(w.places, n), resize(w.sequences, n)
	w.rays, w.paths = resize(w.rays, n), resize(w.paths, n)
	clear(w.samples)
	clear(w.paths)
	for i := range w.paths {
		path := &w.paths[i]
		path.throughput, path.sample, path.primary, path.needsFeatures = white, int32(i), true, w.keepsFeatures
	}
	if w.keepsFeatures {
		w.features = resize(w.features, n)
		for i := range w.features {
			w.features[i] = features{albedo: white, normal: zenith, behind: true}
		}
	}
}

// start casts the camera's rays, for pixels that are to have count samples in all.
func (w *wave) start(tile image.Rectangle, from, to, count int) {
	o, lens := &w.r.options, &w.r.lens
	w.reset(&w.r.moments[from%len(w.r.moments)], tile.Dx()*tile.Dy()*(to-from))
	centred := o.Samples == 1 && o.Mode == scene.Direct
	random := !centred || w.r.noisy || o.Outline > 0
	i := 0
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		for x := tile.Min.X; x < tile.Max.X; x++ {
			var first sampling.Sequence
			if random {
				first = sampling.Pixel(x, y, count, o.Seed)
			}
			for k := from; k < to; k++ {
				at := geom.V2(0.5, 0.5)
				w.sequences[i] = first.Sample(k)
				if !centred {
					at = w.sequences[i].Pair(dimPixel)
				}
				at = at.Add(geom.V2(float64(x), float64(y)))
				lens.generateRay(&w.rays[i], at.X, at.Y)
				if lens.radius > 0 && !centred {
					lens.blur(&w.rays[i], w.sequences[i].Pair(dimLens))
				}
				w.places[i] = at
				i++
			}
		}
	}
	w.cast(w.rays)
}

// cast sets w.hits.
func (w *wave) cast(rays []geom.Ray) {
	w.hits = resize(w.hits, len(rays))
	w.tracer.CastBatch(rays, w.hits)
	w.traced += len(rays)
}

// pair returns two random numbers of a path's sample, for one use at this bounce.
func (w *wave) pair(path *pathState, dimension int) geom.Vec2 {
	return w.sequences[path.sample].Pair(w.bounce*dimsPerBounce + dimension)
}

// add credits a path's sample with light that has been weighted already.
func (w *wave) add(path *pathState, light material.Color) {
	w.samples[path.sample].add(light, path.toAlpha)
}

func (s *sample) add(light material.Color, toAlpha bool) {
	if toAlpha {
		s.alpha -= light.Luminance()
	} else {
		s.color = s.color.Add(light)
	}
}

// follow queues a ray for the next bounce.
func (w *wave) follow(ray geom.Ray, path pathState) {
	w.nextRays, w.nextPaths = append(w.nextRays, ray), append(w.nextPaths, path)
}

func brightest(c material.Color) float64 { return max(c.R, c.G, c.B) }
