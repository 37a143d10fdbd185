// Package sampling supplies a renderer's random numbers, and maps them to points and directions.
package sampling

import (
	"math/bits"

	"github.com/hewn3d/hewn/geom"
)

// Sequence is the random numbers of one sample of one pixel. They depend on nothing else, so a picture
// is the same in whatever order its pixels are made.
//
// Each pair comes from the first two dimensions of Sobol's sequence, shuffled and scrambled as in
// Burley's "Practical Hash-based Owen Scrambling". Neighbouring pixels take consecutive parts of one
// sequence along a Z curve, so their errors tend to cancel and what noise remains is fine-grained.
type Sequence struct {
	index uint32 // with its bits reversed
	seed  uint32
}

// MaxSamples is the most samples that a pixel can have.
const MaxSamples = 1 << 20

// Pixel returns the sequence of sample 0 of a pixel that is to have up to count samples.
func Pixel(x, y, count int, seed uint64) Sequence {
	const side = 64 // of the squares of pixels that share a sequence
	spread := func(v int) uint32 {
		b := uint32(v % side)
		b = (b | b<<4) & 0x0f0f
		b = (b | b<<2) & 0x3333
		return (b | b<<1) & 0x5555
	}
	index := (spread(x) | spread(y)<<1) << bits.Len(uint(count-1))
	return Sequence{bits.Reverse32(index), uint32(mix(mix(seed) + uint64(x/side)<<32 + uint64(y/side)))}
}

// Sample returns the sequence of sample n of a pixel, given that of its sample 0.
func (s Sequence) Sample(n int) Sequence {
	return Sequence{s.index | bits.Reverse32(uint32(n)), s.seed}
}

// Pair returns a point of the open unit square. Each dimension gives an independent one.
func (s Sequence) Pair(dimension int) geom.Vec2 {
	seeds := mix(uint64(s.seed)<<32 | uint64(dimension))
	return sobol(bits.Reverse32(scramble(s.index, uint32(seeds))), seeds)
}

// sobol returns the point of an index, scrambled.
func sobol(x uint32, seeds uint64) geom.Vec2 {
	// The second dimension's matrix is Pascal's triangle modulo 2.
	y := x ^ x>>1&0x55555555
	y ^= y >> 2 & 0x33333333
	y ^= y >> 4 & 0x0f0f0f0f
	y ^= y >> 8 & 0x00ff00ff
	y ^= y >> 16
	x, y = scramble(x, uint32(seeds>>32)), scramble(y, uint32(seeds*0x9e3779b97f4a7c15>>32))
	return geom.V2((float64(bits.Reverse32(x))+0.5)*0x1p-32, (float64(bits.Reverse32(y))+0.5)*0x1p-32)
}

// scramble flips each bit of v by a hash of the bits below it.
func scramble(v, seed uint32) uint32 {
	v ^= v * 0x3d20adea
	v = (v + seed) * (seed>>16 | 1)
	v ^= v * 0x05526c56
	return v ^ v*0x53a22864
}

func mix(v uint64) uint64 {
	v = (v + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	v = (v ^ v>>29) * 0x94d049bb133111eb
	return v ^ v>>32
}
