//go:build !purego

package bigfloat

import "github.com/xprec/xprec/internal/sys/cpu"

// accelerated says whether the assembly routines may run.
var accelerated = cpu.HasWideIntegers()

func loopsFor(prec uint16) loops {
	if accelerated && prec > 64 && prec <= headBits {
		return &narrowKernels{kernels{prec}, formatOf(prec)}
	}
	return kernels{prec}
}

func multiplyWords(z, x, y []uint64) {
	if accelerated {
		multiplyWordsBMI(z, x, y)
	} else {
		multiplyWordsPortably(z, x, y)
	}
}

func addWords(z, x []uint64, shift uint, below, mask uint64) {
	if accelerated {
		addWordsBMI(z, x, shift, below, mask)
	} else {
		addWordsPortably(z, x, shift, below, mask)
	}
}
