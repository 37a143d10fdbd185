package memory

import (
	"syscall"
	"unsafe"
)

// systemLimit returns the size of the machine's memory.
func systemLimit() int64 {
	query := syscall.NewLazyDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if query.Find() != nil {
		return assumed
	}
	var kibibytes int64
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&kibibytes))); ok == 0 {
		return assumed
	}
	return kibibytes << 10
}
