//go:build !purego

package f64

import (
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// kernelsAt returns the kernels for an instruction set, or nil.
func kernelsAt(level cpu.Level) *vec.Kernels[Float] {
	switch level {
	case cpu.AVX512:
		return &vec.Kernels[Float]{
			Add: addAVX512, Sub: subAVX512, Mul: mulAVX512, Quo: quoAVX512,
			AddMul: addMulAVX512, SubMul: subMulAVX512, AddScaled: addScaledAVX512,
			Scale: scaleAVX512, Shift: shiftAVX512, Abs: absAVX512, Clamp: clampAVX512,
			Dot: dotAVX512, AbsDot: absDotAVX512, MaxAbs: maxAbsAVX512, MinRatio: minRatioAVX512,
			Dots: dotsAVX2, Combine: combineAVX2,
		}
	case cpu.AVX2:
		return &vec.Kernels[Float]{
			Add: addAVX2, Sub: subAVX2, Mul: mulAVX2, Quo: quoAVX2,
			AddMul: addMulAVX2, SubMul: subMulAVX2, AddScaled: addScaledAVX2,
			Scale: scaleAVX2, Shift: shiftAVX2, Abs: absAVX2, Clamp: clampAVX2,
			Dot: dotAVX2, AbsDot: absDotAVX2, MaxAbs: maxAbsAVX2, MinRatio: minRatioAVX2,
			Dots: dotsAVX2, Combine: combineAVX2,
		}
	}
	return nil
}
