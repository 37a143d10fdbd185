package render

import (
	"context"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/denoise"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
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
}

type tileState struct {
	samples int32
	// settled is set once the tile needs no more samples.
	settled bool
}

// pixel holds sums over a pixel's samples, added in their order so that the result is repeatable.
type pixel struct {
	color [3]float32
	alpha float32
	// level and square sum the denoiser's level of each sample, and its square.
	level, square  float32
	albedo, normal [3]float32
	// depth and object are those of the first sample, since their means would mean nothing.
	depth  float32
	object int32
}

const (
	pixelBytes = 14 * 4
	// darkest is added to an albedo before a colour is divided by it.
	darkest = 0.03
)

// NewFilm returns an unexposed film for the part of a region that lies in the picture.
func (r *Renderer) NewFilm(region image.Rectangle) (*Film, error) {
	region = region.Intersect(r.Bounds())
	tiles := r.tiling(region)
	count := tiles.area.Dx() * tiles.area.Dy()
	if err := memory.Check("a picture of this size", 2.2*pixelBytes*float64(count)); err != nil {
		return nil, err
	}
	return &Film{region, tiles, make([]tileState, tiles.count()), make([]pixel, count), r.options.Transparent}, nil
}

// Expose adds samples to a film of this renderer's until each pixel has at least the given number, or as
// many as the options allow. The result does not depend on the steps in which it was reached. If ctx
// ends first, the film is still sound, and can be developed or exposed further.
func (r *Renderer) Expose(ctx context.Context, film *Film, samples int) error {
	samples = min(samples, r.options.Samples)
	return r.eachTile(ctx, film.tiles, true, func(w *wave, i int) {
		tile := film.tiles.tile(i)
		w.expose(ctx, tile, &film.states[i], samples, film.pixels[film.index(tile.Min.X, tile.Min.Y):], film.tiles.area.Dx())
	})
}

// expose adds waves of samples to the pixels of a tile, whose rows are stride apart.
func (w *wave) expose(ctx context.Context, tile image.Rectangle, state *tileState, samples int, pixels []pixel, stride int) {
	r := w.r
	for from := int(state.samples); from < samples && !state.settled && ctx.Err() == nil; from = int(state.samples) {
		to := min(from+r.waveSamples, r.options.Samples)
		w.trace(tile, from, to)
		i := 0
		for y := range tile.Dy() {
			for x := range tile.Dx() {
				for k := from; k < to; k++ {
					w.record(&pixels[y*stride+x], i, k == 0)
					i++
				}
			}
		}
		state.samples = int32(to)
		bare := r.thrifty && from == 0 && !w.touched && len(r.moments) == 1 && r.lens.radius == 0
		state.settled = bare || to == r.options.Samples ||
			r.options.Noise > 0 && to >= 32 && to%16 == 0 && noise(pixels, stride, tile.Size(), to) < r.options.Noise
	}
}

// record adds sample i of the wave to a pixel.
func (w *wave) record(p *pixel, i int, first bool) {
	s := &w.samples[i]
	if !(math.Abs(s.color.R+s.color.G+s.color.B+s.alpha) < 1e30) {
		*s = sample{} // one sample out of range must not spoil the rest
	}
	p.color = [3]float32{p.color[0] + float32(s.color.R), p.color[1] + float32(s.color.G), p.color[2] + float32(s.color.B)}
	p.alpha += float32(s.alpha)
	if !w.guided {
		return
	}
	g := &w.guides[i]
	level := float32(s.color.Luminance()/(g.albedo.Luminance()+darkest) + s.alpha)
	p.level, p.square = p.level+level, p.square+level*level
	p.albedo = [3]float32{p.albedo[0] + float32(g.albedo.R), p.albedo[1] + float32(g.albedo.G), p.albedo[2] + float32(g.albedo.B)}
	p.normal = [3]float32{p.normal[0] + float32(g.normal.X), p.normal[1] + float32(g.normal.Y), p.normal[2] + float32(g.normal.Z)}
	if first {
		p.depth, p.object = float32(g.depth), g.object
	}
}

// variance estimates that of the mean of a pixel's levels.
func (p *pixel) variance(samples float32) float32 {
	mean := p.level / samples
	if spread := p.square/samples - mean*mean; spread > 1e-6*mean*mean { // or else it is rounding
		return spread / max(1, samples-1)
	}
	return 0
}

func luminance(c [3]float32) float32 { return 0.2126*c[0] + 0.7152*c[1] + 0.0722*c[2] }

