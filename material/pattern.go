package material

import "math"

// Pattern is a solid texture: it fills space, so it needs no texture coordinates and carries through
// cut faces. The zero value is no pattern.
type Pattern struct {
	Kind PatternKind
	// Color is the colour of the rings, veins, grains or odd squares.
	Color Color
	// Size is the length of one feature. Zero leaves it to the renderer, which suits it to the object.
	Size float64
}

// PatternKind is the figure of a [Pattern].
type PatternKind string

// The kinds of pattern.
const (
	// Checker is cubes of alternating colour.
	Checker PatternKind = "checker"
	// Wood is growth rings around a trunk that runs roughly along X.
	Wood PatternKind = "wood"
	// Marble is wandering veins.
	Marble PatternKind = "marble"
	// Granite is grains.
	Granite PatternKind = "granite"
)

// At returns the share, from 0 to 1, of the pattern's colour at a point given in multiples of its size.
func (k PatternKind) At(x, y, z float64) float64 {
	switch k {
	case Checker:
		const nudge = 1e-6 // faces often lie exactly between two cubes
		return float64(int64(math.Floor(x+nudge)+math.Floor(y+nudge)+math.Floor(z+nudge)) & 1)
	case Wood:
		radius := math.Hypot(y+0.07*x+3.3, z+0.05*x+5.1) + 1.1*fractalNoise(x*0.06, y*0.22, z*0.22, 3)
		radius += 0.45 * noise(radius*0.6, 0.5, 0.5) // good years and bad
		phase := radius - math.Floor(radius)
		ring := smoothStep(0.25, 0.88, phase) * (1 - smoothStep(0.88, 1, phase))
		return clamp(0.12 + 0.68*ring + 0.3*noise(x*0.35, y*11, z*11) + 0.2*noise(x*0.05, y*0.5, z*0.5))
	case Marble:
		warp := fractalNoise(x*0.55, y*0.55, z*0.55, 6)
		vein := 1 - math.Abs(math.Sin(0.9*x+0.5*y+1.1*z+5*warp))
		fine := 1 - math.Abs(math.Sin(2.1*y-1.3*x+0.7*z-11*warp))
		return clamp(0.8*math.Pow(vein, 7) + 0.3*math.Pow(fine, 12) + 0.12*vein*vein)
	case Granite:
		return smoothStep(-0.02, 0.3, fractalNoise(x, y, z, 3))
	}
	return 0
}

func clamp(v float64) float64 { return max(0, min(1, v)) }

func smoothStep(from, to, v float64) float64 {
	t := clamp((v - from) / (to - from))
	return t * t * (3 - 2*t)
}

// fractalNoise sums octaves of noise, each twice as fine and half as strong as the last.
func fractalNoise(x, y, z float64, octaves int) float64 {
	sum, weight := 0.0, 1.0
	for range octaves {
		sum += weight * noise(x, y, z)
		x, y, z, weight = 2.03*y+7.1, 2.03*z+3.7, 2.03*x+1.9, weight/2
	}
	return sum
}

// noise is gradient noise: smooth, between about -1 and 1, with features about 1 apart.
func noise(x, y, z float64) float64 {
	fx, fy, fz := math.Floor(x), math.Floor(y), math.Floor(z)
	x, y, z = x-fx, y-fy, z-fz
	corner := func(i, j, k int64) float64 {
		h := uint64(int64(fx)+i)*0x9e3779b97f4a7c15 ^ uint64(int64(fy)+j)*0xc2b2ae3d27d4eb4f ^ uint64(int64(fz)+k)*0x165667b19e3779f9
		h = (h ^ h>>31) * 0xd6e8feb86659fd93
		return (float64(int8(h>>56))*(x-float64(i)) + float64(int8(h>>48))*(y-float64(j)) + float64(int8(h>>40))*(z-float64(k))) / 128
	}
	mix := func(a, b, t float64) float64 { return a + (b-a)*t*t*t*(t*(6*t-15)+10) }
	face := func(k int64) float64 {
		return mix(mix(corner(0, 0, k), corner(1, 0, k), x), mix(corner(0, 1, k), corner(1, 1, k), x), y)
	}
	return mix(face(0), face(1), z)
}
