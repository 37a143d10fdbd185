package renderjob

import (
	"bytes"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/render"
)

// mosaic is a frame as the results of its tiles, which stand in for tracing it.
type mosaic struct {
	*order
	results [][]byte
	count   int
}

// film returns the film of a region.
func (m *mosaic) film(ctx context.Context, r *render.Renderer, region image.Rectangle) (*render.Film, error) {
	film, err := r.NewFilm(region)
	if err != nil {
		return nil, err
	}
	return film, parallel.For(ctx, len(m.results), func(_, i int) error {
		if !m.tile(i).Overlaps(region) {
			return nil
		}
		part, err := r.NewFilm(m.tile(i))
		if err != nil {
			return err
		}
		const roomPerPixel, roomForHeader = 128, 256
		stored, err := inflate(m.results[i], roomPerPixel*m.Side*m.Side+roomForHeader)
		if err == nil {
			err = part.UnmarshalBinary(stored)
		}
		if err != nil {
			return err
		}
		return film.Paste(part)
	})
}

// developedPixels is about the size of the largest film that is developed at once.
const developedPixels = 4 << 20

// image returns the frame as an eight-bit picture.
func (m *mosaic) image(ctx context.Context, r *render.Renderer) (*image.NRGBA, error) {
	if err := memory.Check("a picture of this size", 4*float64(m.Options.Width)*float64(m.Options.Height)); err != nil {
		return nil, err
	}
	whole := image.NewNRGBA(r.Bounds())
	if m.inFilms(r) {
		return whole, m.develop(ctx, r, whole, max(256, developedPixels/m.Options.Width))
	}
	return whole, parallel.For(ctx, len(m.results), func(_, i int) error {
		part, err := inflatePixels(m.results[i], m.tile(i))
		if err == nil {
			copyPixels(whole, part, part.Rect)
		}
		return err
	})
}

// develop fills a picture a band of rows at a time, which bounds the memory.
func (m *mosaic) develop(ctx context.Context, r *render.Renderer, whole *image.NRGBA, rows int) error {
	for top := 0; top < m.Options.Height; top += rows {
		band := image.Rect(0, top, m.Options.Width, min(top+rows, m.Options.Height))
		film, err := m.film(ctx, r, band.Inset(-r.Margin()))
		if err != nil {
			return err
		}
		developed, err := r.Develop(ctx, film)
		if err != nil {
			return err
		}
		copyPixels(whole, developed, band)
	}
	return nil
}

// copyPixels copies bytes, where image/draw would round those of a pixel that is partly transparent.
func copyPixels(to, from *image.NRGBA, region image.Rectangle) {
	for y := region.Min.Y; y < region.Max.Y; y++ {
		copy(to.Pix[to.PixOffset(region.Min.X, y):][:4*region.Dx()], from.Pix[from.PixOffset(region.Min.X, y):])
	}
}

// inflate undoes deflate, up to a number of bytes.
func inflate(packed []byte, most int) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, most+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), int64(most))); err != nil {
		return nil, fmt.Errorf("a task's result is damaged: %w", err)
	}
	return data.Bytes(), nil
}

func inflatePixels(packed []byte, region image.Rectangle) (*image.NRGBA, error) {
	size := 4 * region.Dx() * region.Dy()
	pixels, err := inflate(packed, size+1)
	if err == nil && len(pixels) != size {
		err = errors.New("a task's result is of another picture")
	}
	return &image.NRGBA{Pix: pixels, Stride: 4 * region.Dx(), Rect: region}, err
}
