package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
)

// intersect takes one triangle at a time, with its corners in the lanes. Distances are compared as
// integers, which order positive floats rightly.
func intersect() {
	b.TEXT("intersectVector", b.NOSPLIT, "func(w, blocks *byte, stop uint32)")
	w, offsets := recordParameter[kernel.Wave]("w"), axisOffsets()
	loop("candidate", w.field("CandidateCount"), 1, func(i reg.GPVirtual) {
		slot, lanes, ray := loaded32(w.at(i, "Candidates")), loaded32(w.at(i, "Candidates")), b.GP64()
		b.ANDL(operand.U32(kernel.SlotMask), slot.As32())
		b.SHRL(operand.U8(kernel.LaneShift), lanes.As32())
		b.MOVWLZX(w.at(slot, "Tag"), ray.As32())
		far, nearest := loaded32(w.at(slot, "Far")), zeroed()

		b.Label("triangle")
		item, first := b.GP64(), loaded32(w.at(i, "Blocks"))
		b.TZCNTL(lanes.As32(), item.As32())
		b.LEAL(operand.Mem{Base: item, Index: first, Scale: kernel.Width}, item.As32())
		depth := depthOf(w, slot, ray, item, offsets)
		b.CMPL(depth, far.As32())
		b.CMOVLLT(depth, far.As32())
		b.CMOVLLT(item.As32(), nearest.As32())
		b.BLSRL(lanes.As32(), lanes.As32())
		b.JNE(operand.LabelRef("triangle"))

		t := b.XMM()
		b.VMOVD(far.As32(), t)
		b.VADDSS(w.at(ray, "TNear"), t, t)
		b.VDIVSS(w.at(ray, "TScale"), t, t)
		b.VMOVSS(t, w.at(i, "HitT"))
		b.MOVL(nearest.As32(), w.at(i, "HitItem"))
		closer, stop := b.GP64(), b.Load(b.Param("stop"), b.GP32())
		b.CMPL(far.As32(), w.at(slot, "Far"))
		b.SBBQ(closer, closer)
		b.INCL(ray.As32())
		b.ANDL(closer.As32(), ray.As32())
		b.MOVL(ray.As32(), w.at(i, "HitRay"))
		b.ANDL(closer.As32(), stop)
		b.ORL(stop, far.As32())
		b.MOVL(far.As32(), w.at(slot, "Far"))
	})
	b.MOVQ(avx2.compactMarked(loaded(w.field("CandidateCount")), kernel.RayMask, w.field("HitRay"), w.field("HitT"), w.field("HitItem")), w.field("HitCount"))
	finish()
}

// depthOf returns the bits of the distance at which a ray meets a triangle, or the greatest integer
// unless it does so ahead.
func depthOf(w record, slot, ray, item reg.GPVirtual, offsets operand.Mem) reg.Register {
	lane := b.GP64()
	b.MOVL(item.As32(), lane.As32())
	b.SHRL(operand.U8(3), lane.As32())
	b.IMUL3Q(operand.U32(blockBytes-4*kernel.Width), lane, lane)
	b.LEAQ(operand.Mem{Base: lane, Index: item, Scale: 4}, lane)
	b.ADDQ(parameter("blocks"), lane)
	major := loaded32(w.at(ray, "Major"))
	of := func(name string, k int) value {
		v := b.XMM()
		b.VBROADCASTSS(w.at(ray, name, k), v)
		return v
	}
	corners := func(k int) reg.VecVirtual {
		v, row := b.XMM(), operand.Mem{Base: lane, Index: loaded32(offsets.Offset(4*k).Idx(major, 4)), Scale: 1}
		b.VMOVSS(row, v)
		b.VINSERTPS(operand.U8(0x10), row.Offset(cornerBytes), v, v)
		b.VINSERTPS(operand.U8(0x20), row.Offset(2*cornerBytes), v, v)
		b.VSUBPS(of("Origin", k), v, v)
		return v
	}
	x, y, z := corners(0), corners(1), corners(2)
	for k, v := range [2]value{x, y} {
		slope := of("Slope", k)
		b.VMULPS(z, slope, slope)
		b.VSUBPS(slope, v, v)
	}
	const same, next, previous = 0b11_10_01_00, 0b11_00_10_01, 0b11_01_00_10
	wide := func(v value, order operand.U8) value {
		result := b.YMM()
		if order != same {
			permuted := b.XMM()
			b.VPERMILPS(order, v, permuted)
			v = permuted
		}
		b.VCVTPS2PD(v, result)
		return result
	}
	s := avx2
	areas := s.binary(b.VSUBPD, s.binary(b.VMULPD, wide(x, same), wide(y, next)), s.binary(b.VMULPD, wide(y, same), wide(x, next)))
	sums, upper, weight := b.YMM(), b.XMM(), b.XMM()
	b.VHADDPD(areas, s.binary(b.VMULPD, areas, wide(z, previous)), sums)
	b.VEXTRACTF128(operand.U8(1), sums, upper)
	b.VADDPD(upper, sums.AsX(), upper)
	b.VUNPCKHPD(upper, upper, weight)
	b.VDIVSD(weight, upper, upper)
	b.VCVTSD2SS(upper, upper, upper)

	depth, flip := b.GP32(), b.GP32()
	b.VMOVD(upper, depth)
	b.SHRXL(major.As32(), w.at(slot, "Tag"), flip)
	b.SHRL(operand.U8(kernel.FlipShift), flip)
	b.SHLL(operand.U8(31), flip)
	b.XORL(flip, depth)

	signs := func(predicate operand.U8) reg.Register {
		v, bits := b.YMM(), b.GP32()
		b.VCMPPD(predicate, integer(0), areas, v)
		b.VMOVMSKPD(v, bits)
		return bits
	}
	mixed, none := signs(less), b.GP32()
	b.IMULL(signs(greater), mixed)
	b.NEGL(mixed) // negative if the areas have both signs
	b.ANDL(operand.I32(math.MinInt32), mixed)
	b.MOVL(operand.U32(math.MaxInt32), none)
	b.ORL(mixed, depth)
	b.CMOVLLE(none, depth)
	return depth
}
