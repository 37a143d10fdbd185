package render

import (
	"errors"

	"github.com/hewn3d/hewn/render/internal/denoise"
)

// Paste copies from another film of the same picture all that the two have in common. A film put together
// from parts, perhaps exposed on other machines, is the same as one exposed whole. Parts whose edges lie
// on multiples of 32 pixels share no work, and may be pasted concurrently.
func (f *Film) Paste(part *Film) error {
	side := f.tiles.side
	if part.tiles.side != side {
		return errors.New("the film is of another picture")
	}
	common := f.tiles.area.Intersect(part.tiles.area)
	for y := common.Min.Y; y < common.Max.Y; y++ {
		copy(f.pixels[f.index(common.Min.X, y):][:common.Dx()], part.pixels[part.index(common.Min.X, y):])
		for x := common.Min.X; x < common.Max.X && y%side == 0; x += side {
			f.states[f.tiles.holding(x, y)] = part.states[part.tiles.holding(x, y)]
		}
	}
	return nil
}

// Margin returns how many pixels around a region of a film [Renderer.Develop] needs, to give the bytes of
// [Renderer.Region]. Small parts of a picture are then best shared out as films: see [Film.Paste]. If it
// is 0, the picture is not made from a film, and its parts are to be shared out as regions.
func (r *Renderer) Margin() int {
	if r.quick == nil && r.needsFilm() {
		return denoise.Halo
	}
	return 0
}
