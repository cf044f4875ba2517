package machine

import "golang.org/x/sys/unix"

// physicalMemory returns the bytes of physical memory, or no limit if they are unknown.
func physicalMemory() int64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unknown
	}
	return int64(bytes)
}
