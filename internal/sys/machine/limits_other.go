//go:build !linux

package machine

// allowedMemory returns no limit, since this system's limits are unknown.
func allowedMemory() int64 { return unknown }
