//go:build !purego

package double

import (
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// kernelsAt returns the kernels for an instruction set, or nil.
func kernelsAt(level cpu.Level) *vec.Kernels[Float] {
	if level != cpu.NEON {
		return nil
	}
	var p portable
	return &vec.Kernels[Float]{
		Add: addNEON, Sub: subNEON, Mul: mulNEON, Quo: quoNEON,
		AddMul: addMulNEON, SubMul: subMulNEON, AddScaled: addScaledNEON,
		Scale: scaleNEON, Shift: shiftNEON, Dot: dotNEON,
		Abs: p.Abs, Clamp: p.Clamp, AbsDot: p.AbsDot, MaxAbs: p.MaxAbs, MinRatio: p.MinRatio, Dots: p.Dots, Combine: p.Combine,
	}
}
