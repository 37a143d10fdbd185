//go:build !amd64 || purego

package kernel

const best = Portable

var vector []steps

func nearVector(*Line, *Block, int) uint64 { panic("kernel: this build has no vector kernel") }
