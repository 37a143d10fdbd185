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
	// Samples is the number of samples, and 0 where there is nothing to smooth or to smooth with.
	Samples float32
	// Variance is at first that of the samples' levels, and after Filter that of the result.
	Variance float32
}

// Level is the one number by which two pixels' lights are compared.
func (l *Light) Level() float32 { return 0.2126*l.R + 0.7152*l.G + 0.0722*l.B + l.Alpha }

// Features is what is known of a pixel almost without noise.
type Features struct {
	Normal [3]float32
	Depth  float32
	// Albedo is the luminance of the albedo.
	Albedo float32

	slope float32 // how fast the depth changes from pixel to pixel on this surface
}

// Picture is rows of pixels.
type Picture struct {
	Width, Height int
	Lights        []Light
	// Features is nil for a picture of one flat surface.
	Features []Features
	// Soft is for light that has no sharp edges. The first levels then pay little heed to
	// brightness, which leaves no blotches.
	Soft bool
}

// Reach returns how many pixels away a pixel can have an effect.
func Reach(levels int) int { return 1<<levels + 1 }

// Filter smooths p.Lights. Each level doubles the width of the filter. It works in next if that is
// not nil, and returns room that the next picture of the same size can work in.
func (p *Picture) Filter(ctx context.Context, levels int, next []Light) ([]Light, error) {
	if next == nil {
		next = make([]Light, len(p.Lights))
	}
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
			return nil, err
		}
		p.Lights, next = next, p.Lights
	}
	return next, nil
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// prepare finds a pixel's slope, and returns its light with the variance of its mean. That is pooled
// with its neighbours', since a few samples tell little of their own spread.
func (p *Picture) prepare(x, y int) Light {
	i := y*p.Width + x
	light := p.Lights[i]
	if light.Samples == 0 {
		return light
	}
	beside := [4]int{i - min(x, 1), i + min(p.Width-1-x, 1), i - min(y, 1)*p.Width, i + min(p.Height-1-y, 1)*p.Width}
	total := 2 * light.Samples
	spread := total * light.Variance
	brightest := float32(0)
	for _, k := range beside {
		l := &p.Lights[k]
		spread, total, brightest = spread+l.Samples*l.Variance, total+l.Samples, max(brightest, l.Level()-l.Alpha)
	}
	// A firefly outshines its neighbours by no more than its own error, as one freak sample makes it do.
	if own := light.Level() - light.Alpha; own > 1.5*brightest && brightest > 0 && (own-brightest)*(own-brightest) < 1.5*light.Variance/light.Samples {
		dim := 1.5 * brightest / own
		light.R, light.G, light.B = light.R*dim, light.G*dim, light.B*dim
	}
	light.Variance = spread / (total * light.Samples)
	if p.Features != nil {
		depth := p.Features[i].Depth
		change := func(a, b int) float32 { return min(abs(p.Features[a].Depth-depth), abs(p.Features[b].Depth-depth)) }
		p.Features[i].slope = change(beside[0], beside[1]) + change(beside[2], beside[3]) + 1e-3*depth + 1e-30
	}
	return light
}

// How strongly each kind of difference keeps two pixels apart.
const (
	normalWeight = 40
	albedoWeight = 30
	levelWeight  = 0.12
	depthWeight  = 0.15
)

// blend returns a pixel's light mixed with that of the eight pixels a step away.
func (p *Picture) blend(x, y, step int) Light {
	light := &p.Lights[y*p.Width+x]
	if light.Variance < 1e-9 {
		return *light
	}
	own, level, levelStop := light.Samples, light.Level(), float32(levelWeight)
	if p.Soft {
		levelStop *= 0.012 * float32(step*step)
	} else if step == 1 {
		levelStop *= 0.35 // a pixel that is far off by chance would otherwise stay behind as a speck
	}
	r, g, b, alpha, variance, total := own*light.R, own*light.G, own*light.B, own*light.Alpha, own*own*light.Variance, own
	for v := y - step; v <= y+step; v += step {
		for u := x - step; u <= x+step; u += step {
			if uint(u) >= uint(p.Width) || uint(v) >= uint(p.Height) || u == x && v == y {
				continue
			}
			l := &p.Lights[v*p.Width+u]
			brighter := l.Level() - level
			// However unsure a neighbour is, a clean pixel takes little from it, or highlights would spread.
			apart := levelStop * brighter * brighter / (light.Variance + min(l.Variance, 4*light.Variance))
			if p.Features != nil {
				apart += p.Features[y*p.Width+x].apart(&p.Features[v*p.Width+u], step)
			}
			if !(apart < 4) {
				continue
			}
			w := 1 - apart/4 // its fourth power is close to exp(-apart)
			w *= w
			w *= w * 0.6 * l.Samples
			if u != x && v != y {
				w *= 0.6
			}
			r, g, b, alpha, variance, total = r+w*l.R, g+w*l.G, b+w*l.B, alpha+w*l.Alpha, variance+w*w*l.Variance, total+w
		}
	}
	k := 1 / total
	return Light{r * k, g * k, b * k, alpha * k, own, variance * k * k}
}

// apart measures how unlikely a pixel a step away is to lie on the same smooth surface.
func (g *Features) apart(other *Features, step int) float32 {
	x, y, z := other.Normal[0]-g.Normal[0], other.Normal[1]-g.Normal[1], other.Normal[2]-g.Normal[2]
	deeper, shade := (other.Depth-g.Depth)/(g.slope*float32(step)), other.Albedo-g.Albedo
	return normalWeight*(x*x+y*y+z*z) + albedoWeight*shade*shade + depthWeight*deeper*deeper
}
