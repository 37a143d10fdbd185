package memory

import (
	"os"
	"strconv"
	"strings"
	"syscall"
)

// systemLimit returns the least of the machine's memory, the container's and the address space.
func systemLimit() int64 {
	limit := uint64(assumed)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		limit = uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // 32 bits wide on some platforms
	}
	var space syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) == nil {
		limit = min(limit, space.Cur/2) // the runtime reserves much more than it uses
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path)
		if bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	return int64(limit)
}
