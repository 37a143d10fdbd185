package main

import (
	"fmt"
	"math"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set. Its methods each emit one operation on all lanes.
type isa struct {
	name  string
	lanes int
}

var avx2, avx512 = isa{"AVX2", 8}, isa{"AVX512", 16}

// value is a vector in a register or, as the last operand of an operation, in memory.
type value = operand.Op

// mask is a truth value for each lane: a vector in AVX2, a mask register in AVX-512.
type mask = reg.Register

// The predicates of VCMPPS. All are false if an operand is NaN.
const (
	less, lessOrEqual       = operand.U8(0x11), operand.U8(0x12)
	greater, greaterOrEqual = operand.U8(0x1e), operand.U8(0x1d)
)

func (s isa) vector() reg.VecVirtual {
	if s == avx512 {
		return b.ZMM()
	}
	return b.YMM()
}

func (s isa) mask() mask {
	if s == avx512 {
		return b.K()
	}
	return b.YMM()
}

var tables = map[string]operand.Mem{}

// table returns the address of 16 constant words.
func table(name string, word func(lane int) uint32) operand.Mem {
	if _, ok := tables[name]; !ok {
		tables[name] = b.GLOBL(name, b.RODATA|b.NOPTR)
		for lane := 0; lane < 16; lane += 2 {
			b.DATA(4*lane, operand.U64(uint64(word(lane))|uint64(word(lane+1))<<32))
		}
	}
	return tables[name]
}

func integer(n uint32) operand.Mem {
	return table(fmt.Sprintf("all%08x", n), func(int) uint32 { return n })
}

func float(x float32) operand.Mem { return integer(math.Float32bits(x)) }

func counting(step uint32) operand.Mem {
	return table(fmt.Sprint("countBy", step), func(lane int) uint32 { return uint32(lane) * step })
}

func (s isa) load(from operand.Mem) value {
	v := s.vector()
	b.VMOVUPS(from, v)
	return v
}

func (s isa) broadcast(from operand.Op) value {
	v := s.vector()
	b.VBROADCASTSS(from, v)
	return v
}

func (s isa) zero() value { return s.load(integer(0)) }

// binary emits op in Go's order of operands, so that it computes x op y.
func (s isa) binary(op func(...operand.Op), x, y value) value {
	v := s.vector()
	op(y, x, v)
	return v
}

func (s isa) add(x, y value) value     { return s.binary(b.VADDPS, x, y) }
func (s isa) sub(x, y value) value     { return s.binary(b.VSUBPS, x, y) }
func (s isa) mul(x, y value) value     { return s.binary(b.VMULPS, x, y) }
func (s isa) div(x, y value) value     { return s.binary(b.VDIVPS, x, y) }
func (s isa) lesser(x, y value) value  { return s.binary(b.VMINPS, x, y) }
func (s isa) greater(x, y value) value { return s.binary(b.VMAXPS, x, y) }
func (s isa) and(x, y value) value     { return s.binary(b.VANDPS, x, y) }
func (s isa) or(x, y value) value      { return s.binary(b.VORPS, x, y) }
func (s isa) xor(x, y value) value     { return s.binary(b.VXORPS, x, y) }
func (s isa) addInt(x, y value) value  { return s.binary(b.VPADDD, x, y) }
func (s isa) subInt(x, y value) value  { return s.binary(b.VPSUBD, x, y) }
func (s isa) minInt(x, y value) value  { return s.binary(b.VPMINSD, x, y) }
func (s isa) maxInt(x, y value) value  { return s.binary(b.VPMAXSD, x, y) }
func (s isa) leftBy(x, y value) value  { return s.binary(b.VPSLLVD, x, y) }
func (s isa) rightBy(x, y value) value { return s.binary(b.VPSRLVD, x, y) }

func (s isa) left(x value, n int) value  { return s.binary(b.VPSLLD, x, operand.U8(n)) }
func (s isa) right(x value, n int) value { return s.binary(b.VPSRLD, x, operand.U8(n)) }
func (s isa) abs(x value) value          { return s.and(x, integer(1<<31-1)) }

func (s isa) toFloat(x value) value {
	v := s.vector()
	b.VCVTDQ2PS(x, v)
	return v
}

func (s isa) toInt(x value) value {
	v := s.vector()
	b.VCVTTPS2DQ(x, v)
	return v
}

func (s isa) compare(x value, predicate operand.U8, y value) mask {
	m := s.mask()
	b.VCMPPS(predicate, y, x, m)
	return m
}

// hasAny is true where x has any of the bits, of which the highest is clear.
func (s isa) hasAny(x value, bits uint32) mask {
	m := s.mask()
	if s == avx512 {
		b.VPTESTMD(integer(bits), x, m)
	} else {
		b.VPCMPGTD(integer(0), s.and(x, integer(bits)), m)
	}
	return m
}

// both is x && y.
func (s isa) both(x, y mask) mask {
	m := s.mask()
	if s == avx512 {
		b.KANDW(y, x, m)
	} else {
		b.VANDPS(y, x, m)
	}
	return m
}

// without is x && !y.
func (s isa) without(x, y mask) mask {
	m := s.mask()
	if s == avx512 {
		b.KANDNW(x, y, m)
	} else {
		b.VANDNPS(x, y, m)
	}
	return m
}

// choose is yes where m holds and no elsewhere.
func (s isa) choose(m mask, yes, no value) value {
	v := s.vector()
	if s == avx512 {
		b.VMOVUPS(no, v)
		b.VMOVUPS(yes, m, v)
	} else {
		b.VBLENDVPS(m, yes, no, v)
	}
	return v
}

// fetch loads word index of from where m holds, over the lanes of into. It uses up m.
func (s isa) fetch(m mask, from operand.Mem, index, into value) value {
	address := from.Idx(index.(reg.Register), 4)
	if s == avx512 {
		b.VPGATHERDD(address, m, into)
	} else {
		b.VPGATHERDD(m, address, into)
	}
	return into
}

// count adds the number of lanes for which m holds to total.
func (s isa) count(m mask, total reg.Register) {
	lanes := b.GP64()
	if s == avx512 {
		b.KMOVW(m, lanes.As32())
	} else {
		b.VMOVMSKPS(m, lanes.As32())
	}
	b.POPCNTL(lanes.As32(), lanes.As32())
	b.ADDQ(lanes, total)
}

// compactor appends the lanes for which a mask holds to arrays that have used entries.
type compactor struct {
	isa
	order value
	count reg.GPVirtual
}

func (s isa) compactor(m mask) compactor {
	order, count := s.vector(), b.GP64()
	if s == avx512 {
		b.VPCOMPRESSD_Z(s.load(counting(1)), m, order)
		b.KMOVW(m, count.As32())
	} else {
		table := b.GP64()
		b.VMOVMSKPS(m, count.As32())
		b.LEAQ(operand.NewDataAddr(operand.Symbol{Name: "·compactions"}, 0), table)
		b.SHLL(operand.U8(5), count.As32())
		b.VMOVUPS(operand.Mem{Base: table, Index: count, Scale: 1}, order)
	}
	b.POPCNTL(count.As32(), count.As32())
	return compactor{s, order, count}
}

func (p compactor) store(x value, to operand.Mem) {
	v := p.vector()
	b.VPERMPS(x, p.order, v)
	b.VMOVUPS(v, to)
}

// numbered returns first, first + 1 and so on.
func (s isa) numbered(first reg.GPVirtual) value {
	low := b.XMM()
	b.VMOVD(first.As32(), low)
	return s.addInt(s.broadcast(low), counting(1))
}

// compactMarked compacts the first n entries of some arrays, keeping those whose entry in the first array
// has any of the bits, and returns their number.
//
// The loops that fill such arrays write every entry in its own place, rather than only those to keep.
// A store whose address waits for a result holds up all later loads where the processor may not
// speculate past it, as in many virtual machines.
func (s isa) compactMarked(n reg.Register, bits uint32, arrays ...operand.Mem) reg.Register {
	kept := zeroed()
	b.VMOVUPS(s.zero(), arrays[0].Idx(n, 4))
	loop("keep", n, s.lanes, func(i reg.GPVirtual) {
		compact := s.compactor(s.hasAny(s.load(arrays[0].Idx(i, 4)), bits))
		for _, array := range arrays {
			compact.store(array.Idx(i, 4), array.Idx(kept, 4))
		}
		b.ADDQ(compact.count, kept)
	})
	return kept
}
