package render

import (
	"context"
	"image"

	"github.com/hewn3d/hewn/internal/denoise"
	"github.com/hewn3d/hewn/internal/memory"
)

// Image renders the whole picture in sRGB.
func (r *Renderer) Image(ctx context.Context) (*image.NRGBA, error) { return r.Region(ctx, r.Bounds()) }

// Region renders the part of a region that lies in the picture, to the same bytes as it has in the whole.
func (r *Renderer) Region(ctx context.Context, region image.Rectangle) (*image.NRGBA, error) {
	region = region.Intersect(r.Bounds())
	if r.denoises() || r.options.Noise > 0 {
		film, err := r.NewFilm(region.Inset(-denoise.Reach(groundLevels)))
		if err != nil {
			return nil, err
		}
		if err := r.Expose(ctx, film, r.options.Samples); err != nil {
			return nil, err
		}
		film.region = region
		return r.Develop(ctx, film)
	}
	// Each tile goes straight into the image, which spares the time and memory of a film.
	if err := memory.Check("a picture of this size", 4*float64(region.Dx())*float64(region.Dy())); err != nil {
		return nil, err
	}
	picture, tiles := image.NewNRGBA(region), r.tiling(region)
	return picture, r.eachTile(ctx, tiles, false, func(w *wave, i int) { w.paint(ctx, picture, tiles.tile(i)) })
}

// paint renders a tile, and sets those of its pixels that lie in a picture.
func (w *wave) paint(ctx context.Context, picture *image.NRGBA, tile image.Rectangle) {
	d, single := &w.r.developer, w.r.options.Samples == 1
	var state tileState
	if single {
		w.trace(tile, 0, 1)
	} else {
		w.tile = resize(w.tile, tile.Dx()*tile.Dy())
		clear(w.tile)
		w.expose(ctx, tile, &state, w.r.options.Samples, w.tile, tile.Dx())
	}
	part, n := tile.Intersect(picture.Rect), float32(max(1, state.samples))
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row, first := picture.Pix[picture.PixOffset(part.Min.X, y):], (y-tile.Min.Y)*tile.Dx()+part.Min.X-tile.Min.X
		for x := range part.Dx() {
			if out := (*[4]uint8)(row[4*x:]); single {
				s := &w.samples[first+x]
				d.develop(out, float32(s.color.R), float32(s.color.G), float32(s.color.B), float32(s.alpha))
			} else {
				d.developPixel(out, &w.tile[first+x], n)
			}
		}
	}
}

// Develop returns a film as an sRGB picture: denoised unless the options say otherwise, brightened by
// the exposure, and under the tone curve. The film is left as it is.
func (r *Renderer) Develop(ctx context.Context, film *Film) (*image.NRGBA, error) {
	picture := image.NewNRGBA(film.region)
	develop := func(x, y int, p *pixel, n float32) {
		r.developer.developPixel((*[4]uint8)(picture.Pix[picture.PixOffset(x, y):]), p, n)
	}
	if r.denoises() {
		return picture, r.eachDenoised(ctx, film, film.region, develop)
	}
	return picture, film.eachPixel(ctx, film.region, develop)
}
