package poly

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/hewn3d/hewn/geom"
)

// integers is a plane (a, b, c, d) or a point (x, y, z, w) in homogeneous form: the point is in front
// of the plane if w > 0 and ax + by + cz + dw > 0.
type integers [4]big.Int

// workspace holds the temporaries of exact arithmetic, so that their storage is used again.
type workspace struct {
	minors [6]big.Int
	points [3]integers
	s, t   big.Int
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// dyadic returns the odd m, or 0, and the e for which x = m * 2^e.
func dyadic(x float64) (m int64, e int) {
	if x == 0 {
		return 0, 0
	}
	fraction, e := math.Frexp(x)
	m = int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(m))
	return m >> zeros, e - 53 + zeros
}

// set makes z the given values times the least power of two that makes them whole.
func (z *integers) set(v geom.Vec3, last float64) {
	var mantissas [4]int64
	var exponents [4]int
	least := math.MaxInt
	for i, x := range [4]float64{v.X, v.Y, v.Z, last} {
		mantissas[i], exponents[i] = dyadic(x)
		if x != 0 {
			least = min(least, exponents[i])
		}
	}
	for i, m := range mantissas {
		z[i].SetInt64(m)
		if m != 0 {
			z[i].Lsh(&z[i], uint(exponents[i]-least))
		}
	}
}

// The 2x2 minors of two rows take these pairs of columns. The 3x3 minor without column i is the
// alternating sum over cofactors[i] of a third row's entry times a 2x2 minor.
var (
	columnPairs = [6][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
	cofactors   = [4][3][2]int{
		{{1, 5}, {2, 4}, {3, 3}}, {{0, 5}, {2, 2}, {3, 1}}, {{0, 4}, {1, 2}, {3, 0}}, {{0, 3}, {1, 1}, {2, 0}},
	}
)

// meet returns the point on three planes, or the plane through three points, which faces as
// [PlaneThrough] says.
func (w *workspace) meet(p, q, r *integers) *integers {
	for i, c := range columnPairs {
		w.minors[i].Sub(w.s.Mul(&p[c[0]], &q[c[1]]), w.t.Mul(&p[c[1]], &q[c[0]]))
	}
	z := new(integers)
	for i, c := range cofactors {
		w.s.Sub(w.s.Mul(&r[c[0][0]], &w.minors[c[0][1]]), w.t.Mul(&r[c[1][0]], &w.minors[c[1][1]]))
		z[i].Add(&w.s, w.t.Mul(&r[c[2][0]], &w.minors[c[2][1]]))
		if i&1 == 1 {
			z[i].Neg(&z[i])
		}
	}
	return z
}

func (p *Plane) integers() *integers {
	z := p.exact.Load()
	if z != nil {
		return z
	}
	if p.through {
		w := workspaces.Get().(*workspace)
		for i, point := range p.given {
			w.points[i].set(point, 1)
		}
		z = w.meet(&w.points[0], &w.points[1], &w.points[2])
		workspaces.Put(w)
		z.dropCommonTwos()
	} else {
		z = new(integers)
		z.set(p.given[0], -p.given[1].X)
	}
	p.exact.Store(z)
	return z
}

func (z *integers) dropCommonTwos() {
	common := uint(math.MaxInt32)
	for i := range z {
		if z[i].Sign() != 0 {
			common = min(common, z[i].TrailingZeroBits())
		}
	}
	for i := range z {
		z[i].Rsh(&z[i], common)
	}
}

func (v *Vertex) integers() *integers {
	z := v.exact.Load()
	if z != nil {
		return z
	}
	w := workspaces.Get().(*workspace)
	z = w.meet(v.planes[0].integers(), v.planes[1].integers(), v.planes[2].integers())
	workspaces.Put(w)
	if z[3].Sign() < 0 {
		for i := range z {
			z[i].Neg(&z[i])
		}
	}
	v.exact.Store(z)
	return z
}

// dotSign returns the sign of the sum of the products of z and y.
func (z *integers) dotSign(y *integers) int {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.s.SetInt64(0)
	for i := range z {
		w.s.Add(&w.s, w.t.Mul(&z[i], &y[i]))
	}
	return w.s.Sign()
}

// proportional reports whether y is a multiple of z, whose entry at pivot is not zero.
func (z *integers) proportional(y *integers, pivot int) bool {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	for i := range z {
		if i != pivot && w.s.Mul(&z[i], &y[pivot]).Cmp(w.t.Mul(&y[i], &z[pivot])) != 0 {
			return false
		}
	}
	return true
}

// coefficients returns a plane's normal and offset, rounded, with the largest of the normal 1 in
// magnitude. It fails if the normal is zero.
func (z *integers) coefficients() (normal geom.Vec3, offset float64, ok bool) {
	major := &z[0]
	for i := 1; i < 3; i++ {
		if z[i].CmpAbs(major) > 0 {
			major = &z[i]
		}
	}
	if major.Sign() == 0 {
		return normal, 0, false
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	major = w.minors[0].Abs(major)
	return w.divide(z, major), -w.quotient(&z[3], major), true
}

// point returns the nearest float64 point, which does not depend on the scale of z.
func (z *integers) point() geom.Vec3 {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	return w.divide(z, &z[3])
}

func (w *workspace) divide(z *integers, by *big.Int) geom.Vec3 {
	return geom.V(w.quotient(&z[0], by), w.quotient(&z[1], by), w.quotient(&z[2], by))
}

// quotient returns n/d correctly rounded, for d > 0.
func (w *workspace) quotient(n, d *big.Int) float64 {
	if n.Sign() == 0 {
		return 0
	}
	// The whole quotient gets 61 or 62 bits, and its lowest records whether anything was left over.
	shift := 61 + d.BitLen() - n.BitLen()
	w.s.Abs(n)
	if shift >= 0 {
		w.s.Lsh(&w.s, uint(shift))
	} else {
		d = w.minors[1].Lsh(d, uint(-shift))
	}
	w.minors[2].QuoRem(&w.s, d, &w.t)
	whole := w.minors[2].Int64() | int64(w.t.Sign())
	return math.Ldexp(float64(whole*int64(n.Sign())), -shift)
}
