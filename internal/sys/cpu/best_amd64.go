//go:build !purego

package cpu

import "golang.org/x/sys/cpu"

// Best returns the highest level that this processor runs.
func Best() Level {
	switch x86 := &cpu.X86; {
	case !x86.HasAVX2 || !x86.HasFMA:
		return Portable
	case !x86.HasAVX512F || !x86.HasAVX512DQ:
		return AVX2
	}
	return AVX512
}
