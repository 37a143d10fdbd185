//go:build !linux && !darwin && !windows

package memory

func systemLimit() int64 { return assumed }
