//go:build !purego

package simd

import "golang.org/x/sys/cpu"

func detect() []Set {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return []Set{Portable}
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512BW:
		return []Set{Portable, AVX2, AVX512}
	}
	return []Set{Portable, AVX2}
}
