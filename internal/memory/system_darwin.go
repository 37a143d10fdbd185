package memory

import (
	"encoding/binary"
	"syscall"
)

// systemLimit returns the size of the machine's memory.
func systemLimit() int64 {
	raw, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return assumed
	}
	var size [8]byte // Sysctl takes the number for a string, and drops its last zero byte
	copy(size[:], raw)
	return int64(binary.LittleEndian.Uint64(size[:]))
}
