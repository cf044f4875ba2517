package machine

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// physicalMemory returns the bytes of physical memory, or no limit if they are unknown.
func physicalMemory() int64 {
	status := struct { // MEMORYSTATUSEX
		length, load uint32
		physical     uint64
		_            [6]uint64
	}{length: 64}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return unknown
	}
	return int64(min(status.physical, unknown))
}
