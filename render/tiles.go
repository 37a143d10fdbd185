package render

import (
	"context"
	"image"
	"sync"

	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

// tiling is a block of the picture's grid of square tiles. A tile is always traced whole, so that a
// pixel is the same whatever region was asked for.
type tiling struct {
	area          image.Rectangle
	side, columns int
}

// tiling returns the tiles that cover a region of the picture.
func (r *Renderer) tiling(region image.Rectangle) tiling {
	return newTiling(region, r.Bounds(), r.tileSide)
}

func newTiling(region, picture image.Rectangle, side int) tiling {
	area := image.Rectangle{Min: region.Min.Div(side).Mul(side), Max: region.Max.Add(image.Pt(side-1, side-1)).Div(side).Mul(side)}
	return tiling{area.Intersect(picture), side, area.Dx() / side}
}

func (t tiling) count() int { return t.columns * ((t.area.Dy() + t.side - 1) / t.side) }

func (t tiling) tile(i int) image.Rectangle {
	corner := t.area.Min.Add(image.Pt(i%t.columns, i/t.columns).Mul(t.side))
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(t.side, t.side))}.Intersect(t.area)
}

// holding returns the index of the tile that a pixel is in.
func (t tiling) holding(x, y int) int {
	return (y-t.area.Min.Y)/t.side*t.columns + (x-t.area.Min.X)/t.side
}

// eachTile calls do for every tile, on all cores. keepsFeatures is for the waves.
func (r *Renderer) eachTile(ctx context.Context, tiles tiling, keepsFeatures bool, progress func(done, total int), do func(w *wave, tile int)) error {
	waves := make([]*wave, parallel.Workers(ctx))
	var reporting sync.Mutex
	done := 0
	err := parallel.For(ctx, tiles.count(), func(worker, i int) error {
		if waves[worker] == nil {
			waves[worker], _ = r.waves.Get().(*wave)
			if waves[worker] == nil {
				waves[worker] = &wave{r: r, shaders: shaders{all: map[*material.Material]*shader{}}}
			}
			waves[worker].keepsFeatures = keepsFeatures
		}
		do(waves[worker], i)
		if progress != nil {
			reporting.Lock()
			defer reporting.Unlock()
			done++
			progress(done, tiles.count())
		}
		return nil
	})
	for _, w := range waves {
		if w != nil {
			r.rays.Add(int64(w.traced))
			w.traced = 0
			r.waves.Put(w)
		}
	}
	return err
}

// eachPixel calls do with each pixel of a region and its number of samples, at least 1, on all cores.
func (f *Film) eachPixel(ctx context.Context, region image.Rectangle, do func(x, y int, p *pixel, samples float32)) error {
	return parallel.For(ctx, f.tiles.count(), func(_, i int) error {
		part := f.tiles.tile(i).Intersect(region)
		for y := part.Min.Y; y < part.Max.Y; y++ {
			for x := part.Min.X; x < part.Max.X; x++ {
				p := &f.pixels[f.index(x, y)]
				do(x, y, p, max(1, p.samples()))
			}
		}
		return nil
	})
}