// noise returns the error of the worst row of a tile, as it would show in an sRGB picture.
func noise(pixels []pixel, stride int, size image.Point, samples int) float64 {
	n, worst := float32(samples), float32(0)
	for y := range size.Y {
		sum := float32(0)
		for x := range size.X {
			p := &pixels[y*stride+x]
			albedo := luminance(p.albedo)/n + darkest
			sum += p.variance(n) * albedo * albedo / (4 * max(0.02, luminance(p.color)/n)) // as under a square root
		}
		worst = max(worst, sum/float32(size.X))
	}
	return math.Sqrt(float64(worst))
}

func (f *Film) index(x, y int) int {
	return (y-f.tiles.area.Min.Y)*f.tiles.area.Dx() + x - f.tiles.area.Min.X
}

// at returns a pixel, and the number of its samples or 1 if it has none.
func (f *Film) at(x, y int) (*pixel, float32) {
	if !image.Pt(x, y).In(f.tiles.area) {
		return &pixel{}, 1
	}
	return &f.pixels[f.index(x, y)], float32(max(1, f.states[f.tiles.holding(x, y)].samples))
}

// Bounds returns the film's region of the picture.
func (f *Film) Bounds() image.Rectangle { return f.region }

// Done reports whether more exposure would change nothing.
func (f *Film) Done() bool {
	for _, state := range f.states {
		if !state.settled {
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
	result := Pixel{Color: material.RGB(mean(p.color[0]), mean(p.color[1]), mean(p.color[2])), Alpha: 1, Object: int(p.object) - 1, Depth: math.Inf(1)}
	if f.transparent {
		result.Alpha = min(1, mean(p.alpha))
	}
	if p.object > 0 {
		result.Depth, result.Normal = float64(p.depth), geom.VecFrom(p.normal).Unit()
	}
	return result
}

// denoiseLevels returns the number of levels of the denoiser: few where samples are evenly spread.
func (r *Renderer) denoiseLevels() int {
	if r.options.Mode == scene.Path || r.moments[0].lights.Panorama != nil || r.options.Samples < 8 {
		return 4
	}
	return 3
}

// Denoise returns a copy of a film with its noise smoothed away, guided by normals, depths and albedo.
func (r *Renderer) Denoise(ctx context.Context, film *Film) (*Film, error) {
	lights, err := r.smooth(ctx, film)
	if err != nil {
		return nil, err
	}
	smoothed := *film
	smoothed.states, smoothed.pixels = append([]tileState(nil), film.states...), append([]pixel(nil), film.pixels...)
	return &smoothed, film.eachPixel(ctx, film.tiles.area, func(x, y int, p *pixel, n float32) {
		i := film.index(x, y)
		smoothed.pixels[i].color, smoothed.pixels[i].alpha = p.relit(&lights[i], n, n), lights[i].Alpha*n
	})
}

// smooth returns the denoised light of each of a film's pixels.
func (r *Renderer) smooth(ctx context.Context, film *Film) ([]denoise.Light, error) {
	area := film.tiles.area
	picture := denoise.Picture{
		Width: area.Dx(), Height: area.Dy(),
		Lights: make([]denoise.Light, len(film.pixels)), Guides: make([]denoise.Guide, len(film.pixels)),
	}
	err := film.eachPixel(ctx, area, func(x, y int, p *pixel, n float32) {
		i, dark, k := film.index(x, y), darkest*n, 1/n
		picture.Lights[i] = denoise.Light{
			R: p.color[0] / (p.albedo[0] + dark), G: p.color[1] / (p.albedo[1] + dark), B: p.color[2] / (p.albedo[2] + dark),
			Alpha: p.alpha * k, Variance: p.variance(n),
		}
		if n == 1 {
			picture.Lights[i].Variance = 0.1 // one sample tells nothing of its own error
		}
		picture.Guides[i] = denoise.Guide{Normal: [3]float32{p.normal[0] * k, p.normal[1] * k, p.normal[2] * k}, Depth: p.depth, Shade: luminance(p.albedo) * k}
	})
	if err == nil {
		err = picture.Filter(ctx, r.denoiseLevels())
	}
	return picture.Lights, err
}

// relit returns the colour of a pixel of n samples under a smoothed light, times a factor.
func (p *pixel) relit(l *denoise.Light, n, factor float32) [3]float32 {
	k, dark := factor/n, darkest*n
	return [3]float32{l.R * (p.albedo[0] + dark) * k, l.G * (p.albedo[1] + dark) * k, l.B * (p.albedo[2] + dark) * k}
}
