package memory

import (
	"os"
	"syscall"
)

// systemLimit returns the least of the machine's memory, the process's control groups' and the address space.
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
	return int64(min(limit, cgroupLimit(os.DirFS("/"))))
}
