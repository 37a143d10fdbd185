package eval

import (
	"math"

	"github.com/hewn3d/hewn/scad/internal/value"
)

// twister is the Mersenne Twister MT19937, which makes a seeded model come out as in OpenSCAD.
type twister struct {
	state [624]uint32
	next  int
}

func newTwister(seed uint32) *twister {
	t := &twister{}
	for i := range t.state {
		t.state[i] = seed
		seed = 1812433253*(seed^seed>>30) + uint32(i+1)
	}
	return t
}

func (t *twister) word() uint32 {
	const size = len(t.state)
	i := t.next
	t.next = (i + 1) % size
	y := t.state[i]&0x80000000 | t.state[t.next]&0x7fffffff
	y = t.state[(i+397)%size] ^ y>>1 ^ y&1*0x9908b0df
	t.state[i] = y
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// fraction returns a number from 0 up to 1.
func (t *twister) fraction() float64 {
	low := float64(t.word())
	return min((low+float64(t.word())*0x1p32)*0x1p-64, 1-0x1p-53)
}

// seedOf reduces a number modulo the prime 2³¹-1, keeping its sign. A power of two is a rotation
// there, which extends the remainder to fractions.
func seedOf(x float64) uint32 {
	const prime = 1<<31 - 1
	if math.IsNaN(x) {
		return 0
	} else if math.IsInf(x, 0) {
		x = math.Copysign(314159, x)
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	seed := uint32(uint64(fraction*0x1p53) % prime << (((exponent-53)%31 + 31) % 31) % prime)
	if x < 0 {
		return -seed
	}
	return seed
}

func rands(m *machine, s *site, args []value.Value) value.Value {
	if len(args) == 4 && args[3].IsUndef() {
		args = args[:3]
	}
	if len(args) < 3 || len(args) > 4 || !value.AllNumbers(args) {
		return m.misused(s, "a least and a greatest value, a count and perhaps a seed", args...)
	}
	bound := func(v value.Value, fallback float64) float64 {
		if x := v.Float(); !math.IsNaN(x) && !math.IsInf(x, 0) {
			return x
		}
		m.warnf(s.pos, "rands needs finite arguments, so %s counts as %g", value.Brief(v), fallback)
		return fallback
	}
	low, high, count := bound(args[0], -math.MaxFloat64/2), bound(args[1], math.MaxFloat64/2), bound(args[2], 1)
	low, high = min(low, high), max(low, high)
	// A seed also decides what later calls without one give.
	m.effects++
	if len(args) == 4 {
		m.random = newTwister(seedOf(args[3].Float()))
		m.Charge(len(m.random.state))
	} else if m.random == nil {
		m.random = newTwister(5489)
	}
	items := m.Make(int(min(math.Abs(count), math.MaxInt32)))
	for i := range items {
		items[i] = value.Number(float64(m.random.fraction()*(high-low)) + low)
	}
	return value.List(items)
}
