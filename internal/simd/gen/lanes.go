package gen

import (
	"fmt"

	"github.com/hewn3d/hewn/internal/simd"
)

// Numbered returns first, first + 1 and so on.
func (f *Func) Numbered(first Int) Vec {
	return f.AddInt(f.Broadcast(first), f.Words(func(lane int) uint32 { return uint32(lane) }))
}

// First returns the first lane of x.
func (f *Func) First(x Vec) Int {
	if f.neon {
		return f.unary("VMOV", f.held(x).suffixed(".S[0]"))
	}
	return f.unary("VMOVD", f.held(x).as("X"))
}

// swapped returns x with each lane changed for the one whose number differs in a bit. It is for amd64.
func (f *Func) swapped(x Vec, bit int) Vec {
	v, from := f.newVec(), f.held(x)
	switch {
	case bit < 4:
		f.emit("VPERMILPS", immediate([...]int{1: 0b10_11_00_01, 2: 0b01_00_11_10}[bit]), from, written(v.register))
	case f.set == simd.AVX2:
		f.emit("VPERM2F128", immediate(1), from, from, written(v.register))
	default:
		f.emit("VSHUFF32X4", immediate([...]int{4: 0b10_11_00_01, 8: 0b01_00_11_10}[bit]), from, from, written(v.register))
	}
	return v
}

// reduce combines the first lanes of x into the first.
func (f *Func) reduce(x Vec, lanes int, across opcode, combine func(x, y Vec) Vec) Vec {
	if f.neon {
		return f.convert(across, x)
	}
	x = f.Hold(x)
	for bit := lanes / 2; bit > 0; bit /= 2 {
		x = combine(x, f.swapped(x, bit))
	}
	return x
}

// Least returns the least float of x in the first lane. None may be NaN.
func (f *Func) Least(x Vec) Vec {
	return f.reduce(x, f.Lanes, opcode{"", "FMINNMV", 0x6eb0c800}, f.Min)
}

// Greatest returns the greatest float of x in the first lane. None may be NaN.
func (f *Func) Greatest(x Vec) Vec {
	return f.reduce(x, f.Lanes, opcode{"", "FMAXNMV", 0x6e30c800}, f.Max)
}

// SumInt returns the sum of the whole numbers of x in the first lane.
func (f *Func) SumInt(x Vec) Vec {
	return f.reduce(x, f.Lanes, opcode{"", "ADDV", 0x4eb1b800}, f.AddInt)
}

// LeastOfFour returns the least of the first four floats of x in each of those lanes.
func (f *Func) LeastOfFour(x Vec) Vec {
	if f.neon {
		return f.Spread(f.Least(x))
	}
	return f.reduce(x, 4, opcode{}, f.Min)
}

// Signs returns the highest bit of each lane.
func (f *Func) Signs(x Vec) Int {
	if f.set == simd.AVX2 {
		return f.unary("VMOVMSKPS", f.held(x))
	}
	return f.Bits(f.GreaterInt(f.Word(0), x))
}

// Spread returns the first lane of x in every lane.
func (f *Func) Spread(x Vec) Vec {
	v := f.newVec()
	if f.neon {
		f.emit("VDUP", f.held(x).suffixed(".S[0]"), written(v.register).suffixed(".S4"))
	} else {
		f.emit("VBROADCASTSS", f.held(x).as("X"), written(v.register))
	}
	return v
}

// Halves returns eight words at m and, if there are 16 lanes, eight more from stride bytes further on.
func (f *Func) Halves(m Mem, stride int) Vec {
	if f.Lanes <= 8 {
		return f.At(m)
	}
	v := f.newVec()
	f.emit("VBROADCASTF32X8", f.address(m), written(v.register))
	f.emit("VINSERTF32X8", immediate(1), f.address(m.Plus(stride)), read(v.register), written(v.register))
	return v
}

// joined returns the vector whose groups of four lanes are those that quad gives. It is for amd64.
func (f *Func) joined(quad func(part int) operand) Vec {
	v := f.newVec()
	f.emit("VMOVUPS", quad(0), written(v.register).as("X"))
	for part := 1; part < f.Lanes/4; part++ {
		op := map[int]string{8: "VINSERTF128", 16: "VINSERTF32X4"}[f.Lanes]
		f.emit(op, immediate(part), quad(part), read(v.register), written(v.register))
	}
	return v
}

