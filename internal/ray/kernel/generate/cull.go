package main

import (
	"unsafe"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
)

// eachBlock emits the body of a cull: one loop over every block of every active ray's leaf, which makes
// a candidate of each block for which test sets a lane. AVX-512 takes two blocks at a time.
func (s isa) eachBlock(size int, test func(w record, slot, block reg.Register) mask) {
	w := recordParameter[kernel.Wave]("w")
	i, partial, tested := loaded(w.field("Culled")), loaded(w.field("BlocksCulled")), zeroed()
	b.Label("block")
	slot, block := loaded32(w.at(i, "Active")), loaded32(w.field("Leaves").Idx(i, 8))
	b.ADDL(partial.As32(), block.As32())
	b.MOVL(block.As32(), w.at(tested, "Blocks"))
	b.IMUL3Q(operand.U32(size), block, block)
	b.ADDQ(parameter("blocks"), block)
	// Rays that have scattered miss the cache at every leaf, so fetch for one that is yet to come.
	const ahead, line = 6, 64
	coming := loaded32(w.field("Leaves", ahead).Idx(i, 8))
	b.CMPL(coming.As32(), w.field("Leaves", ahead-1).Idx(i, 8))
	b.JEQ(operand.LabelRef("test"))
	b.ADDL(partial.As32(), coming.As32())
	b.IMUL3Q(operand.U32(size), coming, coming)
	b.ADDQ(parameter("blocks"), coming)
	for at := 0; at < size*s.lanes/kernel.Width; at += line {
		b.PREFETCHT0(operand.Mem{Base: coming, Disp: at})
	}
	b.Label("test")
	lanes := b.GP32()
	if s == avx512 {
		b.KMOVW(test(w, slot, block), lanes)
		// The second block may be another leaf's.
		own := b.GP32()
		b.INCQ(partial)
		b.CMPL(partial.As32(), w.field("Leaves").Offset(4).Idx(i, 8))
		b.SBBL(own, own)
		b.ORL(operand.U32(1<<kernel.Width-1), own)
		b.ANDL(own, lanes)
	} else {
		b.VMOVMSKPS(test(w, slot, block), lanes)
	}

	b.SHLL(operand.U8(kernel.LaneShift), lanes)
	b.ORL(lanes, slot.As32())
	b.MOVL(slot.As32(), w.at(tested, "Candidates"))
	b.INCQ(tested)

	// After the last block of a leaf comes the next active ray.
	more := b.GP64()
	b.INCQ(partial)
	b.CMPL(partial.As32(), w.field("Leaves").Offset(4).Idx(i, 8))
	b.SBBQ(more, more)
	b.ANDQ(more, partial)
	b.LEAQ(operand.Mem{Base: i, Index: more, Scale: 1, Disp: 1}, i)

	b.CMPQ(tested, operand.U32(kernel.WaveSize))
	b.JGE(operand.LabelRef("done"))
	b.CMPQ(i, w.field("ActiveCount"))
	b.JL(operand.LabelRef("block"))
	b.Label("done")
	b.MOVQ(i, w.field("Culled"))
	b.MOVQ(partial, w.field("BlocksCulled"))
	b.MOVQ(s.compactMarked(tested, 0xffff<<kernel.LaneShift, w.field("Candidates"), w.field("Blocks")), w.field("CandidateCount"))
	finish()
}

// addProduct adds x*y to sum, in place and with one rounding.
func addProduct(sum, x, y value) value {
	b.VFMADD231PS(y, x, sum)
	return sum
}

// cullQuadrics tests whether a quadric's values on a ray's segment reach the range from -1 to 1.
func (s isa) cullQuadrics() {
	b.TEXT("cullQuadricsVector", b.NOSPLIT, "func(w, blocks *byte)")
	s.eachBlock(int(unsafe.Sizeof(kernel.Quadrics{})), func(w record, slot, block reg.Register) mask {
		coefficient := func(k int) operand.Mem { return operand.Mem{Base: block, Disp: 4 * kernel.Width * k} }
		matrix := [3][3]int{{0, 3, 4}, {3, 1, 5}, {4, 5, 2}}
		var from, along [3]value
		for axis := range 3 {
			from[axis], along[axis] = s.broadcast(w.at(slot, "From", axis)), s.broadcast(w.at(slot, "Along", axis))
		}
		// At a share u of the segment the value is c + 2hu + au².
		c, h, a := s.load(coefficient(9)), s.zero(), s.zero()
		for axis, row := range matrix {
			gradient, bend := s.load(coefficient(6+axis)), s.mul(along[0], coefficient(row[0]))
			for k, entry := range row {
				addProduct(gradient, from[k], coefficient(entry))
				if k > 0 {
					addProduct(bend, along[k], coefficient(entry))
				}
			}
			addProduct(c, from[axis], s.add(gradient, coefficient(6+axis)))
			addProduct(h, along[axis], gradient)
			addProduct(a, along[axis], bend)
		}
		turning := s.lesser(s.greater(s.div(s.sub(s.zero(), h), a), float(0)), float(1))
		h = s.add(h, h)
		atEnd := s.add(s.add(c, h), a)
		atTurning := s.add(s.mul(addProduct(h, a, turning), turning), c)
		least, greatest := s.extremes([3]value{c, atEnd, atTurning})
		return s.both(s.compare(least, lessOrEqual, float(1)), s.compare(greatest, greaterOrEqual, float(-1)))
	})
}
