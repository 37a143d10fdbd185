package render

import (
	"context"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// Path mode's default picture gives each pixel samples in proportion to their standard deviation, which
// leaves the least error for their total (Neyman allocation).
const (
	// leastSamples is the number that each pixel gets, and leastOnObjects that on or next to an object.
	leastSamples, leastOnObjects = 8, 32
	// samplesPerDeviation is the number for a standard deviation of all of white.
	samplesPerDeviation = 450
	// On the ground the number goes by the variance: the denoiser's wide filter serves for faint shadows,
	// but would blur deep ones.
	samplesPerVariance = 1800
)

// exposeSparingly is expose for a film that expects denoising.
func (w *wave) exposeSparingly(ctx context.Context, tile image.Rectangle, state *tileState, samples int, pixels []pixel, stride int) {
	for int(state.samples) < samples && !state.converged && ctx.Err() == nil {
		from := int(state.samples)
		w.listUnfinished(tile.Size(), pixels, stride, from)
		if len(w.unfinished) == 0 {
			state.converged = true
			return
		}
		count := min(max(from, leastSamples), 2*leastSamples)
		w.reset(&w.r.moments[0], len(w.unfinished)*count)
		for i, at := range w.unfinished {
			at = at.Add(tile.Min)
			first := sampling.Pixel(at.X, at.Y, w.r.options.Samples, w.r.options.Seed)
			for k := range count {
				n := i*count + k
				w.sequences[n] = first.Sample(from + k)
				w.places[n] = w.sequences[n].Pair(dimPixel).Add(geom.V2(float64(at.X), float64(at.Y)))
				w.r.lens.generateRay(&w.rays[n], w.places[n].X, w.places[n].Y)
			}
		}
		w.cast(w.rays)
		w.finish()
		for n := range w.samples {
			at := w.unfinished[n/count]
			w.record(&pixels[at.Y*stride+at.X], n)
		}
		state.samples += int32(count)
		state.converged = from == 0 && !w.touched || int(state.samples) >= w.r.options.Samples
	}
}

// listUnfinished sets w.unfinished to the pixels of a tile that have all the samples so far, and want more.
// A pixel goes by the variance around it, since its own samples may agree by chance.
func (w *wave) listUnfinished(size image.Point, pixels []pixel, stride, samples int) {
	w.unfinished, w.variances = w.unfinished[:0], w.variances[:0]
	for y := range size.Y {
		for x := range size.X {
			w.variances = append(w.variances, pixels[y*stride+x].visibleVariance())
		}
	}
	for y := range size.Y {
		for x := range size.X {
			p := &pixels[y*stride+x]
			if p.samples() != float32(samples) {
				continue
			}
			around := image.Rect(x-1, y-1, x+2, y+2).Intersect(image.Rectangle{Max: size})
			var sum variances
			least := leastSamples
			for v := around.Min.Y; v < around.Max.Y; v++ {
				for u := around.Min.X; u < around.Max.X; u++ {
					sum.front += w.variances[v*size.X+u].front
					sum.back += w.variances[v*size.X+u].back
					if pixels[v*stride+u].front.samples > 0 {
						least = leastOnObjects
					}
				}
			}
			area := float64(around.Dx() * around.Dy())
			wanted := samplesPerDeviation*math.Sqrt(float64(sum.front)/area) + samplesPerVariance*float64(sum.back)/area
			onSilhouette := p.front.samples > 0 && p.back.samples > 0 // which the denoiser leaves as it is
			if onSilhouette || samples < least || float64(samples) < wanted {
				w.unfinished = append(w.unfinished, image.Pt(x, y))
			}
		}
	}
}
