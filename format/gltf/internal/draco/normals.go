package draco

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// octahedron is the radius of an octahedron that is unfolded into a square (Meyer et al. 2010). The
// half toward +X is the inner diamond. Stored coordinates run from 0 to twice the radius.
type octahedron int32

// unfold returns the direction at a place in the square from -1 to 1.
func unfold(y, z float64) [3]float64 {
	x := 1 - math.Abs(y) - math.Abs(z)
	beyond := max(-x, 0)
	v := geom.V(x, y-math.Copysign(beyond, y), z-math.Copysign(beyond, z))
	length := v.Len()
	return [3]float64{v.X / length, v.Y / length, v.Z / length}
}

// fold returns the stored coordinates of a point on the octahedron. On the rim of the square, where
// two places mean one direction, it chooses as the encoder does.
func (o octahedron) fold(v vector) (s, t int32) {
	r := int32(o)
	s, t = int32(v[1]), int32(v[2])
	if v[0] < 0 {
		s, t = r-abs(t), r-abs(s)
		if v[1] < 0 {
			s = -s
		}
		if v[2] < 0 {
			t = -t
		}
	}
	switch {
	case abs(s) == r && abs(t) == r:
		s, t = r, r
	case s == -r && t > 0, s == r && t < 0:
		t = -t
	case t == r && s < 0, t == -r && s > 0:
		s = -s
	}
	return s + r, t + r
}

// mirror exchanges the inside and the outside of the diamond, about the centre of the square.
func (o octahedron) mirror(s, t int32) (int32, int32) {
	r := int32(o)
	switch {
	case s >= 0 && t >= 0:
		return r - t, r - s
	case s <= 0 && t <= 0:
		return -r - t, -r - s
	case s > 0:
		return t + r, s - r
	}
	return t - r, s + r
}

// correct applies a correction, which holds where the guess is moved to the lower left of the diamond.
func (o octahedron) correct(value, guess []int32) {
	r := int32(o)
	s, t := guess[0]-r, guess[1]-r
	outside := abs(s)+abs(t) > r
	if outside {
		s, t = o.mirror(s, t)
	}
	turns := 0
	for ; turns < 4 && (s >= 0 || t > 0); turns++ {
		s, t = t, -s
	}
	s, t = o.wrap(s+value[0]), o.wrap(t+value[1])
	for range turns {
		s, t = -t, s
	}
	if outside {
		s, t = o.mirror(s, t)
	}
	value[0], value[1] = s+r, t+r
}

func (o octahedron) wrap(x int32) int32 {
	r := int32(o)
	if x > r {
		return x - 2*r - 1
	}
	if x < -r {
		return x + 2*r + 1
	}
	return x
}

// normal predicts the mean of the normals of the triangles at a vertex, by area. Flags reverse it.
func (p *prediction) normal(o octahedron) predictor {
	const longest = 1 << 29
	reversed := p.flags()
	return func(i int, guess []int32) bool {
		var sum vector
		centre := p.position(p.order.corners[i])
		for c := range p.order.around(p.order.corners[i]) {
			a, b := p.position(next(c)).minus(centre), p.position(previous(c)).minus(centre)
			sum[0] += a[1]*b[2] - a[2]*b[1]
			sum[1] += a[2]*b[0] - a[0]*b[2]
			sum[2] += a[0]*b[1] - a[1]*b[0]
		}
		sum = sum.scaled(1, max(1, sum.manhattan()/longest))
		v := vector{int64(o)}
		if length := sum.manhattan(); length != 0 {
			v = sum.scaled(int64(o), length)
			v[2] = int64(o) - abs(v[0]) - abs(v[1])
			if sum[2] < 0 {
				v[2] = -v[2]
			}
		}
		if reversed.next() {
			v = vector{}.minus(v)
		}
		guess[0], guess[1] = o.fold(v)
		return true
	}
}
