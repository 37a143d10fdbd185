//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var best = func() Kind {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Portable
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512BW:
		return AVX512
	}
	return AVX2
}()

var vector = [...]steps{
	AVX2:   {launchAVX2, descendAVX2, listActiveAVX2, advanceAVX2, compactAVX2, clipToCellsAVX2, cullAVX2, 8},
	AVX512: {launchAVX512, descendAVX512, listActiveAVX512, advanceAVX512, compactAVX512, clipToCellsAVX512, cullAVX512, 16},
}

// compactions gives, for each set of 8 lanes, the permutation that moves them to the front. AVX2 has
// no instruction for that.
var compactions = func() (table [256][8]uint32) { //nolint:unused // the assembly reads it
	for lanes := range table {
		packed := table[lanes][:0]
		for lane := range uint32(8) {
			if lanes>>lane&1 != 0 {
				packed = append(packed, lane)
			}
		}
	}
	return table
}()
