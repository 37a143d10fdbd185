// Package simd names the sets of vector instructions that Hewn has kernels for, and finds those that
// the processor runs. The kernels are described once and written out for each set by package gen.
package simd

import "fmt"

// Set is a set of vector instructions.
type Set uint8

// The sets. Portable stands for plain Go, which the build tag purego leaves as the only one.
const (
	Portable Set = iota
	AVX2
	AVX512
	NEON
)

// Lanes is the most float32 that a vector of any set holds.
const Lanes = 16

var available = detect()

// Available returns the sets that this processor runs, from the slowest to the fastest. Do not change them.
func Available() []Set { return available }

// Best returns the fastest set that this processor runs.
func Best() Set { return available[len(available)-1] }

// Named returns the available set of a name, or the best for the empty name.
func Named(name string) (Set, error) {
	for _, s := range available {
		if name == s.String() || name == "" && s == Best() {
			return s, nil
		}
	}
	return Portable, fmt.Errorf("this processor has no %q kernel; its fastest is %q", name, Best())
}

// String returns the set's name in lower case.
func (s Set) String() string { return [...]string{"portable", "avx2", "avx512", "neon"}[s] }
