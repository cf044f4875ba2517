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

// HasWideIntegers reports whether the processor has, besides AVX2, the instructions
// for products of several words: BMI and ADX.
func HasWideIntegers() bool {
	return Best() >= AVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasADX
}
