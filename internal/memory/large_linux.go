package memory

import "syscall"

func adviseLargePages(bytes []byte) {
	_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // it is only advice
}
