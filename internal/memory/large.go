package memory

import (
	"runtime"
	"unsafe"
)

// hugePage is the size of the large pages that amd64 and arm64 map memory with.
const hugePage = 2 << 20

// Large returns a slice with room for n values that will soon all be written. Where the system has
// large pages it asks for them, which spares a fault for every 4 KiB and most misses of the TLB.
func Large[T any](length, n int) []T {
	s := make([]T, length, n)
	if size := uintptr(n) * unsafe.Sizeof(s[0]); size >= hugePage {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size)
		if skip := -uintptr(unsafe.Pointer(&bytes[0])) % hugePage; size-skip >= hugePage {
			adviseLargePages(bytes[skip:][:(size-skip)&^(hugePage-1)])
		}
	}
	return s
}

// Grow returns s with room for more values, on large pages. If it has to move, it doubles, or grows to
// the length that is expected in the end. Unlike slices.Grow it does not touch the new room.
func Grow[T any](s []T, more, expected int) []T {
	if cap(s)-len(s) >= more {
		return s
	}
	return append(Large[T](0, max(len(s)+more, 2*cap(s), expected)), s...)
}

// PrepareHeap has the first bytes of the heap lie on large pages, and is for a program to call as it starts.
// Go reuses the room of a block that has been collected, and the system remembers the advice.
func PrepareHeap(bytes int) {
	runtime.KeepAlive(Large[byte](bytes, bytes))
	runtime.GC()
}
