//go:build !purego

package cpu

// Best returns the highest level that this processor runs.
func Best() Level { return NEON }
