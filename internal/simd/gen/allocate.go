package gen

import (
	"maps"
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/simd"
)

type registerSet map[register]bool

// allocate returns a physical register for each virtual one, by colouring the interference graph as
// Chaitin and Briggs do. Where the colours run out it spills the register that costs least, and starts again.
func (f *Func) allocate() []int {
	spillable := len(f.classes) // the registers after these only carry spilled values
	for {
		conflicts := f.conflicts()
		colors, stuck := f.color(conflicts)
		if stuck == 0 {
			return colors
		}
		uses := make([]float64, len(f.classes))
		for _, in := range f.code {
			for _, o := range in.operands {
				for _, r := range o.registers {
					uses[r] += math.Pow(8, float64(in.depth))
				}
			}
		}
		cheapest, least := register(0), math.Inf(1)
		for _, r := range append(slices.Sorted(maps.Keys(conflicts[stuck])), stuck) {
			if cost := uses[r] / math.Pow(float64(len(conflicts[r])), 2); int(r) < spillable && cost < least {
				cheapest, least = r, cost
			}
		}
		f.spill(cheapest)
	}
}

// step turns the registers that are live after an instruction into those live before it.
func (live registerSet) step(in *instruction) {
	for _, o := range in.operands {
		if o.writes {
			delete(live, o.registers[0])
		}
	}
	for _, o := range in.operands {
		for _, r := range o.registers {
			if o.reads {
				live[r] = true
			}
		}
	}
}

// conflicts returns, for each register, those of its class that are live where it is written.
func (f *Func) conflicts() []registerSet {
	conflicts := make([]registerSet, len(f.classes))
	for r := range conflicts {
		conflicts[r] = registerSet{}
	}
	atLabel := map[Label]registerSet{}
	for growing := true; growing; {
		growing = false
		live := registerSet{}
		for i := len(f.code) - 1; i >= 0; i-- {
			in := &f.code[i]
			if in.ends {
				clear(live)
			}
			maps.Copy(live, atLabel[in.target])
			for _, o := range in.operands {
				if !o.writes {
					continue
				}
				to := o.registers[0]
				for r := range live {
					if r != to && f.classes[r] == f.classes[to] && (!in.move || r != in.operands[0].registers[0]) {
						conflicts[r][to], conflicts[to][r] = true, true
					}
				}
			}
			live.step(in)
			if in.label != 0 && len(live) > len(atLabel[in.label]) {
				atLabel[in.label], growing = maps.Clone(live), true
			}
		}
	}
	return conflicts
}

// palette returns the physical registers of a class.
func (f *Func) palette(c class) (colors []int) {
	first, count := 0, 32
	switch {
	case c == opmask:
		first, count = 1, 8
	case c == general && f.neon:
		count = 27
	case c == general:
		count = len(amd64Registers)
	case f.set == simd.AVX2:
		count = 16
	}
	for color := first; color < count; color++ {
		if c != general || color != 18 { // R18 belongs to the platform
			colors = append(colors, color)
		}
	}
	return colors
}

// color colours the registers in the order in which they were made, so that a copy is dropped where it
// can be. It stops at a register for which no colour is left.
func (f *Func) color(conflicts []registerSet) (colors []int, stuck register) {
	partners := map[register][]register{}
	for _, in := range f.code {
		if in.move {
			from, to := in.operands[0].registers[0], in.operands[1].registers[0]
			partners[from], partners[to] = append(partners[from], to), append(partners[to], from)
		}
	}
	colors = slices.Repeat([]int{-1}, len(f.classes))
	for r := register(1); int(r) < len(colors); r++ {
		taken := map[int]bool{-1: true}
		for other := range conflicts[r] {
			taken[colors[other]] = true
		}
		var wishes []int
		for _, partner := range partners[r] {
			wishes = append(wishes, colors[partner])
		}
		wishes = slices.DeleteFunc(append(wishes, f.palette(f.classes[r])...), func(color int) bool { return taken[color] })
		if len(wishes) == 0 {
			return nil, r
		}
		colors[r] = wishes[0]
	}
	return colors, 0
}

// spill keeps a register in the frame, and gives each instruction that has it a register of its own.
func (f *Func) spill(r register) {
	slot, old, c := f.reserve(), f.code, f.classes[r]
	op, view := [...]string{general: f.pick("MOVQ", "MOVD"), vector: f.pick("VMOVUPS", "FMOVQ"), opmask: "KMOVW"}[c], f.pick("", "F")
	f.code = nil
	for _, in := range old {
		var own register
		var reads, writes bool
		in.operands = slices.Clone(in.operands)
		for i := range in.operands {
			o := &in.operands[i]
			o.registers = slices.Clone(o.registers)
			for k := range o.registers {
				if o.registers[k] != r {
					continue
				}
				if own == 0 {
					own = f.newRegister(c)
				}
				o.registers[k], reads, writes = own, reads || o.reads, writes || o.writes
			}
		}
		f.depth = in.depth
		if reads {
			f.emit(op, f.address(slot), written(own).as(view))
		}
		f.code = append(f.code, in)
		if writes {
			f.emit(op, read(own).as(view), f.address(slot))
		}
	}
}
