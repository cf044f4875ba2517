// Package cpu says which assembly kernels may run. Assembly files carry the
// constraint "!purego"; on other processors than amd64 and arm64, and with that
// tag, [Best] is [Portable].
//
// GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers the choice at run time.
package cpu

import "runtime"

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

// NEON is the one level above Portable on arm64, where those of amd64 have no meaning.
const NEON = Portable + 1

func (l Level) String() string {
	if l == NEON && runtime.GOARCH == "arm64" {
		return "NEON"
	}
	return [...]string{"portable", "AVX2", "AVX-512"}[l]
}
