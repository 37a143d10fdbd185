// Package denoise smooths the noise of a rendering, and keeps its edges and textures.
//
// It is an edge-avoiding à-trous filter guided by variance, after Dammertz and others (2010) and Schied
// and others (2017). Colour is divided by albedo first, so only the lighting is smoothed, and pixels
// are mixed only so far as their normals, depths and brightnesses agree.
package denoise

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/internal/parallel"
)

// Light is the part of a pixel that is smoothed.
type Light struct {
	// R, G and B are the colour over the albedo.
	R, G, B, Alpha float32
	// Variance is that of the estimate of Level.
	Variance float32
}

// Level is the one number by which two pixels' lights are compared.
func (l *Light) Level() float32 { return 0.2126*l.R + 0.7152*l.G + 0.0722*l.B + l.Alpha }

// Guide is what is known of a pixel almost without noise.
type Guide struct {
	Normal [3]float32
	Depth  float32
	// Shade is the luminance of the albedo.
	Shade float32

	slope float32 // how fast the depth changes from pixel to pixel on this surface
}

// Picture is rows of pixels.
type Picture struct {
	Width, Height int
	Lights        []Light
	Guides        []Guide
}

// Reach returns how many pixels away a pixel can have an effect.
func Reach(levels int) int { return 1<<levels + 1 }

// Filter smooths p.Lights. Each level doubles the width of the filter.
func (p *Picture) Filter(ctx context.Context, levels int) error {
	next := make([]Light, len(p.Lights))
	for level := -1; level < levels; level++ {
		err := parallel.Ranges(ctx, p.Height, 8, func(_, from, to int) error {
			for y := from; y < to; y++ {
				for x := range p.Width {
					if level < 0 {
						next[y*p.Width+x] = p.prepare(x, y)
					} else {
						next[y*p.Width+x] = p.blend(x, y, 1<<level)
					}
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		p.Lights, next = next, p.Lights
	}
	return nil
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// prepare finds a pixel's slope, and returns its light with the variance averaged over its neighbours,
// since one pixel's own is noisy too.
func (p *Picture) prepare(x, y int) Light {
	i := y*p.Width + x
	left, right, above, below := i-min(x, 1), i+min(p.Width-1-x, 1), i-min(y, 1)*p.Width, i+min(p.Height-1-y, 1)*p.Width
	light := p.Lights[i]
	light.Variance = (2*light.Variance + p.Lights[left].Variance + p.Lights[right].Variance + p.Lights[above].Variance + p.Lights[below].Variance) / 6
	if light.Variance > 0 {
		depth := p.Guides[i].Depth
		change := func(a, b int) float32 { return min(abs(p.Guides[a].Depth-depth), abs(p.Guides[b].Depth-depth)) }
		p.Guides[i].slope = change(left, right) + change(above, below) + 1e-3*depth + 1e-30
	}
	return light
}

// How strongly each kind of difference keeps two pixels apart.
const (
	normalWeight = 40
	shadeWeight  = 30
	levelWeight  = 0.12
	depthWeight  = 0.15
)

// blend returns a pixel's light mixed with that of the eight pixels a step away.
func (p *Picture) blend(x, y, step int) Light {
	light, guide := &p.Lights[y*p.Width+x], &p.Guides[y*p.Width+x]
	if light.Variance < 1e-9 {
		return *light
	}
	sum, total, level, perDepth := *light, float32(1), light.Level(), 1/(guide.slope*float32(step))
	for v := y - step; v <= y+step; v += step {
		for u := x - step; u <= x+step; u += step {
			if uint(u) >= uint(p.Width) || uint(v) >= uint(p.Height) || u == x && v == y {
				continue
			}
			l, g := &p.Lights[v*p.Width+u], &p.Guides[v*p.Width+u]
			nx, ny, nz := g.Normal[0]-guide.Normal[0], g.Normal[1]-guide.Normal[1], g.Normal[2]-guide.Normal[2]
			brighter, deeper, shade := l.Level()-level, (g.Depth-guide.Depth)*perDepth, g.Shade-guide.Shade
			apart := normalWeight*(nx*nx+ny*ny+nz*nz) + shadeWeight*shade*shade + depthWeight*deeper*deeper +
				levelWeight*brighter*brighter/(light.Variance+l.Variance)
			if !(apart < 4) {
				continue
			}
			w := 1 - apart/4 // its fourth power is close to exp(-apart)
			w *= w
			if w *= w * 0.6; u != x && v != y {
				w *= 0.6
			}
			sum = Light{sum.R + w*l.R, sum.G + w*l.G, sum.B + w*l.B, sum.Alpha + w*l.Alpha, sum.Variance + w*w*l.Variance}
			total += w
		}
	}
	k := 1 / total
	return Light{sum.R * k, sum.G * k, sum.B * k, sum.Alpha * k, sum.Variance * k * k}
}
