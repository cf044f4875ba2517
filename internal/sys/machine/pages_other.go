//go:build !linux

package machine

// PreferHugePages does nothing on this system.
func PreferHugePages[T any]([]T) {}

// PrepareHeap does nothing on this system.
func PrepareHeap(reserved, touched int64) {}
