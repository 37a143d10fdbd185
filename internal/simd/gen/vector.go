package gen

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/simd"
)

// Vec is a vector of 32-bit lanes. One that comes from [Func.At], [Func.Splat] or a constant is read
// from memory each time it is used, unless [Func.Hold] has put it in a register.
type Vec struct {
	register register
	memory   Mem
	splat    bool // memory has one word for all lanes
}

// At returns the vector at an address.
func (f *Func) At(m Mem) Vec { return Vec{memory: m} }

// Splat returns the word at an address in every lane.
func (f *Func) Splat(m Mem) Vec { return Vec{memory: m, splat: true} }

// Word returns a constant in every lane.
func (f *Func) Word(w uint32) Vec {
	if f.set == simd.AVX512 {
		return f.Splat(f.Table(w))
	}
	return f.At(f.Table(slices.Repeat([]uint32{w}, f.Lanes)...))
}

// Float returns a constant in every lane.
func (f *Func) Float(x float32) Vec { return f.Word(math.Float32bits(x)) }

// Words returns a constant for each lane.
func (f *Func) Words(word func(lane int) uint32) Vec {
	words := make([]uint32, f.Lanes)
	for lane := range words {
		words[lane] = word(lane)
	}
	return f.At(f.Table(words...))
}

func (f *Func) newVec() Vec { return Vec{register: f.newRegister(vector)} }

// Hold returns x in a register.
func (f *Func) Hold(x Vec) Vec {
	if x.register != 0 {
		return x
	}
	return f.Copy(x)
}

// Copy returns a copy of x in a register, which may be changed.
func (f *Func) Copy(x Vec) Vec {
	v := f.newVec()
	f.Assign(v, x)
	return v
}

// Assign changes a vector that came from [Func.Copy].
func (f *Func) Assign(v, x Vec) {
	to := written(v.register)
	switch {
	case x.register != 0 && f.neon:
		f.emit("VMOV", read(x.register).suffixed(".B16"), to.suffixed(".B16")).move = true
	case x.register != 0:
		f.emit("VMOVAPS", read(x.register), to).move = true
	case x.splat && f.neon:
		f.emit("FMOVS", f.address(x.memory), to.as("F"))
		f.emit("VDUP", read(v.register).suffixed(".S[0]"), to.suffixed(".S4"))
	case x.splat:
		f.emit("VBROADCASTSS", f.address(x.memory), to)
	case f.neon:
		f.emit("FMOVQ", f.address(x.memory), to.as("F"))
	default:
		f.emit("VMOVUPS", f.address(x.memory), to)
	}
}

// Store writes all the lanes of x.
func (f *Func) Store(m Mem, x Vec) {
	if f.neon {
		f.emit("FMOVQ", f.held(x).as("F"), f.address(m))
	} else {
		f.emit("VMOVUPS", f.held(x), f.address(m))
	}
}

// StoreFirst writes the first lane of x.
func (f *Func) StoreFirst(m Mem, x Vec) {
	f.emit(f.pick("VMOVSS", "FMOVS"), f.held(x).as(f.pick("X", "F")), f.address(m))
}

// Broadcast returns the low word of i in every lane.
func (f *Func) Broadcast(i Int) Vec {
	v := f.newVec()
	switch f.set {
	case simd.NEON:
		f.emit("VDUP", read(i.register), written(v.register).suffixed(".S4"))
	case simd.AVX512:
		f.emit("VPBROADCASTD", read(i.register), written(v.register))
	default:
		f.emit("VMOVD", read(i.register), written(v.register).as("X"))
		f.emit("VPBROADCASTD", read(v.register).as("X"), written(v.register))
	}
	return v
}

func (f *Func) held(x Vec) operand { return read(f.Hold(x).register) }

// source returns x as the operand that amd64 may take from memory, and the instruction's name for it.
func (f *Func) source(op string, x Vec) (string, operand) {
	switch {
	case x.register == 0 && !x.splat:
		return op, f.address(x.memory)
	case x.register == 0 && f.set == simd.AVX512:
		return op + ".BCST", f.address(x.memory)
	}
	return op, f.held(x)
}

// opcode is an operation's name on amd64, and its name and encoding on arm64.
type opcode struct {
	amd64, arm64 string
	word         uint32
}

// apply emits x op y.
func (f *Func) apply(op opcode, x, y Vec, to operand) {
	if f.neon {
		f.emit(op.arm64, f.held(y), f.held(x), to).word = op.word
		return
	}
	name, second := f.source(op.amd64, y)
	f.emit(name, second, f.held(x), to)
}

func (f *Func) binary(op opcode, x, y Vec) Vec {
	v := f.newVec()
	f.apply(op, x, y, written(v.register))
	return v
}

// commuting is binary for an operation whose operands may change places, to save a load.
func (f *Func) commuting(op opcode, x, y Vec) Vec {
	if x.register == 0 {
		x, y = y, x
	}
	return f.binary(op, x, y)
}

func (f *Func) convert(op opcode, x Vec) Vec {
	v := f.newVec()
	if f.neon {
		f.emit(op.arm64, f.held(x), written(v.register)).word = op.word
	} else {
		f.emit(op.amd64, f.held(x), written(v.register))
	}
	return v
}