// Transpose loads a record of four words for each lane, stride bytes apart, and returns a vector for each word.
func (f *Func) Transpose(records Mem, stride int) [4]Vec {
	var rows [4]Vec
	for k := range rows {
		rows[k] = f.At(records.Plus(k * stride))
		if f.neon {
			rows[k] = f.Hold(rows[k])
		} else {
			rows[k] = f.joined(func(part int) operand { return f.address(records.Plus((k + 4*part) * stride)) })
		}
	}
	var words [4]Vec
	for half, zip := range [2]opcode{{"VUNPCKLPS", "ZIP1", 0x4e803800}, {"VUNPCKHPS", "ZIP2", 0x4e807800}} {
		low, high := f.binary(zip, rows[0], rows[1]), f.binary(zip, rows[2], rows[3])
		words[2*half] = f.binary(opcode{"VUNPCKLPD", "ZIP1.D", 0x4ec03800}, low, high)
		words[2*half+1] = f.binary(opcode{"VUNPCKHPD", "ZIP2.D", 0x4ec07800}, low, high)
	}
	return words
}

// Lookup returns, for each lane, the word of a table at that lane's index.
//
// It is made of plain loads. Gather instructions are no quicker on AMD's processors, and several times
// slower on those of Intel's whose microcode guards against Gather Data Sampling.
func (f *Func) Lookup(table Int, indices Vec) Vec {
	word := func(index Int) operand { return f.address(table.Mem().Index(index, 4)) }
	if f.neon {
		v, from := f.newVec(), f.held(indices)
		for lane := range 4 {
			at := word(f.unary("VMOV", from.suffixed(fmt.Sprintf(".S[%d]", lane))))
			at.text = "(%s)"
			if lane == 0 {
				f.emit("FMOVS", at, written(v.register).as("F"))
			} else {
				f.emit("VLD1", at, changed(v.register).suffixed(fmt.Sprintf(".S[%d]", lane)))
			}
		}
		return v
	}
	stored := f.reserve()
	f.Store(stored, indices)
	return f.joined(func(part int) operand {
		quad := f.newVec().register
		f.emit("VMOVD", word(f.Load32(stored.Plus(16*part))), written(quad).as("X"))
		for lane := 1; lane < 4; lane++ {
			f.emit("VPINSRD", immediate(lane), word(f.Load32(stored.Plus(16*part+4*lane))), read(quad).as("X"), written(quad).as("X"))
		}
		return read(quad).as("X")
	})
}

// Compactor moves the lanes in which a mask holds to the front of a vector.
type Compactor struct {
	// Count is the number of those lanes.
	Count Int
	f     *Func
	order Vec
}

// Compactor returns that of a mask.
func (f *Func) Compactor(m Mask) Compactor {
	c := Compactor{f: f, Count: f.Count(m), order: f.newVec()}
	if f.set == simd.AVX512 {
		f.emit("VPCOMPRESSD.Z", f.held(f.Words(func(lane int) uint32 { return uint32(lane) })), read(m.register), written(c.order.register))
		return c
	}
	// For each set of lanes, AVX2 looks up their numbers, a nibble each, and NEON those of their bytes.
	var table []uint32
	for lanes := range 1 << f.Lanes {
		var nibbles, bytes = uint32(0), make([]uint32, 0, 8)
		for lane := range uint32(f.Lanes) {
			if lanes>>lane&1 != 0 {
				nibbles |= lane << (4 * len(bytes))
				bytes = append(bytes, 0x03020100+lane*0x04040404)
			}
		}
		if f.neon {
			table = append(table, bytes[:4]...)
		} else {
			table = append(table, nibbles)
		}
	}
	start := f.Address(f.Table(table...))
	if f.neon {
		c.order = f.Hold(f.At(f.Advance(start, f.Bits(m), 16).Mem()))
	} else {
		c.order = f.RightBy(f.Splat(start.Mem().Index(f.Bits(m), 4)), f.Words(func(lane int) uint32 { return 4 * uint32(lane) }))
	}
	return c
}

// Store writes a whole vector, of which the first Count lanes are those of x that are kept.
func (c Compactor) Store(to Mem, x Vec) {
	if c.f.neon {
		c.f.Store(to, c.f.binary(opcode{"", "TBL", 0x4e000000}, x, c.order))
	} else {
		c.f.Store(to, c.f.binary(opcode{amd64: "VPERMPS"}, c.order, x))
	}
}
