package block

import (
	"runtime"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/dev/asmtest"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// interpreted returns kernels that interpret the routines that differ between
// instruction sets. The others are AVX2 and run on the processor.
func interpreted[T arith.Field[T]](p *asmtest.Program, like T, level cpu.Level) *Kernels[T] {
	kernels := forLevel(like, level)
	asm := kernels.primitives.(*hardware[T]).asm
	p.Interpret(&asm.product, &asm.pack)
	return kernels
}

func loadAssembly(t *testing.T) *asmtest.Program {
	if cpu.Best() == cpu.Portable || runtime.GOARCH != "amd64" {
		t.Skip("this build or processor runs no x86 assembly")
	}
	return asmtest.Load(t)
}

func TestAVX512InAnInterpreter(t *testing.T) {
	p := loadAssembly(t)
	testUpdates(newTrial(t, single(0), interpreted(p, single(0), cpu.AVX512)))
	testUpdates(newTrial(t, twofold{}, interpreted(p, twofold{}, cpu.AVX512)))
	p.RequireExecuted("AVX512")
}

func TestInterpreterAgreesWithTheProcessor(t *testing.T) {
	p := loadAssembly(t)
	testAgreement(newTrial(t, single(0), interpreted(p, single(0), cpu.AVX2)), single(0))
	testAgreement(newTrial(t, twofold{}, interpreted(p, twofold{}, cpu.AVX2)), twofold{})
}

func testAgreement[T arith.Field[T]](t trial[T], like T) {
	for _, side := range []int{3, 7, 21, 45} {
		a, d := t.matrix(side, side), t.vector(side)
		got, want := NewMatrix[T](side, side), NewMatrix[T](side, side)
		t.kernels.SubProduct(t.Context(), got, a, a, d, false)
		forLevel(like, cpu.AVX2).SubProduct(t.Context(), want, a, a, d, false)
		if !slices.EqualFunc(got.Data, want.Data, func(x, y T) bool { return x.Cmp(y) == 0 }) {
			t.Errorf("%T: the products of order %d differ", like, side)
		}
	}
}
