package gen

import (
	"fmt"
	"math/bits"
)

// Int is a pointer or a whole number of 64 bits: in a register, or a constant that fits in 32.
type Int struct {
	register register
	constant int
}

// N returns a constant.
func N(n int) Int { return Int{constant: n} }

func (f *Func) newInt() Int { return Int{register: f.newRegister(general)} }

func (i Int) operand() operand {
	if i.register == 0 {
		return immediate(i.constant)
	}
	return read(i.register)
}

// Var returns a copy of x that may be changed.
func (f *Func) Var(x Int) Int {
	v := f.newInt()
	f.Set(v, x)
	return v
}

// Set changes a variable.
func (f *Func) Set(v, x Int) {
	f.emit(f.pick("MOVQ", "MOVD"), x.operand(), written(v.register)).move = x.register != 0
}

func (f *Func) inRegister(x Int) register {
	if x.register == 0 {
		return f.Var(x).register
	}
	return x.register
}

func (f *Func) unary(op string, x operand) Int {
	result := f.newInt()
	f.emit(op, x, written(result.register))
	return result
}

// Load32 loads an unsigned word.
func (f *Func) Load32(m Mem) Int { return f.unary(f.pick("MOVL", "MOVWU"), f.address(m)) }

// Load64 loads a pointer or an int.
func (f *Func) Load64(m Mem) Int { return f.unary(f.pick("MOVQ", "MOVD"), f.address(m)) }

// Store32 stores the low word of x.
func (f *Func) Store32(m Mem, x Int) {
	f.emit(f.pick("MOVL", "MOVW"), read(f.inRegister(x)), f.address(m))
}

// Store64 stores a pointer or an int.
func (f *Func) Store64(m Mem, x Int) {
	f.emit(f.pick("MOVQ", "MOVD"), read(f.inRegister(x)), f.address(m))
}

// Address returns an address that has no index as a pointer.
func (f *Func) Address(m Mem) Int {
	if f.neon {
		return f.Plus(Int{register: m.base}, N(m.offset))
	}
	return f.unary("LEAQ", f.address(m))
}

// Prefetch asks for the cache line at an address.
func (f *Func) Prefetch(m Mem) {
	if f.neon {
		f.emit("PRFM", f.address(m), literal("PLDL1KEEP"))
	} else {
		f.emit("PREFETCHT0", f.address(m))
	}
}

func (f *Func) arithmetic(amd64, arm64 string, x, y Int) Int {
	if f.neon {
		result := f.newInt()
		f.emit(arm64, y.operand(), read(f.inRegister(x)), written(result.register))
		return result
	}
	result := f.Var(x)
	f.emit(amd64, y.operand(), changed(result.register))
	return result
}

// Increase adds x to a variable.
func (f *Func) Increase(v, x Int) { f.emit(f.pick("ADDQ", "ADD"), x.operand(), changed(v.register)) }

// Plus is x + y.
func (f *Func) Plus(x, y Int) Int { return f.Advance(x, y, 1) }

// Advance is x + n*size.
func (f *Func) Advance(x, n Int, size int) Int {
	shift := bits.TrailingZeros(uint(size))
	switch {
	case n.register == 0 && f.neon:
		return f.arithmetic("", "ADD", x, N(n.constant*size))
	case n.register != 0 && (size != 1<<shift || size > 8 && !f.neon):
		return f.Plus(x, f.Times(n, size))
	case f.neon:
		result := f.newInt()
		f.emit("ADD", read(n.register).suffixed(fmt.Sprint("<<", shift)), read(f.inRegister(x)), written(result.register))
		return result
	}
	return f.unary("LEAQ", f.address(Mem{base: f.inRegister(x)}.Index(n, size)))
}

// Minus is x - y.
func (f *Func) Minus(x, y Int) Int { return f.arithmetic("SUBQ", "SUB", x, y) }

// Times is x * n.
func (f *Func) Times(x Int, n int) Int {
	if f.neon {
		return f.arithmetic("", "MUL", x, f.Var(N(n)))
	}
	result := f.newInt()
	f.emit("IMUL3Q", immediate(n), read(x.register), written(result.register))
	return result
}

// Product is x * y.
func (f *Func) Product(x, y Int) Int { return f.arithmetic("IMULQ", "MUL", x, y) }

// Both is x & y.
func (f *Func) Both(x, y Int) Int { return f.arithmetic("ANDQ", "AND", x, y) }

// Either is x | y.
func (f *Func) Either(x, y Int) Int { return f.arithmetic("ORQ", "ORR", x, y) }

// Flip is x ^ y.
func (f *Func) Flip(x, y Int) Int { return f.arithmetic("XORQ", "EOR", x, y) }

// Up is x << n.
func (f *Func) Up(x, n Int) Int { return f.shift("SHL", "LSL", x, n) }

// Down is x >> n, unsigned.
func (f *Func) Down(x, n Int) Int { return f.shift("SHR", "LSR", x, n) }

func (f *Func) shift(amd64, arm64 string, x, n Int) Int {
	if f.neon || n.register == 0 {
		return f.arithmetic(amd64+"Q", arm64, x, n)
	}
	result := f.newInt()
	f.emit(amd64+"XQ", read(n.register), read(f.inRegister(x)), written(result.register))
	return result
}

// TrailingZeros returns the position of the lowest bit that is set in x.
func (f *Func) TrailingZeros(x Int) Int {
	if f.neon {
		return f.unary("CLZ", f.unary("RBIT", x.operand()).operand())
	}
	return f.unary("TZCNTQ", x.operand())
}

// Relation compares signed whole numbers, or floats.
type Relation uint8

// The relations. Each is next to its opposite.
const (
	Less Relation = iota
	GreaterOrEqual
	Greater
	LessOrEqual
	Equal
	NotEqual
)

func (f *Func) condition(r Relation) string {
	return [...]string{"LT", "GE", "GT", "LE", "EQ", "NE"}[r]
}

func (f *Func) compareInts(x, y Int) {
	if f.neon {
		f.emit("CMP", y.operand(), read(f.inRegister(x)))
	} else {
		f.emit("CMPQ", read(f.inRegister(x)), y.operand())
	}
}

// Select is yes if x stands in a relation to y, and otherwise no. It does not branch.
func (f *Func) Select(x Int, r Relation, y, yes, no Int) Int {
	chosen := read(f.inRegister(yes))
	result := f.Var(no)
	f.compareInts(x, y)
	if f.neon {
		f.emit("CSEL", literal(f.condition(r)), chosen, read(result.register), written(result.register))
	} else {
		f.emit("CMOVQ"+f.condition(r), chosen, changed(result.register))
	}
	return result
}
