package render

import (
	"context"
	"image"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/simd"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

const (
	// groundVariance is added to that of the ground, where a faint shadow often stops none of a pixel's rays.
	groundVariance = 2e-3
	// loneVariance stands in for that of a picture with one sample to a pixel.
	loneVariance = 0.1
	// mostVariance keeps the filter's sums finite.
	mostVariance = 1e20
)

// passesOf returns the filter's passes, with steps that double, and a stop for the levels in each.
func passesOf(normalStop, planeStop float32, levelStops ...float32) (passes []denoise.Pass) {
	for i, stop := range levelStops {
		passes = append(passes, denoise.Pass{Step: 1 << i, NormalStop: normalStop, PlaneStop: planeStop, LevelStop: stop})
	}
	return passes
}

var (
	// The first pass pays less heed to the level, or a pixel that is far off by chance would stay as a speck.
	colorPasses = passesOf(40, 0.5, 0.042, 0.12, 0.12, 0.12)
	// With four samples, wide steps leave a pattern of their own, which a last short one removes.
	tracedPasses = append(passesOf(40, 0.5, 0.035, 0.12, 0.12), passesOf(40, 0.5, 0.03)...)
	// The studio's shadows have no sharp edges, and paying little heed to the level leaves no blotches in them.
	softPasses = passesOf(0, 0, 0.0014, 0.0058, 0.023, 0.092)
)

// denoises reports whether eight-bit pictures go through the denoiser.
func (r *Renderer) denoises() bool { return r.noisy && !r.options.NoDenoise }

// Denoise returns a copy of a film with its noise smoothed away, guided by normals, depths and albedo.
func (r *Renderer) Denoise(ctx context.Context, film *Film) (*Film, error) {
	smoothed := *film
	smoothed.states, smoothed.pixels = slices.Clone(film.states), make([]pixel, len(film.pixels))
	return &smoothed, r.eachDenoised(ctx, film, film.tiles.area, func(x, y int, p *pixel, _ float32) {
		smoothed.pixels[film.index(x, y)] = *p
	})
}

// eachDenoised is Film.eachPixel with denoised copies of the pixels.
func (r *Renderer) eachDenoised(ctx context.Context, film *Film, region image.Rectangle, do func(x, y int, p *pixel, samples float32)) error {
	passes := colorPasses
	if r.options.Mode == scene.Direct && r.moments[0].lights.Panorama == nil && r.options.Samples >= 8 {
		passes = passes[:3] // few rays are random, and they are evenly spread
	}
	mostWeight := float32(sampling.MaxSamples)
	if r.spares {
		mostWeight = leastOnObjects
	}
	tiles := newTiling(region, r.Bounds(), denoise.Tile)
	return r.eachTile(ctx, tiles, true, nil, func(w *wave, i int) {
		tile := tiles.tile(i)
		w.tile = resize(w.tile, tileArea)
		eachIn(tile, tile.Min, func(x, y, i int) {
			p, _ := film.at(x, y)
			w.tile[i] = *p
		})
		w.denoiseFront(tile, passes, mostWeight, film.at)
		if r.ground != nil {
			w.denoiseBack(tile, film.at)
		}
		eachIn(tile.Intersect(region), tile.Min, func(x, y, i int) {
			_, samples := film.at(x, y)
			do(x, y, &w.tile[i], samples)
		})
	})
}

// tileArea is the number of pixels in a tile of the denoiser, and of a quick picture.
const tileArea = denoise.Tile * denoise.Tile

// eachIn calls do with each pixel of a part of such a tile, and its index in the tile.
func eachIn(part image.Rectangle, corner image.Point, do func(x, y, i int)) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			do(x, y, (y-corner.Y)*denoise.Tile+x-corner.X)
		}
	}
}

// emptyPatch returns the wave's patch, in which no pixel has any weight.
func (w *wave) emptyPatch() *denoise.Patch {
	if w.patch == nil {
		w.patch = new(denoise.Patch)
		w.patch.Set, _ = simd.Named(w.r.Kernel()) // the tracer has it
	}
	clear(w.patch.Weight[:])
	return w.patch
}

// pixelSource returns a pixel, which is empty where there is none, and the number of its samples.
type pixelSource func(x, y int) (*pixel, float32)

