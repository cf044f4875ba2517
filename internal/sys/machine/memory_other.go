//go:build !linux && !darwin && !windows

package machine

// physicalMemory returns no limit, since this system's memory is unknown.
func physicalMemory() int64 { return unknown }
