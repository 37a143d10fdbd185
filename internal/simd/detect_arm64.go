//go:build !purego

package simd

// Every arm64 processor that Go supports has NEON.
func detect() []Set { return []Set{Portable, NEON} }
