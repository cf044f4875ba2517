package lu

import (
	"math"

	"github.com/xprec/xprec/arith"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/vec"
)

// ZeroExponent is the exponent of 0, below that of every other number.
const ZeroExponent = math.MinInt32 / 4

// Field is all the arithmetic that a factorization needs, so T may be a
// floating-point type, a finite field or fractions. A run is the entries (index[p], value[p]).
type Field[T any] interface {
	// Unit returns sign, which is ±1.
	Unit(sign int) T
	// Exponent returns ⌊log₂|x|⌋, or ZeroExponent. In a finite field it is 0 for all but 0.
	Exponent(x T) int32
	// Invert returns 1/x.
	Invert(x T) T
	// Scale multiplies x by a.
	Scale(x []T, a T)
	// Subtract takes a times a run from x.
	Subtract(x []T, a T, index []int32, value []T)
	// SubtractDense takes a times y from x, and Lanes is about how many of its
	// multiply-adds take the time of one on a run.
	SubtractDense(x []T, a T, y []T)
	Lanes() int
}

// Kernels adds what solves with the factors need.
type Kernels[T any] interface {
	Field[T]
	// Push multiplies x[k] by a. It drops the product if that is negligible, and
	// otherwise takes the product times a run from x, marking what it changes.
	Push(x *Vector[T], k int32, a T, index []int32, value []T)
}

// FloatKernels adds what the users of a floating-point factorization need.
type FloatKernels[T any] interface {
	Kernels[T]
	// Spread adds a times a run to x, marking what it changes.
	Spread(x *Vector[T], a T, index []int32, value []T)
	// Combine sets dst, in ascending order, to the sum of each of weights times the run of
	// its index k, which is the entries from from[k] up to to[k]. It returns how many
	// entries those are. The zero vector x is scratch space.
	Combine(dst *Packed[T], x *Vector[T], weights *Packed[T], from, to []int32, entries Packed[T]) int
}

// KernelsFor returns kernels at the precision of like, for use by one goroutine.
func KernelsFor[T arith.Field[T]](like T) FloatKernels[T] {
	if native, ok := any(nativeKernels{vec.For(f64.Float(0))}).(FloatKernels[T]); ok {
		return native
	}
	return &fieldKernels[T]{ops: vec.For(like)}
}

// fieldKernels serves any number type through its vector operations.
type fieldKernels[T arith.Field[T]] struct {
	ops      vec.Ops[T]
	scalar   [1]T
	from, to [1]int32
}

func (f *fieldKernels[T]) Unit(sign int) T  { return f.ops.FromFloat64(float64(sign)) }
func (f *fieldKernels[T]) Invert(x T) T     { return f.Unit(1).Quo(x) }
func (f *fieldKernels[T]) Scale(x []T, a T) { f.ops.Scale(x, a, x) }

func (f *fieldKernels[T]) Exponent(x T) int32 {
	if near := f.ops.Float64(x); math.Abs(near) > 0x1p-1000 && math.Abs(near) < 0x1p1000 {
		return nativeKernels{}.Exponent(f64.Float(near))
	}
	if log := f.ops.Log2(x); log > ZeroExponent {
		return int32(math.Floor(min(log, -ZeroExponent)))
	}
	return ZeroExponent
}

func (f *fieldKernels[T]) add(x []T, a T, index []int32, value []T) {
	if len(index) > 0 {
		f.scalar[0], f.to[0] = a, int32(len(index))
		f.ops.Combine(x, f.scalar[:], f.from[:], f.to[:], index, value)
	}
}

func (f *fieldKernels[T]) Subtract(x []T, a T, index []int32, value []T) {
	f.add(x, a.Neg(), index, value)
}

func (f *fieldKernels[T]) SubtractDense(x []T, a T, y []T) { f.ops.AddScaled(x, x, a.Neg(), y) }

func (f *fieldKernels[T]) Lanes() int {
	if f.ops.MaxExponent() <= 1024 {
		return hardwareLanes
	}
	return 1
}

func (f *fieldKernels[T]) Spread(x *Vector[T], a T, index []int32, value []T) {
	f.add(x.Value, a, index, value)
	for _, i := range index {
		x.Mark(i)
	}
}

func (f *fieldKernels[T]) Combine(dst *Packed[T], x *Vector[T], weights *Packed[T], from, to []int32, entries Packed[T]) (count int) {
	for p, k := range weights.Index {
		f.Spread(x, weights.Value[p], entries.Index[from[k]:to[k]], entries.Value[from[k]:to[k]])
		count += int(to[k] - from[k])
	}
	x.Drain(dst)
	return count
}

func (f *fieldKernels[T]) Push(x *Vector[T], k int32, a T, index []int32, value []T) {
	if f.keep(x, k, a.Mul(x.Value[k])) && len(index) > 0 {
		f.Spread(x, x.Value[k].Neg(), index, value)
	}
}

// keep sets x[k] unless the value is negligible, and reports whether it did.
func (f *fieldKernels[T]) keep(x *Vector[T], k int32, value T) bool {
	if value.Cmp(x.Negligible) <= 0 && value.Neg().Cmp(x.Negligible) <= 0 {
		x.Drop(k)
		return false
	}
	x.Set(k, value)
	return true
}

// nativeKernels is fieldKernels in plain float64 loops. Runs are so short that
// calls through a type parameter would take most of the time.
type nativeKernels struct{ ops vec.Ops[f64.Float] }

// hardwareLanes allows for vector instructions, and for the indices that they do without.
const hardwareLanes = 6

func (nativeKernels) Lanes() int { return hardwareLanes }

func (n nativeKernels) SubtractDense(x []f64.Float, a f64.Float, y []f64.Float) {
	n.ops.AddScaled(x, x, -a, y)
}

func (nativeKernels) Unit(sign int) f64.Float      { return f64.Float(sign) }
func (nativeKernels) Invert(x f64.Float) f64.Float { return 1 / x }

func (nativeKernels) Exponent(x f64.Float) int32 {
	if x == 0 {
		return ZeroExponent
	}
	return int32(math.Float64bits(float64(x))>>52&0x7ff) - 1023
}

func (nativeKernels) Scale(x []f64.Float, a f64.Float) {
	for i := range x {
		x[i] *= a
	}
}

func (nativeKernels) Subtract(x []f64.Float, a f64.Float, index []int32, value []f64.Float) {
	value = value[:len(index)]
	for p, i := range index {
		x[i] -= a * value[p]
	}
}

func (nativeKernels) Spread(x *Vector[f64.Float], a f64.Float, index []int32, value []f64.Float) {
	dense, marks, value := x.Value, x.marks, value[:len(index)]
	for p, i := range index {
		dense[i] += a * value[p]
		marks[i>>6] |= 1 << (i & 63)
	}
}

func (n nativeKernels) Push(x *Vector[f64.Float], k int32, a f64.Float, index []int32, value []f64.Float) {
	product := a * x.Value[k]
	if math.Abs(float64(product)) <= float64(x.Negligible) {
		x.Drop(k)
		return
	}
	x.Value[k] = product
	n.Spread(x, -product, index, value)
}