// denoiseFront smooths the front layers of w.tile, which holds the pixels of a tile. A pixel weighs no more
// than mostWeight samples.
func (w *wave) denoiseFront(tile image.Rectangle, passes []denoise.Pass, mostWeight float32, source pixelSource) {
	if !slices.ContainsFunc(w.tile, func(p pixel) bool { return p.front.samples > 0 }) {
		return
	}
	patch, r := w.emptyPatch(), w.r
	var ray geom.Ray
	eachIn(tile.Inset(-denoise.Reach(passes)-1), tile.Min, func(x, y, _ int) {
		p, samples := source(x, y)
		if p.front.samples == 0 {
			return
		}
		i, share := denoise.Index(x-tile.Min.X, y-tile.Min.Y), 1/p.front.samples
		p.front.load(patch, i, p.demodulator(), samples, 0)
		capWeight(patch, i, samples, mostWeight)
		r.lens.generateRay(&ray, float64(x)+0.5, float64(y)+0.5)
		position, resolution := r.locate(ray.At(float64(p.depth)), float64(p.depth))
		for axis := range 3 {
			patch.Position[axis][i], patch.Normal[axis][i] = position[axis], p.normal[axis]*share
		}
		patch.Resolution[i], patch.Albedo[i] = resolution, luminance(p.albedo)*share
	})
	patch.SmoothColor(passes)
	eachIn(tile, tile.Min, func(x, y, i int) {
		p := &w.tile[i]
		p.front.store(patch, denoise.Index(x-tile.Min.X, y-tile.Min.Y), p.demodulator())
	})
}

// locate returns a point relative to the eye, in sizes of the scene, and the number of pixels to that
// unit at its distance. Both suit float32, whatever the scene's size and place.
func (r *Renderer) locate(p geom.Vec3, distance float64) (position [3]float32, resolution float32) {
	const most = 1e9
	p = p.Sub(r.lens.eye).Scale(1 / r.size)
	pixels := r.size / r.lens.pixelSize(distance)
	if !(p.Dot(p)+pixels < most*most) {
		return position, 0
	}
	return p.Array32(), float32(pixels)
}

// denoiseBack is denoiseFront for the back layers, which all lie on the ground.
func (w *wave) denoiseBack(tile image.Rectangle, source pixelSource) {
	if !slices.ContainsFunc(w.tile, func(p pixel) bool { return p.back.samples > 0 }) {
		return
	}
	patch, r := w.emptyPatch(), w.r
	passes := softPasses
	if !r.studio {
		passes = passesOf(0, 0, 0.042, 0.12, 0.12, 0.12)
	}
	eachIn(tile.Inset(-denoise.Halo), tile.Min, func(x, y, _ int) {
		if p, samples := source(x, y); p.back.samples > 0 {
			i := denoise.Index(x-tile.Min.X, y-tile.Min.Y)
			p.back.load(patch, i, r.backDemodulator(x, y), samples, groundVariance)
			patch.Albedo[i] = 0
			if r.spares {
				capWeight(patch, i, samples, leastSamples)
			}
			if r.sketches { // blur all tiles alike, or their edges would show
				patch.Weight[i] *= float32(r.waveSamples) / samples
			}
		}
	})
	patch.SmoothColor(passes)
	eachIn(tile, tile.Min, func(x, y, i int) {
		w.tile[i].back.store(patch, denoise.Index(x-tile.Min.X, y-tile.Min.Y), r.backDemodulator(x, y))
	})
}

// demodulator returns what the front's colour is divided by to leave its light.
func (p *pixel) demodulator() [3]float32 {
	k := 1 / max(1, p.front.samples)
	return [3]float32{p.albedo[0]*k + darkest, p.albedo[1]*k + darkest, p.albedo[2]*k + darkest}
}

// backDemodulator is demodulator for the back of a pixel.
func (r *Renderer) backDemodulator(x, y int) [3]float32 {
	color := white
	if r.showPanorama {
		var ray geom.Ray
		r.lens.generateRay(&ray, float64(x)+0.5, float64(y)+0.5)
		color = r.moments[0].lights.Panorama.Smooth(ray.Dir)
	}
	return [3]float32{float32(color.R + darkest), float32(color.G + darkest), float32(color.B + darkest)}
}

// load puts the mean light of a layer that has samples into a patch. The whole pixel has so many samples.
func (l *layer) load(patch *denoise.Patch, i int, demodulator [3]float32, samples, addedVariance float32) {
	signal := patch.Signal()
	for c, d := range demodulator {
		signal.Channels[c][i] = l.color[c] / (l.samples * d)
	}
	if samples == 1 {
		addedVariance += loneVariance
	}
	signal.Channels[3][i], signal.Variance[i] = l.alpha/l.samples, min(l.variance()+addedVariance, mostVariance)
	patch.Weight[i] = l.samples
}

// capWeight makes a pixel that has been loaded weigh no more than so many samples, and keeps the variance of its
// mean. Pixels that were given more are those with highlights or shadows, which would otherwise spread.
func capWeight(patch *denoise.Patch, i int, samples, most float32) {
	if samples > most {
		patch.Weight[i] *= most / samples
		patch.Signal().Variance[i] *= most / samples
	}
}

// store is the reverse of load.
func (l *layer) store(patch *denoise.Patch, i int, demodulator [3]float32) {
	if l.samples == 0 {
		return
	}
	signal := patch.Signal()
	for c, d := range demodulator {
		l.color[c] = signal.Channels[c][i] * l.samples * d
	}
	l.alpha = signal.Channels[3][i] * l.samples
}
