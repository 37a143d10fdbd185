package main

import (
	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

func (s isa) launch() {
	b.TEXT("launch"+s.name, b.NOSPLIT, "func(w, frame, rays *byte, n int)")
	w, frame := recordParameter[kernel.Wave]("w"), recordParameter[kernel.Frame]("frame")
	rays, slot := parameter("rays"), zeroed()
	loop("ray", parameter("n"), s.lanes, func(i reg.GPVirtual) {
		// AVX2 has too few registers for whole rays, so each waits in the slot of its own index,
		// which compaction has not reached yet.
		origin := func(axis int) operand.Mem { return w.at(i, "Start", axis) }
		dir := func(axis int) operand.Mem { return w.at(i, "Dir", axis) }
		inverse := func(axis int) operand.Mem { return w.at(i, "Inverse", axis) }
		for word, v := range s.transpose(rays) {
			if word < 3 {
				v = s.mul(s.sub(v, s.broadcast(frame.field("Center", word))), s.broadcast(frame.field("Scale")))
				b.VMOVUPS(v, origin(word))
			} else {
				b.VMOVUPS(v, dir(word-3))
			}
		}
		b.ADDQ(operand.U32(24*s.lanes), rays)

		x, y, z := s.abs(s.load(dir(0))), s.abs(s.load(dir(1))), s.abs(s.load(dir(2)))
		overX := s.compare(x, less, y)
		longest := s.greater(y, x)
		alongZ := s.compare(longest, less, z)
		longest = s.greater(z, longest)
		byMajor := func(ifX, ifY, ifZ value) value { return s.choose(alongZ, ifZ, s.choose(overX, ifY, ifX)) }
		b.VMOVUPS(byMajor(s.zero(), integer(1), integer(2)), w.at(i, "Major"))
		tScale := s.mul(longest, s.broadcast(frame.field("Scale")))
		b.VMOVUPS(tScale, w.at(i, "TScale"))

		enter, exit, nanIfInvalid := s.zero(), s.mul(tScale, w.at(i, "Limit")), s.zero()
		for axis := range 3 {
			o, d := s.load(origin(axis)), s.div(s.load(dir(axis)), longest)
			b.VMOVUPS(d, dir(axis))
			nanIfInvalid = s.add(nanIfInvalid, s.mul(s.add(o, d), float(0)))
			back := s.compare(d, less, float(0))
			steep := s.div(s.load(float(1)), s.greater(s.abs(d), float(kernel.LeastSlope)))
			b.VMOVUPS(steep, inverse(axis))
			low, high := s.sub(s.broadcast(frame.field("Min", axis)), o), s.sub(s.broadcast(frame.field("Max", axis)), o)
			enter = s.greater(s.mul(s.choose(back, s.xor(high, integer(1<<31)), low), steep), enter)
			exit = s.lesser(s.mul(s.choose(back, s.xor(low, integer(1<<31)), high), steep), exit)
		}
		enter, exit = s.mul(enter, float(1-kernel.BoundsError)), s.mul(exit, float(1+kernel.BoundsError))
		b.VMOVUPS(enter, w.at(i, "TNear"))
		compact := s.compactor(s.compare(s.add(enter, nanIfInvalid), lessOrEqual, exit))
		compact.store(s.sub(exit, enter), w.at(slot, "Far"))
		b.VMOVUPS(s.zero(), w.at(slot, "Enter"))
		b.VMOVUPS(s.broadcast(frame.field("Root")), w.at(slot, "Cell"))

		var o, d [3]value
		for axis := range 3 {
			d[axis] = s.load(dir(axis))
			o[axis] = s.add(s.mul(enter, d[axis]), origin(axis))
		}
		for k := range 3 {
			b.VMOVUPS(byMajor(o[(k+1)%3], o[(k+2)%3], o[k]), w.at(i, "Origin", k))
		}
		sign := byMajor(d[0], d[1], d[2])
		for k := range 2 {
			b.VMOVUPS(s.mul(byMajor(d[k+1], d[(k+2)%3], d[k]), sign), w.at(i, "Slope", k))
		}

		tag := s.numbered(i)
		for axis := range 3 {
			back := s.compare(d[axis], less, float(0))
			start := s.add(o[axis], s.broadcast(frame.field("Offset", axis)))
			start = s.choose(back, s.sub(s.load(float(raytree.Size)), start), start)
			tag = s.choose(back, s.or(tag, integer(1<<(kernel.FlipShift+axis))), tag)
			compact.store(start, w.at(slot, "Start", axis))
			compact.store(s.gridPoint(start), w.at(slot, "Place", axis))
			compact.store(s.greater(s.abs(d[axis]), float(kernel.LeastSlope)), w.at(slot, "Dir", axis))
			compact.store(inverse(axis), w.at(slot, "Inverse", axis))
		}
		compact.store(tag, w.at(slot, "Tag"))
		b.ADDQ(compact.count, slot)
	})
	b.MOVQ(slot, w.field("Count"))
	finish()
}

// transpose loads a ray of six words for each lane, and returns a vector for each word.
func (s isa) transpose(rays reg.Register) (words [6]value) {
	// row gives four words of one ray in each 128 bits: rays k, k+4, k+8 and k+12.
	row := func(k, word int) value {
		at := func(ray int) operand.Mem { return operand.Mem{Base: rays, Disp: 24*ray + 4*word} }
		v := s.vector()
		if s == avx512 {
			b.VBROADCASTF32X4(at(k), v)
		} else {
			b.VBROADCASTF128(at(k), v)
		}
		for part := 1; part < s.lanes/4; part++ {
			if s == avx512 {
				b.VINSERTF32X4(operand.U8(part), at(k+4*part), v, v)
			} else {
				b.VINSERTF128(operand.U8(part), at(k+4*part), v, v)
			}
		}
		return v
	}
	split := func(word int, first, second value) {
		words[word], words[word+1] = s.binary(b.VUNPCKLPD, first, second), s.binary(b.VUNPCKHPD, first, second)
	}
	r0, r1, r2, r3 := row(0, 0), row(1, 0), row(2, 0), row(3, 0)
	split(0, s.binary(b.VUNPCKLPS, r0, r1), s.binary(b.VUNPCKLPS, r2, r3))
	split(2, s.binary(b.VUNPCKHPS, r0, r1), s.binary(b.VUNPCKHPS, r2, r3))
	split(4, s.binary(b.VUNPCKHPS, row(0, 2), row(1, 2)), s.binary(b.VUNPCKHPS, row(2, 2), row(3, 2)))
	return words
}

func (s isa) gridPoint(position value) value {
	return s.toInt(s.lesser(s.greater(position, float(0)), float(raytree.Size-1)))
}
