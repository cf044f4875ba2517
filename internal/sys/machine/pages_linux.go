package machine

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// PrepareHeap puts the next reserved bytes of the heap in huge pages, and has another
// thread fault in the first touched of them: page faults are a good part of a short run.
// Go cannot advise its heap, but it reuses the memory of a slice that was advised, from
// the lowest address up. That takes one collection.
func PrepareHeap(reserved, touched int64) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	region := make([]byte, reserved) // never written, so it takes addresses and no memory
	PreferHugePages(region)
	start := (uintptr(unsafe.Pointer(unsafe.SliceData(region))) + hugePage - 1) &^ (hugePage - 1)
	runtime.GC()
	go func() {
		// MADV_POPULATE_WRITE changes no content, so it is safe on memory that is in use by
		// now. A page at a time leaves the memory map free for the other threads.
		const populateWrite = 23
		for at := start; at+hugePage <= start+uintptr(min(touched, reserved-hugePage)); at += hugePage {
			if _, _, refused := syscall.Syscall(syscall.SYS_MADVISE, at, hugePage, populateWrite); refused != 0 {
				return // as Linux before 5.14 does
			}
		}
	}()
}

// PreferHugePages asks that a slice's memory, if it is large and not yet touched,
// come in huge pages. They cost far fewer faults and address translations.
func PreferHugePages[T any](s []T) {
	if len(s) == 0 {
		return
	}
	start := unsafe.Pointer(&s[0])
	bytes := unsafe.Slice((*byte)(start), uintptr(len(s))*unsafe.Sizeof(s[0]))
	if skipped := int(-uintptr(start) % hugePage); len(bytes) >= skipped+hugePage {
		// It is only advice, which a kernel without huge pages refuses.
		_ = syscall.Madvise(bytes[skipped:][:(len(bytes)-skipped)&-hugePage], syscall.MADV_HUGEPAGE)
	}
}
