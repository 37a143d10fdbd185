package gen

import "github.com/hewn3d/hewn/internal/simd"

// Mask is a truth value for each lane: a mask register in AVX-512, and otherwise a vector.
type Mask struct{ register register }

func (f *Func) newMask() Mask {
	if f.set == simd.AVX512 {
		return Mask{f.newRegister(opmask)}
	}
	return Mask{f.newRegister(vector)}
}

func (m Mask) vec() Vec { return Vec{register: m.register} }

// Compare compares floats, by any relation but NotEqual. It is false where one is NaN.
func (f *Func) Compare(x Vec, r Relation, y Vec) Mask {
	m := f.newMask()
	if !f.neon {
		name, second := f.source("VCMPPS", y)
		predicate := [...]int{Less: 0x11, GreaterOrEqual: 0x1d, Greater: 0x1e, LessOrEqual: 0x12, Equal: 0}[r]
		f.emit(name, immediate(predicate), second, f.held(x), written(m.register))
		return m
	}
	op := opcode{"", "FCMGE", 0x6e20e400}
	switch r {
	case Less, Greater:
		op = opcode{"", "FCMGT", 0x6ea0e400}
	case Equal:
		op = opcode{"", "FCMEQ", 0x4e20e400}
	}
	if r == Less || r == LessOrEqual {
		x, y = y, x
	}
	f.apply(op, x, y, written(m.register))
	return m
}

// SameInt is true where x and y have the same bits.
func (f *Func) SameInt(x, y Vec) Mask {
	m := f.newMask()
	f.apply(opcode{"VPCMPEQD", "CMEQ", 0x6ea08c00}, x, y, written(m.register))
	return m
}

// GreaterInt compares signed whole numbers.
func (f *Func) GreaterInt(x, y Vec) Mask {
	m := f.newMask()
	f.apply(opcode{"VPCMPGTD", "CMGT", 0x4ea03400}, x, y, written(m.register))
	return m
}

// HasAny is true where x and y share a bit. The highest bit of y must be clear.
func (f *Func) HasAny(x, y Vec) Mask {
	if f.set == simd.AVX2 {
		return f.GreaterInt(f.And(x, y), f.Word(0))
	}
	m := f.newMask()
	f.apply(opcode{"VPTESTMD", "CMTST", 0x4ea08c00}, x, y, written(m.register))
	return m
}

func (f *Func) logic(op string, x, y Mask) Mask {
	m := f.newMask()
	f.emit(op, read(y.register), read(x.register), written(m.register))
	return m
}

// All is true where all the masks are.
func (f *Func) All(m Mask, others ...Mask) Mask {
	for _, other := range others {
		if f.set == simd.AVX512 {
			m = f.logic("KANDW", m, other)
		} else {
			m = Mask{f.And(m.vec(), other.vec()).register}
		}
	}
	return m
}

// Any is x || y.
func (f *Func) Any(x, y Mask) Mask {
	if f.set == simd.AVX512 {
		return f.logic("KORW", x, y)
	}
	return Mask{f.Or(x.vec(), y.vec()).register}
}

// Without is x && !y.
func (f *Func) Without(x, y Mask) Mask {
	switch f.set {
	case simd.AVX512:
		return f.logic("KANDNW", y, x)
	case simd.AVX2:
		return f.logic("VANDNPS", y, x)
	}
	return Mask{f.binary(opcode{"", "BIC", 0x4e601c00}, x.vec(), y.vec()).register}
}

// Choose is yes where m holds and no elsewhere.
func (f *Func) Choose(m Mask, yes, no Vec) Vec {
	if f.neon {
		v := f.Copy(m.vec())
		f.apply(opcode{"", "BSL", 0x6e601c00}, yes, no, changed(v.register))
		return v
	}
	v := f.newVec()
	if f.set == simd.AVX512 {
		name, chosen := f.source("VBLENDMPS", yes)
		f.emit(name, chosen, f.held(no), read(m.register), written(v.register))
	} else {
		name, chosen := f.source("VBLENDVPS", yes)
		f.emit(name, read(m.register), chosen, f.held(no), written(v.register))
	}
	return v
}

// Keep is x where m holds and 0 elsewhere.
func (f *Func) Keep(m Mask, x Vec) Vec {
	if f.set != simd.AVX512 {
		return f.And(m.vec(), x)
	}
	v := f.newVec()
	f.emit("VMOVAPS.Z", f.held(x), read(m.register), written(v.register))
	return v
}

// Bits returns a bit for each lane of a mask.
func (f *Func) Bits(m Mask) Int {
	switch f.set {
	case simd.AVX512:
		return f.unary("KMOVW", read(m.register))
	case simd.AVX2:
		return f.unary("VMOVMSKPS", read(m.register))
	}
	return f.First(f.SumInt(f.Keep(m, f.Words(func(lane int) uint32 { return 1 << lane }))))
}

// Count returns the number of lanes in which a mask holds.
func (f *Func) Count(m Mask) Int {
	if f.neon {
		return f.First(f.SumInt(f.Right(m.vec(), 31)))
	}
	return f.unary("POPCNTL", f.Bits(m).operand())
}
