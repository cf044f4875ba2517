package machine

import (
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// allowedMemory returns the least that the control groups and the resource limits leave for the heap.
func allowedMemory() int64 {
	// Fields of /proc/self/statm: all mappings, and the private writable ones.
	const sizeField, dataField = 0, 5
	return min(groupLimit("/proc/self/cgroup", "/sys/fs/cgroup"),
		leftUnder(syscall.RLIMIT_AS, sizeField), leftUnder(syscall.RLIMIT_DATA, dataField))
}

// groupLimit returns the least memory limit, under version 1 or 2, of the groups
// that the file membership lists and of their ancestors. A container may see its
// own group at the mount's root, so a folder that is missing does not end the walk.
func groupLimit(membership, mount string) int64 {
	limit := int64(unknown)
	for line := range strings.Lines(readSmall(membership)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		root, file := mount, "memory.max"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			root, file = path.Join(mount, controllers), "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			bytes, err := strconv.ParseInt(strings.TrimSpace(readSmall(path.Join(root, group, file))), 10, 64)
			if err == nil && bytes > 0 { // "max" is no number
				limit = min(limit, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// leftUnder returns what a resource limit leaves for the heap. The limit counts
// addresses, of which Go reserves more than a gigabyte that it never fills.
func leftUnder(resource, statmField int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur >= unknown {
		return unknown
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	var mapped int64
	if fields := strings.Fields(readSmall("/proc/self/statm")); statmField < len(fields) {
		pages, _ := strconv.ParseInt(fields[statmField], 10, 64) // 0 if it is no number
		mapped = pages * int64(syscall.Getpagesize())
	}
	left := int64(limit.Cur) - max(0, mapped-int64(stats.HeapSys))
	// An eighth is kept for later threads, the collector's tables, and the holes in
	// a heap that never gives addresses back.
	const least = 16 << 20
	return max(least, left-left/8)
}

// readSmall returns the start of a file, or "" on any failure. It makes fewer
// system calls than os.ReadFile, as every solve pays for them.
func readSmall(path string) string {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = syscall.Close(file) }() // only read
	var buffer [4096]byte
	n, _ := syscall.Read(file, buffer[:])
	return string(buffer[:max(n, 0)])
}
