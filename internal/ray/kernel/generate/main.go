// Generate writes the vector kernels. Each step is described once, on the small vocabulary in
// vector.go, and emitted for AVX2 and for AVX-512. The kernel package's portable.go says in Go what
// each must compute, bit for bit.
package main

import (
	"reflect"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hewn3d/hewn/internal/ray/kernel"
)

func main() {
	b.ConstraintExpr("!purego")
	for _, set := range []isa{avx2, avx512} {
		set.launch()
		set.descend()
		set.listActive()
		set.advance()
		set.compact()
		set.clipToCells()
		set.cull()
	}
	avx2.cullLine()
	avx2.cullQuadrics()
	intersect()
	clip()
	b.Generate()
}

// record is a pointer to a Go struct.
type record struct {
	base reg.Register
	kind reflect.Type
}

func parameter(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }

func recordParameter[T kernel.Wave | kernel.Frame | kernel.Line](name string) record {
	return record{parameter(name), reflect.TypeFor[T]()}
}

// field returns the address of a field, or of an element of it.
func (r record) field(name string, indices ...int) operand.Mem {
	f, ok := r.kind.FieldByName(name)
	if !ok {
		panic("no field " + name)
	}
	offset, kind := int(f.Offset), f.Type
	for _, i := range indices {
		kind = kind.Elem()
		offset += i * int(kind.Size())
	}
	return operand.Mem{Base: r.base, Disp: offset}
}

// at returns the address of a four-byte element of an array field.
func (r record) at(index reg.Register, name string, indices ...int) operand.Mem {
	return r.field(name, indices...).Idx(index, 4)
}

func zeroed() reg.GPVirtual {
	r := b.GP64()
	b.XORL(r.As32(), r.As32())
	return r
}

func loaded(from operand.Mem) reg.GPVirtual {
	r := b.GP64()
	b.MOVQ(from, r)
	return r
}

func loaded32(from operand.Mem) reg.GPVirtual {
	r := b.GP64()
	b.MOVL(from, r.As32())
	return r
}

// loop runs body for i = 0, step, ... while i < n.
func loop(name string, n operand.Op, step int, body func(i reg.GPVirtual)) {
	i := zeroed()
	b.JMP(operand.LabelRef(name + "Test"))
	b.Label(name)
	body(i)
	b.ADDQ(operand.I8(step), i)
	b.Label(name + "Test")
	b.CMPQ(i, n)
	b.JL(operand.LabelRef(name))
}

func finish() {
	b.VZEROUPPER()
	b.RET()
}
