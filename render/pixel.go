package render

import (
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// pixel holds sums over a pixel's samples, added in their order so that the result is repeatable.
type pixel struct {
	// Samples that see the backdrop are summed apart from the rest. Each part is denoised with its
	// like, which leaves silhouettes clean.
	front, back layer
	// The features are those of the front. Depth and object come from its first sample, since their means
	// would mean nothing.
	albedo, normal [3]float32
	depth          float32
	object         int32
}

type layer struct {
	color          [3]float32
	alpha, samples float32
	// level and square sum the denoiser's level of each sample, and its square.
	level, square float32
}

const (
	pixelBytes = 22 * 4
	// darkest is added to an albedo before a colour is divided by it.
	darkest = 0.03
)

func plus(sum [3]float32, v geom.Vec3) [3]float32 {
	return [3]float32{sum[0] + float32(v.X), sum[1] + float32(v.Y), sum[2] + float32(v.Z)}
}

// isInRange tells whether a sample may be counted. One that is not must not spoil the rest.
func (s *sample) isInRange() bool { return math.Abs(s.color.R+s.color.G+s.color.B+s.alpha) < 1e15 }

// record adds sample i of the wave to a pixel.
func (w *wave) record(p *pixel, i int) {
	s, l := &w.samples[i], &p.front
	if !s.isInRange() {
		*s = sample{}
	}
	if w.keepsFeatures {
		g := &w.features[i]
		level := s.color.Luminance()/(g.albedo.Luminance()+darkest) + s.alpha
		if g.behind {
			l = &p.back
		} else {
			if l.samples == 0 {
				p.depth, p.object = float32(g.depth), g.object
			}
			p.albedo, p.normal = plus(p.albedo, geom.V(g.albedo.R, g.albedo.G, g.albedo.B)), plus(p.normal, g.normal)
		}
		l.level, l.square = l.level+float32(level), l.square+float32(level*level)
	}
	l.color, l.alpha, l.samples = plus(l.color, geom.V(s.color.R, s.color.G, s.color.B)), l.alpha+float32(s.alpha), l.samples+1
}

func (p *pixel) samples() float32 { return p.front.samples + p.back.samples }

// total returns the sums of colour and alpha over all samples.
func (p *pixel) total() (color [3]float32, alpha float32) {
	f, b := &p.front, &p.back
	return [3]float32{f.color[0] + b.color[0], f.color[1] + b.color[1], f.color[2] + b.color[2]}, f.alpha + b.alpha
}

// variance estimates that of the samples' levels.
func (l *layer) variance() float32 {
	if l.samples < 2 {
		return 0
	}
	mean := l.level / l.samples
	if spread := l.square/l.samples - mean*mean; spread > tolerance.Typed*mean*mean { // or else it is rounding
		return spread * l.samples / (l.samples - 1)
	}
	return 0
}

func luminance(c [3]float32) float32 { return 0.2126*c[0] + 0.7152*c[1] + 0.0722*c[2] }

// variances holds what each layer adds to the variance of a pixel's samples.
type variances struct{ front, back float32 }

// visibleVariance returns it as it would show in an sRGB picture, which is about under a square root.
func (p *pixel) visibleVariance() variances {
	color, _ := p.total()
	albedo := luminance(p.albedo)/max(1, p.front.samples) + darkest
	scale := 1 / (4 * max(0.02*max(1, p.samples()), luminance(color)+p.back.samples/2))
	return variances{p.front.variance() * p.front.samples * albedo * albedo * scale, p.back.variance() * p.back.samples * scale}
}

// noise returns the error of the worst row of a tile, as it would show in an sRGB picture.
func noise(pixels []pixel, stride int, size image.Point, samples int) float64 {
	worst := float32(0)
	for y := range size.Y {
		sum := float32(0)
		for x := range size.X {
			own := pixels[y*stride+x].visibleVariance()
			sum += own.front + own.back
		}
		worst = max(worst, sum/float32(size.X*samples))
	}
	return math.Sqrt(float64(worst))
}
