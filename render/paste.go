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

// Margin returns how many pixels around a region [Renderer.Region] has to trace as well, to develop it.
// Unless that is 0, small parts of a picture are better shared out as films: see [Film.Paste].
func (r *Renderer) Margin() int {
	if r.needsFilm() {
		return denoise.Reach(groundLevels)
	}
	return 0
}
