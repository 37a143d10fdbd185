package main

import (
	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// clip tests one float64 ray at a time against a box. Lanes 1 to 3 are the axes, and lane 0 holds the
// ray's own range.
func clip() {
	b.TEXT("clipVector", b.NOSPLIT, "func(dst, box, rays, limits *byte, n int) int")
	s := avx2
	dst, limits := operand.Mem{Base: parameter("dst")}, operand.Mem{Base: parameter("limits")}
	box, ray := operand.Mem{Base: parameter("box")}, operand.Mem{Base: parameter("rays")}
	first := func(pair operand.Mem) value {
		v := s.vector()
		b.VPERMPD(operand.U8(0b10_01_00_00), pair, v)
		return v
	}
	second := func(pair operand.Mem) value { return s.load(pair.Offset(16)) }
	const highWordOfOne = 0x3ff00000
	low, high, zero, n := first(box), second(box), s.zero(), parameter("n")
	one := s.load(table("doubleOnes", func(lane int) uint32 { return uint32(lane%2) * highWordOfOne }))
	loop("ray", n, 1, func(i reg.GPVirtual) {
		origin, inverse, limit := first(ray), s.binary(b.VDIVPD, one, second(ray)), b.YMM()
		b.ADDQ(operand.U8(48), ray.Base)
		b.VBROADCASTSD(limits.Idx(i, 8), limit)
		p := s.binary(b.VMULPD, s.binary(b.VSUBPD, low, origin), inverse)
		q := s.binary(b.VMULPD, s.binary(b.VSUBPD, high, origin), inverse)
		across := func(op func(...operand.Op), v, own value) reg.Register {
			all, half := b.YMM(), b.XMM()
			b.VBLENDPD(operand.U8(1), own, v, all)
			b.VEXTRACTF128(operand.U8(1), all, half)
			op(all.AsX(), half, half)
			other := b.XMM()
			b.VUNPCKHPD(half, half, other)
			op(other, half, half)
			return half
		}
		enter, exit := across(b.VMAXPD, s.binary(b.VMINPD, p, q), zero), across(b.VMINPD, s.binary(b.VMAXPD, p, q), limit)
		b.VUCOMISD(enter, exit) // sets the carry if exit is less, or either is NaN
		missed, mark := b.GP32(), b.GP32()
		b.SBBL(missed, missed)
		b.LEAL(operand.Mem{Base: i, Disp: 1}, mark)
		b.ANDNL(mark, missed, mark)
		b.MOVL(mark, dst.Idx(i, 4))
	})
	found := s.compactMarked(n, 1<<31-1, dst)
	loop("unmark", found, s.lanes, func(i reg.GPVirtual) {
		b.VMOVUPS(s.subInt(s.load(dst.Idx(i, 4)), integer(1)), dst.Idx(i, 4))
	})
	b.Store(found, b.ReturnIndex(0))
	finish()
}
