package main

import (
	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// walkStep begins a function on a wave and the cells of a tree.
func (s isa) walkStep(name string) (w record, cells operand.Mem, count reg.Register) {
	b.TEXT(name+s.name, b.NOSPLIT, "func(w, cells *byte)")
	w = recordParameter[kernel.Wave]("w")
	return w, operand.Mem{Base: parameter("cells")}, loaded(w.field("Count"))
}

// word returns the index among all the cells' words of one word of the cell that ref leads to.
func (s isa) word(ref, within value) value {
	return s.or(s.left(s.right(ref, raytree.IndexShift), 3), within)
}

func (s isa) descend() {
	w, cells, count := s.walkStep("descend")
	above := zeroed()
	loop("slot", count, s.lanes, func(i reg.GPVirtual) {
		ref := s.load(w.at(i, "Cell"))
		shift := s.subInt(s.and(ref, integer(uint32(raytree.ShiftMask))), integer(1))
		octant := s.right(s.load(w.at(i, "Tag")), kernel.FlipShift)
		for axis := range 3 {
			bit := s.and(s.rightBy(s.load(w.at(i, "Place", axis)), shift), integer(1))
			if axis > 0 {
				bit = s.left(bit, axis)
			}
			octant = s.xor(octant, bit)
		}
		ref = s.fetch(s.hasAny(ref, uint32(raytree.Branch)), cells, s.word(ref, octant), ref)
		b.VMOVUPS(ref, w.at(i, "Cell"))
		s.count(s.hasAny(ref, uint32(raytree.Branch)), above)
	})
	b.MOVQ(above, w.field("Remaining"))
	finish()
}

func (s isa) listActive() {
	w, cells, count := s.walkStep("listActive")
	active := zeroed()
	loop("slot", count, s.lanes, func(i reg.GPVirtual) {
		compact := s.compactor(s.hasAny(s.load(w.at(i, "Cell")), uint32(raytree.Filled)))
		compact.store(s.numbered(i), w.at(active, "Active"))
		b.ADDQ(compact.count, active)
	})
	loop("active", active, 1, func(i reg.GPVirtual) {
		cell := loaded32(w.at(loaded32(w.at(i, "Active")), "Cell"))
		b.SHRL(operand.U8(raytree.IndexShift), cell.As32())
		b.SHLL(operand.U8(3), cell.As32())
		b.MOVQ(loaded(cells.Offset(4*raytree.FirstItem).Idx(cell, 4)), w.field("Leaves").Idx(i, 8))
	})
	b.MOVQ(active, w.field("ActiveCount"))
	finish()
}

func (s isa) side(ref value) value {
	return s.leftBy(s.load(integer(1)), s.and(ref, integer(uint32(raytree.ShiftMask))))
}

// farFaces returns the planes by which rays may leave their cells, whose sides are inside plus one,
// and the distances to them.
func (s isa) farFaces(w record, i reg.Register, inside value) (planes, distances [3]value) {
	for axis := range 3 {
		planes[axis] = s.toFloat(s.addInt(s.or(inside, w.at(i, "Place", axis)), integer(1)))
		distances[axis] = s.mul(s.sub(planes[axis], w.at(i, "Start", axis)), w.at(i, "Inverse", axis))
	}
	return planes, distances
}

func (s isa) clipToCells() {
	b.TEXT("clipToCells"+s.name, b.NOSPLIT, "func(w *byte)")
	w := recordParameter[kernel.Wave]("w")
	loop("slot", loaded(w.field("Count")), s.lanes, func(i reg.GPVirtual) {
		side := s.side(s.load(w.at(i, "Cell")))
		planes, t := s.farFaces(w, i, s.subInt(side, integer(1)))
		enter, exit := s.load(w.at(i, "Enter")), s.lesser(s.lesser(t[0], t[1]), t[2])
		b.VMOVUPS(exit, w.at(i, "Exit"))
		length, half := s.sub(s.lesser(exit, w.at(i, "Far")), enter), s.mul(s.toFloat(side), float(0.5))
		for axis, plane := range planes {
			sign := s.and(s.left(s.load(w.at(i, "Tag")), 31-kernel.FlipShift-axis), integer(1<<31))
			from := s.add(s.mul(enter, w.at(i, "Dir", axis)), s.sub(s.load(w.at(i, "Start", axis)), s.sub(plane, half)))
			b.VMOVUPS(s.xor(from, sign), w.at(i, "From", axis))
			b.VMOVUPS(s.xor(s.mul(length, w.at(i, "Dir", axis)), sign), w.at(i, "Along", axis))
		}
	})
	finish()
}

func (s isa) advance() {
	w, cells, count := s.walkStep("advance")
	walking := zeroed()
	loop("slot", count, s.lanes, func(i reg.GPVirtual) {
		ref := s.load(w.at(i, "Cell"))
		inside := s.subInt(s.side(ref), integer(1))
		_, t := s.farFaces(w, i, inside)
		overX := s.compare(t[1], less, t[0])
		exit := s.lesser(t[1], t[0])
		throughZ := s.compare(t[2], less, exit)
		exit = s.lesser(t[2], exit)
		throughY := s.without(overX, throughZ)
		axis := s.choose(throughZ, integer(2), s.choose(overX, integer(1), s.zero()))
		flipped := s.and(s.rightBy(s.right(s.load(w.at(i, "Tag")), kernel.FlipShift), axis), integer(1))
		face := s.xor(s.or(s.left(axis, 1), integer(1)), flipped)

		// No cell has a side of one unit, so its shift tells a Ref from Outside.
		branch := s.hasAny(ref, uint32(raytree.Branch))
		leaf := s.without(s.hasAny(ref, uint32(raytree.ShiftMask)), branch)
		next := s.fetch(s.both(leaf, s.compare(exit, less, w.at(i, "Far"))), cells, s.word(ref, face), s.choose(branch, ref, s.zero()))
		b.VMOVUPS(next, w.at(i, "Cell"))
		s.count(s.hasAny(next, uint32(raytree.ShiftMask)), walking)
		b.VMOVUPS(s.choose(leaf, exit, s.load(w.at(i, "Enter"))), w.at(i, "Enter"))

		for axis, through := range [3]mask{s.without(s.without(leaf, overX), throughZ), throughY, throughZ} {
			place := s.load(w.at(i, "Place", axis))
			end := s.or(place, inside)
			moved := s.toInt(s.lesser(s.add(s.mul(exit, w.at(i, "Dir", axis)), w.at(i, "Start", axis)), float(raytree.Size-1)))
			moved = s.choose(through, s.addInt(end, integer(1)), s.minInt(s.maxInt(moved, place), end))
			b.VMOVUPS(s.choose(leaf, moved, place), w.at(i, "Place", axis))
		}
	})
	b.MOVQ(walking, w.field("Remaining"))
	finish()
}

func (s isa) compact() {
	b.TEXT("compact"+s.name, b.NOSPLIT, "func(w *byte)")
	w, kept := recordParameter[kernel.Wave]("w"), zeroed()
	loop("slot", loaded(w.field("Count")), s.lanes, func(i reg.GPVirtual) {
		compact := s.compactor(s.hasAny(s.load(w.at(i, "Cell")), uint32(raytree.ShiftMask)))
		for _, name := range []string{"Cell", "Enter", "Far", "Tag"} {
			compact.store(w.at(i, name), w.at(kept, name))
		}
		for _, name := range []string{"Start", "Dir", "Inverse", "Place"} {
			for axis := range 3 {
				compact.store(w.at(i, name, axis), w.at(kept, name, axis))
			}
		}
		b.ADDQ(compact.count, kept)
	})
	b.MOVQ(kept, w.field("Count"))
	finish()
}
