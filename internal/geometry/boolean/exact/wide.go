package exact

import (
	"math"
	"math/bits"
)

// wide is an integer of up to 704 bits that needs no allocation. The largest value formed is the
// product of a point's coordinate (330 bits) and another's weight (282 bits).
type wide struct {
	limbs    [11]uint64 // from the lowest; those from n on are undefined
	n        int32
	negative bool
}

// int128 is an integer in two's complement, with arithmetic modulo 2^128.
type int128 struct{ high, low uint64 }

func product(a, b float64) int128 {
	x := int64(a)
	return int128{uint64(x >> 63), uint64(x)}.times(b)
}

func (a int128) times(b float64) int128 {
	y := int64(b)
	high, low := bits.Mul64(a.low, uint64(y))
	return int128{high + a.high*uint64(y) + a.low*uint64(y>>63), low}
}

func (a int128) plus(b int128) int128 {
	low, carry := bits.Add64(a.low, b.low, 0)
	return int128{a.high + b.high + carry, low}
}

func (a int128) sign() int {
	if a == (int128{}) {
		return 0
	}
	return int(int64(a.high)>>63) | 1
}

func (z *wide) set128(a int128) *wide {
	z.negative = int64(a.high) < 0
	if z.negative {
		a = int128{^a.high, ^a.low}.plus(int128{0, 1})
	}
	z.limbs[0], z.limbs[1], z.n = a.low, a.high, 2
	return z.trim()
}

func (z *wide) trim() *wide {
	for z.n > 0 && z.limbs[z.n-1] == 0 {
		z.n--
	}
	return z
}

func (z *wide) sign() int {
	switch {
	case z.n == 0:
		return 0
	case z.negative:
		return -1
	}
	return 1
}

// scale sets z to x times a whole number.
func (z *wide) scale(x *wide, by float64) *wide {
	factor, carry := uint64(int64(math.Abs(by))), uint64(0)
	for i, limb := range x.limbs[:x.n] {
		high, low := bits.Mul64(limb, factor)
		low, over := bits.Add64(low, carry, 0)
		z.limbs[i], carry = low, high+over
	}
	z.limbs[x.n] = carry
	z.n, z.negative = x.n+1, x.negative != (by < 0)
	return z.trim()
}

// mul sets z, which must be neither x nor y, to their product.
func (z *wide) mul(x, y *wide) *wide {
	if x.n == 0 || y.n == 0 {
		z.n = 0
		return z
	}
	z.limbs = [len(z.limbs)]uint64{}
	ys := y.limbs[:y.n]
	for i, factor := range x.limbs[:x.n] {
		row, carry := z.limbs[i:i+len(ys)], uint64(0)
		for j, limb := range ys {
			high, low := bits.Mul64(limb, factor)
			low, over := bits.Add64(low, carry, 0)
			high += over
			row[j], over = bits.Add64(low, row[j], 0)
			carry = high + over
		}
		z.limbs[i+len(ys)] = carry
	}
	z.n, z.negative = x.n+y.n, x.negative != y.negative
	return z.trim()
}

func (z *wide) add(x, y *wide) *wide { return z.combine(x, y, y.negative) }
func (z *wide) sub(x, y *wide) *wide { return z.combine(x, y, !y.negative) }

// combine sets z to x plus the magnitude of y with the given sign.
func (z *wide) combine(x, y *wide, negative bool) *wide {
	subtract := x.negative != negative
	if x.less(y) {
		x, y = y, x
	} else {
		negative = x.negative
	}
	n, carry := x.n, uint64(0)
	for i, limb := range x.limbs[:n] {
		other := uint64(0)
		if i < int(y.n) {
			other = y.limbs[i]
		}
		if subtract {
			z.limbs[i], carry = bits.Sub64(limb, other, carry)
		} else {
			z.limbs[i], carry = bits.Add64(limb, other, carry)
		}
	}
	if carry != 0 {
		z.limbs[n] = carry
		n++
	}
	z.n, z.negative = n, negative
	return z.trim()
}

// less compares magnitudes.
func (z *wide) less(y *wide) bool {
	if z.n != y.n {
		return z.n < y.n
	}
	for i := z.n - 1; i >= 0; i-- {
		if z.limbs[i] != y.limbs[i] {
			return z.limbs[i] < y.limbs[i]
		}
	}
	return false
}

// float returns z to within three roundings.
func (z *wide) float() float64 {
	value := 0.0
	for i := z.n - 1; i >= 0; i-- {
		value = value*0x1p64 + float64(z.limbs[i])
	}
	if z.negative {
		return -value
	}
	return value
}

// wideVec is a vector of wide integers.
type wideVec [3]wide

func (v *wideVec) cross(a, b *wideVec) {
	var left, right wide
	for k := range 3 {
		i, j := Across(k)
		v[k].sub(left.mul(&a[i], &b[j]), right.mul(&a[j], &b[i]))
	}
}

func (z *wide) dot(a, b *wideVec) *wide {
	var term wide
	return z.mul(&a[0], &b[0]).add(z, term.mul(&a[1], &b[1])).add(z, term.mul(&a[2], &b[2]))
}

// dotWhole sets z to the product of a with a vector of whole numbers.
func (z *wide) dotWhole(a *wideVec, x, y, w float64) *wide {
	var term wide
	return z.scale(&a[0], x).add(z, term.scale(&a[1], y)).add(z, term.scale(&a[2], w))
}
