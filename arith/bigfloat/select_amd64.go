//go:build !purego

package bigfloat

import (
	"unsafe"

	"github.com/xprec/xprec/internal/sys/cpu"
)

// accelerated says whether the assembly routines may run.
var accelerated = cpu.HasWideIntegers()

func loopsFor(prec uint16) loops {
	switch {
	case !accelerated || prec <= 64 || prec > mediumBits:
		return kernels{prec}
	case prec <= headBits:
		return &narrowKernels{kernels{prec}, formatOf(prec)}
	}
	return &mediumKernels{kernels{prec}, formatOf(prec)}
}

func multiplyColumns(z, x, y []uint64) {
	if accelerated {
		multiplyWordsBMI(z, x, y)
	} else {
		multiplyWordsPortably(z, x, y)
	}
}

// multiplyWide is a quicker multiplyWords, for mantissas that fill z. It reports whether they do.
func multiplyWide(z []uint64, a, b *Float) bool {
	const longest = 33 // as far as the routine is unrolled
	if !accelerated || a.wide == nil || b.wide == nil || uint64(len(z)) > min(*a.wide+1, *b.wide+1, longest) {
		return false
	}
	multiplyHighADX(&z[0], (*uint64)(unsafe.Add(unsafe.Pointer(a.wide), 8)), (*uint64)(unsafe.Add(unsafe.Pointer(b.wide), 8)), len(z))
	return true
}

func addWords(z, x []uint64, shift uint, below, mask uint64) {
	if accelerated {
		addWordsBMI(z, x, shift, below, mask)
	} else {
		addWordsPortably(z, x, shift, below, mask)
	}
}
