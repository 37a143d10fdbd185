package render

import (
	"context"
	"image"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/denoise"
	"github.com/hewn3d/hewn/scene"
)

const (
	// groundLevels is the most levels of the denoiser, and the number for shadows on the ground.
	groundLevels = 4
	// groundVariance is added to that of the ground, where a faint shadow often stops none of a pixel's rays.
	groundVariance = 2e-3
	// loneVariance stands in for that of a picture with one sample to a pixel.
	loneVariance = 0.1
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
	area, count := film.tiles.area, len(film.pixels)
	front := denoise.Picture{Width: area.Dx(), Height: area.Dy(), Lights: make([]denoise.Light, count), Features: make([]denoise.Features, count)}
	back := denoise.Picture{Width: area.Dx(), Height: area.Dy(), Lights: make([]denoise.Light, count), Soft: r.studio}
	err := film.eachPixel(ctx, area, func(x, y int, p *pixel, n float32) {
		i, least := film.index(x, y), float32(0)
		if n == 1 {
			least = loneVariance
		}
		if p.front.samples > 0 {
			k := 1 / p.front.samples
			front.Lights[i] = p.front.light(p.demodulator(), least)
			front.Features[i] = denoise.Features{Normal: [3]float32{p.normal[0] * k, p.normal[1] * k, p.normal[2] * k}, Depth: p.depth, Albedo: luminance(p.albedo) * k}
		}
		if p.back.samples > 0 && r.ground != nil {
			back.Lights[i] = p.back.light(r.backDemodulator(x, y), least+groundVariance)
			if r.sketches { // blur all tiles alike, or their edges would show
				back.Lights[i].Samples *= float32(r.waveSamples) / n
			}
		}
	})
	if err != nil {
		return err
	}
	levels := groundLevels
	if r.options.Mode == scene.Direct && r.moments[0].lights.Panorama == nil && r.options.Samples >= 8 {
		levels = 3 // few rays are random, and they are evenly spread
	}
	spare, err := front.Filter(ctx, levels, nil)
	if err == nil && r.ground != nil {
		_, err = back.Filter(ctx, groundLevels, spare)
	}
	if err != nil {
		return err
	}
	return film.eachTile(ctx, region, func(part image.Rectangle, n float32) {
		var p pixel
		for y := part.Min.Y; y < part.Max.Y; y++ {
			for x := part.Min.X; x < part.Max.X; x++ {
				i := film.index(x, y)
				p = film.pixels[i]
				p.front.relight(&front.Lights[i], p.demodulator())
				if p.back.samples > 0 && r.ground != nil {
					p.back.relight(&back.Lights[i], r.backDemodulator(x, y))
				}
				do(x, y, &p, n)
			}
		}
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

// light returns the mean light of a layer that has samples.
func (l *layer) light(demodulator [3]float32, addedVariance float32) denoise.Light {
	n := l.samples
	return denoise.Light{
		R: l.color[0] / (n * demodulator[0]), G: l.color[1] / (n * demodulator[1]), B: l.color[2] / (n * demodulator[2]),
		Alpha: l.alpha / n, Samples: n, Variance: l.variance() + addedVariance,
	}
}

// relight is the reverse of light.
func (l *layer) relight(light *denoise.Light, demodulator [3]float32) {
	n := l.samples
	l.color, l.alpha = [3]float32{light.R * n * demodulator[0], light.G * n * demodulator[1], light.B * n * demodulator[2]}, light.Alpha*n
}
