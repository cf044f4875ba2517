//go:build !linux && !darwin && !windows

package machine

// Memory returns no limit, since this system's memory is unknown.
func Memory() int64 { return unknown }
