package geom

import "math"

// SinCos returns the sine and cosine of an angle in degrees. Multiples of 90 give exactly 0 and ±1,
// multiples of 30 and 45 are correctly rounded, and angles that mirror each other give values that
// mirror each other exactly, so that quarter turns keep flush faces flush.
func SinCos(degrees float64) (sin, cos float64) {
	angle := math.Mod(math.Abs(degrees), 360)
	if math.IsNaN(angle) {
		return angle, angle
	}
	quadrant := int(angle / 90)
	if rest := angle - float64(90*quadrant); rest <= 45 {
		sin, cos = sinCosOctant(rest)
	} else {
		cos, sin = sinCosOctant(90 - rest)
	}
	for range quadrant {
		sin, cos = cos, 0-sin
	}
	if degrees < 0 {
		sin = 0 - sin
	}
	return sin, cos
}

func sinCosOctant(degrees float64) (sin, cos float64) {
	switch degrees {
	case 30:
		return 0.5, math.Sqrt(3) / 2
	case 45:
		return math.Sqrt2 / 2, math.Sqrt2 / 2
	}
	return math.Sincos(degrees * (math.Pi / 180))
}
