package machine

import "syscall"

// physicalMemory returns the bytes of physical memory, or no limit if they are unknown.
func physicalMemory() int64 {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return unknown
	}
	return int64(min(uint64(info.Totalram)*uint64(info.Unit), unknown))
}
