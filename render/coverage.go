package render

import (
	"image"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/denoise"
)

// coverage tells in which tiles of a region an object may show.
type coverage struct {
	tiles   tiling
	covered []bool
}

const (
	// Up to fewObjects are covered by the cells of their octrees at coverDepth, and more by their bounds.
	fewObjects, coverDepth = 16, 5
	// coverMargin, in pixels, leaves room for an outline.
	coverMargin = mostOutline
)

func (r *Renderer) findCoverage(region image.Rectangle) coverage {
	tiles := newTiling(region, r.Bounds(), denoise.Tile)
	c := coverage{tiles, make([]bool, tiles.count())}
	if r.ground != nil && !r.studio {
		c.add(&r.lens, geom.AllSpace(), geom.Identity())
		return c
	}
	bounds := r.quick.bounds
	byCells := make([]bool, len(bounds))
	if len(bounds) <= fewObjects {
		for cell := range r.moments[0].tracer.Cells(coverDepth) {
			byCells[cell.Object] = bounds[cell.Object].IsFinite()
			if !cell.Leaf || cell.Items > 0 {
				c.add(&r.lens, cell.Box, cell.Transform)
			}
		}
	}
	for i, box := range bounds {
		if !byCells[i] && !box.IsEmpty() {
			c.add(&r.lens, box, geom.Identity())
		}
	}
	return c
}

// add covers the tiles around the image of a placed box: all of them unless that is wholly ahead of the eye.
func (c coverage) add(l *lens, box geom.Box, place geom.Transform) {
	area := c.tiles.area
	low, high := geom.V2(float64(area.Max.X), float64(area.Max.Y)), geom.V2(float64(area.Min.X), float64(area.Min.Y))
	for i := range 8 {
		at, ok := l.project(place.Point(box.Corner(i)))
		if !ok || !at.IsFinite() {
			c.cover(area)
			return
		}
		low = geom.V2(min(low.X, max(at.X, -mostSide)), min(low.Y, max(at.Y, -mostSide)))
		high = geom.V2(max(high.X, min(at.X, 2*mostSide)), max(high.Y, min(at.Y, 2*mostSide)))
	}
	c.cover(image.Rect(int(low.X), int(low.Y), int(high.X)+1, int(high.Y)+1).Inset(-coverMargin).Intersect(area))
}

func (c coverage) cover(part image.Rectangle) {
	for y := part.Min.Y &^ (denoise.Tile - 1); y < part.Max.Y; y += denoise.Tile {
		for x := part.Min.X &^ (denoise.Tile - 1); x < part.Max.X; x += denoise.Tile {
			c.covered[c.tiles.holding(x, y)] = true
		}
	}
}

func (c coverage) has(p image.Point) bool { return c.covered[c.tiles.holding(p.X, p.Y)] }
