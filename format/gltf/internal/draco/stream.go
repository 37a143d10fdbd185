package draco

import (
	"encoding/binary"
	"math"

	"github.com/hewn3d/hewn/internal/input"
)

// stream is the data that is yet to be read. Numbers are little-endian.
type stream struct {
	file *input.File
	data []byte
}

// ints allocates within the file's limits.
func (s *stream) ints(n int) []int32 {
	s.reserve(4 * n)
	return make([]int32, n)
}

func (s *stream) reserve(bytes int) {
	check(s.file.Err())
	check(s.file.Reserve(int64(bytes)))
}

func (s *stream) bytes(n int) []byte {
	require(n <= len(s.data))
	taken := s.data[:n:n]
	s.data = s.data[n:]
	return taken
}

func littleEndian(data []byte) (value uint32) {
	for i, b := range data {
		value |= uint32(b) << (8 * i)
	}
	return value
}

func (s *stream) byte() int                { return int(s.bytes(1)[0]) }
func (s *stream) unsigned(size int) uint32 { return littleEndian(s.bytes(size)) }
func (s *stream) int32() int32             { return int32(s.unsigned(4)) }
func (s *stream) float32() float32         { return math.Float32frombits(s.unsigned(4)) }

func (s *stream) varint() int {
	value, n := binary.Uvarint(s.data)
	require(n > 0 && value <= math.MaxInt32)
	s.data = s.data[n:]
	return int(value)
}

// bitReader reads plain bits, the lowest first.
type bitReader struct {
	data []byte
	at   int
}

func (b *bitReader) read(count int) (value int32) {
	for i := range count {
		value |= int32(b.data[b.at/8]>>(b.at%8)&1) << i
		b.at++
	}
	return value
}

// size returns the number of bytes that have been begun.
func (b *bitReader) size() int { return (b.at + 7) / 8 }

// ans is the state of an asymmetric numeral system, whose data is read from the end.
type ans struct {
	data         []byte
	state, least uint32
}

func (s *stream) ans(least uint32) ans {
	data := s.bytes(s.varint())
	size := 1 + int(data[len(data)-1]>>6)
	start := len(data) - size
	return ans{data[:start], least + littleEndian(data[start:])&(1<<(8*size-2)-1), least}
}

func (a *ans) refill() {
	for a.state < a.least && len(a.data) > 0 {
		last := len(a.data) - 1
		a.state = a.state<<8 | uint32(a.data[last])
		a.data = a.data[:last]
	}
}

// flags is a series of bits with one probability.
type flags struct {
	ans
	ones uint32 // in 256
}

func (s *stream) flags() *flags {
	ones := uint32(256 - s.byte())
	return &flags{s.ans(4096), ones}
}

func (f *flags) next() bool {
	f.refill()
	scaled, rest := f.state>>8*f.ones, f.state&255
	if rest < f.ones {
		f.state = scaled + rest
		return true
	}
	f.state -= scaled + f.ones
	return false
}

// alphabet reads a table of probabilities for symbols of so many bits, and returns their source.
func (s *stream) alphabet(bits int) (next func() int32) {
	const longestRun = 64
	precision := min(max(3*bits/2, 12), 20)
	count := s.varint()
	require(count <= longestRun*len(s.data))
	starts, symbolAt := s.ints(count+1), s.ints(1<<precision)
	for i := 0; i < count; {
		first := s.byte()
		run, share := 1, int32(0)
		if first&3 == 3 {
			run += first >> 2
		} else {
			share = int32(first>>2) | int32(s.unsigned(first&3))<<6
		}
		for k := range share {
			symbolAt[starts[i]+k] = int32(i)
		}
		for range run {
			starts[i+1] = starts[i] + share
			i++
		}
	}
	require(int(starts[count]) == len(symbolAt))
	a := s.ans(4 << precision)
	return func() int32 {
		a.refill()
		slot := int32(a.state & (1<<precision - 1))
		symbol := symbolAt[slot]
		a.state = a.state>>precision*uint32(starts[symbol+1]-starts[symbol]) + uint32(slot-starts[symbol])
		return symbol
	}
}

// symbols reads count unsigned numbers. Either each is a symbol, or each group of width is tagged
// with a symbol that tells its length in plain bits.
func (s *stream) symbols(count, width int) []int32 {
	if count == 0 {
		return nil
	}
	values := s.ints(count)
	switch scheme := s.byte(); scheme {
	case 0:
		tag := s.alphabet(5)
		bits := bitReader{data: s.data}
		for i := 0; i < count; i += width {
			length := int(tag())
			for k := range width {
				values[i+k] = bits.read(length)
			}
		}
		s.bytes(bits.size())
	case 1:
		next := s.alphabet(s.byte())
		for i := range values {
			values[i] = next()
		}
	default:
		unsupported("the coding", scheme)
	}
	return values
}
