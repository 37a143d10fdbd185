package main

import (
	"unsafe"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
)

const (
	blockBytes  = int(unsafe.Sizeof(kernel.Block{}))
	axisBytes   = blockBytes / 3
	cornerBytes = axisBytes / 3
)

// axisOffsets returns a register that points at the offsets in a block of axes 1, 2, 0, 1, 2. The
// three from a major axis on are those of the permuted axes.
func axisOffsets() operand.Mem {
	base := b.GP64()
	b.LEAQ(table("axisOffsets", func(lane int) uint32 { return uint32((lane + 1) % 3 * axisBytes) }), base)
	return operand.Mem{Base: base}
}

func permutedAxes(offsets operand.Mem, major reg.Register) (axes [3]reg.Register) {
	for k := range axes {
		axes[k] = loaded32(offsets.Offset(4*k).Idx(major, 4))
	}
	return axes
}

// project returns the corners of a block's triangles as seen along a line.
func (s isa) project(block reg.Register, axes [3]reg.Register, origin [3]value, slope [2]value) (x, y [3]value) {
	for corner := range 3 {
		from := func(k int) value {
			row := operand.Mem{Base: block, Index: axes[k], Scale: 1, Disp: corner * cornerBytes}
			if s == avx2 {
				return s.sub(s.load(row), origin[k])
			}
			rows := s.vector()
			b.VBROADCASTF32X8(row, rows)
			b.VINSERTF32X8(operand.U8(1), row.Offset(blockBytes), rows, rows)
			return s.sub(rows, origin[k])
		}
		depth := from(2)
		x[corner], y[corner] = s.sub(from(0), s.mul(slope[0], depth)), s.sub(from(1), s.mul(slope[1], depth))
	}
	return x, y
}

func (s isa) extremes(v [3]value) (least, greatest value) {
	return s.lesser(s.lesser(v[0], v[1]), v[2]), s.greater(s.greater(v[0], v[1]), v[2])
}

func (s isa) cull() {
	b.TEXT("cull"+s.name, b.NOSPLIT, "func(w, blocks *byte)")
	offsets := axisOffsets()
	s.eachBlock(blockBytes, func(w record, slot, block reg.Register) mask {
		ray := b.GP64()
		b.MOVWLZX(w.at(slot, "Tag"), ray.As32())
		of := func(name string, k int) value { return s.broadcast(w.at(ray, name, k)) }
		x, y := s.project(block, permutedAxes(offsets, loaded32(w.at(ray, "Major"))),
			[3]value{of("Origin", 0), of("Origin", 1), of("Origin", 2)}, [2]value{of("Slope", 0), of("Slope", 1)})
		area := func(p, q int) value { return s.sub(s.mul(x[p], y[q]), s.mul(y[p], x[q])) }
		least, greatest := s.extremes([3]value{area(1, 2), area(2, 0), area(0, 1)})
		return s.compare(s.greater(least, s.xor(greatest, integer(1<<31))), greaterOrEqual, float(0))
	})
}

func (s isa) cullLine() {
	b.TEXT("cullLineVector", b.NOSPLIT, "func(line, blocks *byte, n int) uint64")
	line, first, block := recordParameter[kernel.Line]("line"), parameter("blocks"), b.GP64()
	b.IMUL3Q(operand.U32(blockBytes), parameter("n"), block)
	b.ADDQ(first, block)
	axes, all := permutedAxes(axisOffsets(), loaded32(line.field("Major"))), zeroed()
	of := func(name string, k ...int) value { return s.broadcast(line.field(name, k...)) }
	origin, slope := [3]value{of("Origin", 0), of("Origin", 1), of("Origin", 2)}, [2]value{of("Slope", 0), of("Slope", 1)}
	margin := of("Margin")

	b.Label("block") // from the last to the first
	b.SUBQ(operand.U32(blockBytes), block)
	x, y := s.project(block, axes, origin, slope)
	leastX, greatestX := s.extremes(x)
	leastY, greatestY := s.extremes(y)
	gap := s.greater(s.greater(leastX, leastY), s.xor(s.lesser(greatestX, greatestY), integer(1<<31)))
	lanes := b.GP64()
	b.VMOVMSKPS(s.compare(gap, lessOrEqual, margin), lanes.As32())
	b.SHLQ(operand.U8(kernel.Width), all)
	b.ORQ(lanes, all)
	b.CMPQ(block, first)
	b.JNE(operand.LabelRef("block"))
	b.Store(all, b.ReturnIndex(0))
	finish()
}
