// Package denoise smooths the noise of a rendering, and keeps its edges and textures.
//
// It is an edge-avoiding à-trous filter guided by variance, after Dammertz and others (2010) and Schied
// and others (2017). Pixels are mixed only so far as their normals, planes and brightnesses agree. It
// works on one tile and its surroundings at a time, which stay in the cache, with a pixel in each lane of
// a vector. A pixel's result depends on those within reach of it, and not on where the tile lies.
package denoise

import "github.com/hewn3d/hewn/internal/simd"

//go:generate go run -tags purego ./generate

// A patch is a square tile with a halo around it.
const (
	Tile = 32
	Halo = 16
	Side = Tile + 2*Halo
)

// Plane holds one number for each pixel of a patch, row by row. A step to the side may lead into the
// next row, so it has a spare row at each end.
type Plane [(Side + 2) * Side]float32

// Index returns that of a pixel in a plane, given its place relative to the tile's corner.
func Index(x, y int) int { return (1+Halo+y)*Side + Halo + x }

// Signal is what is smoothed.
type Signal struct {
	// Channels holds red, green, blue and alpha. Visibility has only the first.
	Channels [4]Plane
	// Variance is that of the level: the visibility, or the luminance plus alpha.
	Variance Plane
	// Level is scratch for the colour's level. For visibility it is the mean square of the differences
	// from the neighbours, in the last pass.
	Level Plane
}

// Patch is one goroutine's room for filtering. All its numbers must stay finite.
type Patch struct {
	// Position and Normal are those of the surface, and Resolution is the number of pixels to a unit of
	// length there. Albedo is its luminance, for colours only.
	Position, Normal   [3]Plane
	Resolution, Albedo Plane
	// Width, for visibility only, is the number of passes that a pixel takes part in. The last may be a part of one.
	Width Plane
	// Weight is a pixel's share in a mean, and 0 where there is nothing to smooth with.
	Weight Plane

	signals [2]Signal
	current int
	// Set chooses the kernels. All give the same bits.
	Set simd.Set
}

// Signal returns the signal: to be filled before filtering, and to be read after each step of it.
func (p *Patch) Signal() *Signal { return &p.signals[p.current] }

// Pass is one level of the filter, which mixes each pixel with the eight that are Step away.
type Pass struct {
	Step int
	// The stops say how strongly each kind of difference keeps two pixels apart. They multiply the square
	// of that of the normals; of the distance from the plane, in pixels for each pixel of the step; and of
	// the levels of colours, over their variance.
	NormalStop, PlaneStop, LevelStop float32
}

// Sweep is a pass with the pixels that it is applied to: Rows of Columns, from the index First.
// Before is the number of passes before it.
type Sweep struct {
	Step, First, Rows, Columns               int
	NormalStop, PlaneStop, LevelStop, Before float32
}

// The constants of the filter.
const (
	// AlbedoStop is the stop for a difference in albedo.
	AlbedoStop = 30
	// Beside is the weight of the four nearest neighbours, against 1 for the pixel itself. Passes with
	// the steps 1, 2 and 4 then weigh all the places of a pattern 8 pixels wide alike.
	Beside = 0.5
	// Diagonal is that of the other four.
	Diagonal = Beside * Beside
	// Tiny keeps a divisor above 0.
	Tiny = 1e-12
)

// sweep returns a pass over the tile and as much of the halo as is still needed, and turns the signals over.
func (p *Patch) sweep(pass Pass, before, halo int) (s Sweep, from, to *Signal) {
	side, step := Tile+2*halo, float32(pass.Step)
	s = Sweep{pass.Step, Index(-halo, -halo), side, side, pass.NormalStop, pass.PlaneStop / (step * step), pass.LevelStop, float32(before)}
	from = p.Signal()
	p.current ^= 1
	return s, from, p.Signal()
}

// Reach returns how many pixels away a pixel can have an effect.
func Reach(passes []Pass) (pixels int) {
	for _, pass := range passes {
		pixels += pass.Step
	}
	return pixels
}

// SmoothVisibility filters the first channel. The result holds for the tile and a halo, which with the
// reach of the passes must fit in the patch.
func (p *Patch) SmoothVisibility(passes []Pass, halo int) {
	for i, pass := range passes {
		s, from, to := p.sweep(pass, i, halo+Reach(passes[i+1:]))
		if p.Set == simd.Portable {
			s.each(func(i int) { p.blend(&s, from, to, i, 1) })
		} else {
			blendVisibility(p.Set, p, &s, from, to)
		}
	}
}

// SmoothColor filters all four channels of the tile, which reaches one pixel further than the passes do.
// Weight is the number of each pixel's samples, and Variance at first that of their levels.
func (p *Patch) SmoothColor(passes []Pass) {
	s, from, to := p.sweep(Pass{Step: 1}, 0, Reach(passes))
	if p.Set == simd.Portable {
		s.each(func(i int) { p.prepare(from, to, i) })
	} else {
		prepareColor(p.Set, p, &s, from, to)
	}
	for i, pass := range passes {
		s, from, to := p.sweep(pass, i, Reach(passes[i+1:]))
		if p.Set == simd.Portable {
			s.each(func(i int) { p.blend(&s, from, to, i, len(from.Channels)) })
		} else {
			blendColor(p.Set, p, &s, from, to)
		}
	}
}