// Add is x + y.
func (f *Func) Add(x, y Vec) Vec { return f.commuting(opcode{"VADDPS", "FADD", 0x4e20d400}, x, y) }

// Sub is x - y.
func (f *Func) Sub(x, y Vec) Vec { return f.binary(opcode{"VSUBPS", "FSUB", 0x4ea0d400}, x, y) }

// Mul is x * y.
func (f *Func) Mul(x, y Vec) Vec { return f.commuting(opcode{"VMULPS", "FMUL", 0x6e20dc00}, x, y) }

// Div is x / y.
func (f *Func) Div(x, y Vec) Vec { return f.binary(opcode{"VDIVPS", "FDIV", 0x6e20fc00}, x, y) }

// Min is the lesser float, and y if x is NaN. The sets differ where y alone is NaN.
func (f *Func) Min(x, y Vec) Vec { return f.binary(opcode{"VMINPS", "FMINNM", 0x4ea0c400}, x, y) }

// Max is the greater float, and treats NaN as [Func.Min] does.
func (f *Func) Max(x, y Vec) Vec { return f.binary(opcode{"VMAXPS", "FMAXNM", 0x4e20c400}, x, y) }

// AddProduct is sum + x*y with one rounding.
func (f *Func) AddProduct(sum, x, y Vec) Vec {
	return f.fused(opcode{"VFMADD231PS", "FMLA", 0x4e20cc00}, sum, x, y)
}

// SubProduct is sum - x*y with one rounding.
func (f *Func) SubProduct(sum, x, y Vec) Vec {
	return f.fused(opcode{"VFNMADD231PS", "FMLS", 0x4ea0cc00}, sum, x, y)
}

func (f *Func) fused(op opcode, sum, x, y Vec) Vec {
	v := f.Copy(sum)
	if x.register == 0 {
		x, y = y, x
	}
	f.apply(op, x, y, changed(v.register))
	return v
}

// And is x & y.
func (f *Func) And(x, y Vec) Vec { return f.commuting(opcode{"VANDPS", "AND", 0x4e201c00}, x, y) }

// Or is x | y.
func (f *Func) Or(x, y Vec) Vec { return f.commuting(opcode{"VORPS", "ORR", 0x4ea01c00}, x, y) }

// Xor is x ^ y.
func (f *Func) Xor(x, y Vec) Vec { return f.commuting(opcode{"VXORPS", "EOR", 0x6e201c00}, x, y) }

// Abs is the absolute value of a float.
func (f *Func) Abs(x Vec) Vec {
	if f.neon {
		return f.convert(opcode{"", "FABS", 0x4ea0f800}, x)
	}
	return f.And(x, f.Word(1<<31-1))
}

// Neg is -x for a float.
func (f *Func) Neg(x Vec) Vec {
	if f.neon {
		return f.convert(opcode{"", "FNEG", 0x6ea0f800}, x)
	}
	return f.Xor(x, f.Word(1<<31))
}

// AddInt is x + y for whole numbers.
func (f *Func) AddInt(x, y Vec) Vec { return f.commuting(opcode{"VPADDD", "ADD", 0x4ea08400}, x, y) }

// SubInt is x - y for whole numbers.
func (f *Func) SubInt(x, y Vec) Vec { return f.binary(opcode{"VPSUBD", "SUB", 0x6ea08400}, x, y) }

// MinInt is the lesser signed whole number.
func (f *Func) MinInt(x, y Vec) Vec { return f.commuting(opcode{"VPMINSD", "SMIN", 0x4ea06c00}, x, y) }

// MaxInt is the greater signed whole number.
func (f *Func) MaxInt(x, y Vec) Vec { return f.commuting(opcode{"VPMAXSD", "SMAX", 0x4ea06400}, x, y) }

// LeftBy is x << n, for n from 0 to 31.
func (f *Func) LeftBy(x, n Vec) Vec { return f.binary(opcode{"VPSLLVD", "USHL", 0x6ea04400}, x, n) }

// RightBy is x >> n, unsigned, for n from 0 to 31.
func (f *Func) RightBy(x, n Vec) Vec {
	if f.neon {
		return f.LeftBy(x, f.convert(opcode{"", "NEG", 0x6ea0b800}, n))
	}
	return f.binary(opcode{amd64: "VPSRLVD"}, x, n)
}

// Left is x << n.
func (f *Func) Left(x Vec, n int) Vec { return f.shiftLanes(f.pick("VPSLLD", "VSHL"), x, n) }

// Right is x >> n, unsigned.
func (f *Func) Right(x Vec, n int) Vec { return f.shiftLanes(f.pick("VPSRLD", "VUSHR"), x, n) }

func (f *Func) shiftLanes(op string, x Vec, n int) Vec {
	if n == 0 {
		return x
	}
	v, suffix := f.newVec(), f.pick("", ".S4")
	f.emit(op, immediate(n), f.held(x).suffixed(suffix), written(v.register).suffixed(suffix))
	return v
}

// ToFloat converts signed whole numbers.
func (f *Func) ToFloat(x Vec) Vec { return f.convert(opcode{"VCVTDQ2PS", "SCVTF", 0x4e21d800}, x) }

// ToInt rounds floats toward zero. They must be in range.
func (f *Func) ToInt(x Vec) Vec { return f.convert(opcode{"VCVTTPS2DQ", "FCVTZS", 0x4ea1b800}, x) }
