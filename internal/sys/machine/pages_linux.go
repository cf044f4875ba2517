package machine

import (
	"syscall"
	"unsafe"
)

// PreferHugePages asks that a slice's memory, if it is large and not yet touched,
// come in huge pages. They cost far fewer faults and address translations.
func PreferHugePages[T any](s []T) {
	const hugePage = 2 << 20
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
