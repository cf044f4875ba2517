//go:build !(amd64 || arm64) || purego

package cpu

// Best returns the highest level that this build runs.
func Best() Level { return Portable }
