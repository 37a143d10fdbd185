package render

import (
	"context"
	"image"
	"io"

	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/render/internal/denoise"
)

// Image renders the whole picture in sRGB.
func (r *Renderer) Image(ctx context.Context) (*image.NRGBA, error) { return r.Region(ctx, r.Bounds()) }

// Region renders the part of a region that lies in the picture, to the same bytes as it has in the whole.
func (r *Renderer) Region(ctx context.Context, region image.Rectangle) (*image.NRGBA, error) {
	canvas, err := newCanvas(region.Intersect(r.Bounds()))
	if err != nil {
		return nil, err
	}
	return canvas, r.fill(ctx, canvas, func(image.Rectangle) {})
}

// WritePNG renders the whole picture and writes it. Where no denoising has to follow, rows are
// compressed while others are still being traced.
func (r *Renderer) WritePNG(ctx context.Context, w io.Writer) error {
	canvas, err := newCanvas(r.Bounds())
	if err != nil {
		return err
	}
	encoder := picture.NewPNGEncoder(canvas, r.options.Transparent)
	if err := r.fill(ctx, canvas, encoder.Finished); err != nil {
		return err
	}
	return encoder.Write(ctx, w)
}

func newCanvas(region image.Rectangle) (*image.NRGBA, error) {
	if err := memory.Check("a picture of this size", 4*float64(region.Dx())*float64(region.Dy())); err != nil {
		return nil, err
	}
	size := 4 * region.Dx() * region.Dy()
	return &image.NRGBA{Pix: memory.Large[uint8](size, size), Stride: 4 * region.Dx(), Rect: region}, nil
}

// fill renders the pixels of a canvas. It may tell finished of the parts that are done early.
func (r *Renderer) fill(ctx context.Context, canvas *image.NRGBA, finished func(image.Rectangle)) error {
	if r.quick != nil {
		return r.fillQuickly(ctx, canvas, finished)
	}
	if r.needsFilm() {
		return r.developInBands(ctx, canvas, bandPixels)
	}
	// Each tile goes straight into the image, which spares the time and memory of a film.
	tiles := r.tiling(canvas.Rect)
	return r.eachTile(ctx, tiles, false, r.options.Progress, func(w *wave, i int) {
		w.paint(ctx, canvas, tiles.tile(i))
		finished(tiles.tile(i))
	})
}

// needsFilm reports whether eight-bit pictures are developed from films, and not painted tile by tile.
func (r *Renderer) needsFilm() bool {
	return r.denoises() || r.options.Noise > 0 || r.options.Transparent && r.ground != nil
}

// bandPixels is about the size of the largest film that an eight-bit picture is made from.
const bandPixels = 2_200_000

// developInBands fills a picture from a film for each band of its rows, which bounds the memory. Bands
// overlap by as much as the denoiser reaches.
func (r *Renderer) developInBands(ctx context.Context, picture *image.NRGBA, pixels int) error {
	whole := picture.Rect
	rows := (pixels/max(1, whole.Dx())/64 + 1) * 64
	for top := whole.Min.Y; top < whole.Max.Y; top += rows {
		band := image.Rect(whole.Min.X, top, whole.Max.X, top+rows).Intersect(whole)
		film, err := r.NewFilm(band.Inset(-denoise.Halo))
		if err != nil {
			return err
		}
		film.ExpectDenoising()
		var progress func(done, total int)
		if r.options.Progress != nil {
			progress = func(done, total int) { r.options.Progress(top-whole.Min.Y+band.Dy()*done/total, whole.Dy()) }
		}
		if err := r.expose(ctx, film, r.options.Samples, progress); err != nil {
			return err
		}
		if err := r.develop(ctx, film, picture, band); err != nil {
			return err
		}
	}
	return nil
}

// paint renders a tile, and sets those of its pixels that lie in a picture.
func (w *wave) paint(ctx context.Context, picture *image.NRGBA, tile image.Rectangle) {
	d, single := &w.r.toneMapper, w.r.options.Samples == 1
	var state tileState
	if single {
		w.trace(tile, 0, 1)
	} else {
		w.tile = resize(w.tile, tile.Dx()*tile.Dy())
		clear(w.tile)
		w.expose(ctx, tile, &state, w.r.options.Samples, w.tile, tile.Dx())
	}
	part, n := tile.Intersect(picture.Rect), float32(max(1, state.samples))
	var last [4]uint8
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row, first := picture.Pix[picture.PixOffset(part.Min.X, y):], (y-tile.Min.Y)*tile.Dx()+part.Min.X-tile.Min.X
		for x := range part.Dx() {
			switch out, i := (*[4]uint8)(row[4*x:]), first+x; {
			case !single:
				d.developPixel(out, &w.tile[i], n)
			case x > 0 && w.samples[i] == w.samples[i-1]: // as on any flat face under suns
				*out = last
			default:
				s := &w.samples[i]
				d.develop(&last, float32(s.color.R), float32(s.color.G), float32(s.color.B), float32(s.alpha))
				*out = last
			}
		}
	}
}

// Develop returns a film as an sRGB picture: denoised unless the options say otherwise, brightened by
// the exposure, and under the tone curve. The film is left as it is.
func (r *Renderer) Develop(ctx context.Context, film *Film) (*image.NRGBA, error) {
	picture := image.NewNRGBA(film.region)
	return picture, r.develop(ctx, film, picture, film.region)
}

// develop sets a region of a picture from a film.
func (r *Renderer) develop(ctx context.Context, film *Film, picture *image.NRGBA, region image.Rectangle) error {
	set := func(x, y int, p *pixel, n float32) {
		r.toneMapper.developPixel((*[4]uint8)(picture.Pix[picture.PixOffset(x, y):]), p, n)
	}
	if r.denoises() {
		return r.eachDenoised(ctx, film, region, set)
	}
	return film.eachPixel(ctx, region, set)
}
