package vectest

import (
	"runtime"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/dev/asmtest"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// everyRemainder is long enough to go twice round the widest unrolled loop.
const everyRemainder = 70

// RunLevels checks a type's portable operations, and its kernels against them
// and against exact arithmetic: on the processor as far as it can run them, and
// those for AVX-512 in an interpreter too.
func RunLevels[T arith.Field[T]](t *testing.T, portable vec.Ops[T], kernelsAt func(cpu.Level) *vec.Kernels[T]) {
	check := func(t *testing.T, k *vec.Kernels[T]) {
		Run(t, k.Over(portable), everyRemainder)
		twins(t, k.Over(portable), portable, false)
	}
	for level := range cpu.Best() + 1 {
		t.Run(level.String(), func(t *testing.T) { check(t, kernelsAt(level)) })
	}
	if cpu.Best() == cpu.Portable || runtime.GOARCH != "amd64" {
		return
	}
	t.Run("interpreter", func(t *testing.T) {
		hardware, program := kernelsAt(cpu.AVX2).Over(portable), asmtest.Load(t)
		twins(t, interpreted(program, kernelsAt(cpu.AVX2)).Over(portable), hardware, true)
	})
	t.Run("AVX-512 interpreted", func(t *testing.T) {
		program := asmtest.Load(t)
		check(t, interpreted(program, kernelsAt(cpu.AVX512)))
		program.RequireExecuted("AVX512")
	})
}

// interpreted leaves the sparse kernels to the processor: they are AVX2 at every level.
func interpreted[T any](p *asmtest.Program, k *vec.Kernels[T]) *vec.Kernels[T] {
	p.Interpret(&k.Add, &k.Sub, &k.Mul, &k.Quo, &k.AddMul, &k.SubMul, &k.AddScaled, &k.Scale, &k.Shift,
		&k.Abs, &k.Clamp, &k.Dot, &k.AbsDot, &k.MaxAbs, &k.MinRatio)
	return k
}

// twins checks that the elementwise operations of ops and twin agree exactly.
// So do the reductions, but for sums that are not in the same order.
func twins[T arith.Field[T]](t *testing.T, ops, twin vec.Ops[T], sameOrder bool) {
	c := newChecker(t, ops)
	for n := range everyRemainder + 1 {
		in := c.operands(n)
		agree := func(name string, run func(o vec.Ops[T]) []T) {
			if got, want := run(ops), run(twin); !slices.EqualFunc(got, want, c.equal) {
				t.Fatalf("%s of length %d gives %v, its twin %v", name, n, got, want)
			}
		}
		for _, op := range elementwiseOperations[T]() {
			agree(op.name, func(o vec.Ops[T]) []T {
				dst := make([]T, n)
				op.run(o, dst, in)
				return dst
			})
		}
		twin.Abs(in.z, in.z)
		agree("MaxAbs or MinRatio", func(o vec.Ops[T]) []T { return []T{o.MaxAbs(in.x), o.MinRatio(in.x, in.z)} })
		if sameOrder {
			agree("Dot or AbsDot", func(o vec.Ops[T]) []T { return []T{o.Dot(in.x, in.y), o.AbsDot(in.x, in.y)} })
		}
	}
}
