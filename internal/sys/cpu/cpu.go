// Package cpu says which assembly kernels may run. Assembly files carry the
// constraint "amd64 && !purego"; in other builds [Best] is [Portable].
//
// GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers the choice at run time.
package cpu

// Level is an instruction set. Each includes those before it.
type Level int

const (
	// Portable is plain Go.
	Portable Level = iota
	// AVX2 is AVX2 with FMA.
	AVX2
	// AVX512 is AVX-512 F and DQ.
	AVX512
)

func (l Level) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[l] }
