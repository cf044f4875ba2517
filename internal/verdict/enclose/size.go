package enclose

import (
	"math"
	"math/big"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
)

// size is a number that is not negative, mantissa·2^(stride·exponent), with
// float64's precision and no limit to its range. Every operation rounds up, and a
// size made from a number exceeds it by less than a factor of 1 + 2⁻⁴⁷. What is
// not finite has the size [unbounded].
type size struct {
	mantissa float64 // 0, or within 2^±(stride/2)
	exponent int64
}

// unbounded is the result of every operation that it enters, and is less than no size.
var unbounded = size{math.Inf(1), math.MaxInt64 / 4}

const (
	stride = 512
	// farthest is the largest exponent that is worth a fraction.
	farthest = 1 << 17
	// up covers a rounding to nearest, with that of the product with up itself.
	up = 1 + 0x1p-51
	// converted covers num.ApproxError and the roundings of a conversion.
	converted = 1 + 0x1p-49
)

func normalized(mantissa float64, exponent int64) size {
	if mantissa >= 0x1p-256 && mantissa < 0x1p256 {
		return size{mantissa, exponent}
	}
	return rescaled(mantissa, exponent)
}

func rescaled(mantissa float64, exponent int64) size {
	if mantissa == 0 {
		return size{}
	} else if !(mantissa <= math.MaxFloat64) {
		return unbounded
	}
	for ; mantissa >= 0x1p256; exponent++ {
		mantissa *= 0x1p-512
	}
	for ; mantissa < 0x1p-256; exponent-- {
		mantissa *= 0x1p512
	}
	return size{mantissa, exponent}
}

// power returns 2ⁿ.
func power(n int) size { return normalized(math.Ldexp(1, n%stride), int64(n/stride)) }

// isPlain reports whether f is well inside float64's range.
func isPlain(f float64) bool { return f > 0x1p-1000 && f < 0x1p1000 }

// sizeOf returns that of a number within the [vec.Reach] of big floats.
func sizeOf(x num.Number) size {
	if x.IsZero() {
		return size{}
	}
	if f := math.Abs(x.Approx()); isPlain(f) {
		return normalized(f*converted, 0)
	}
	return sizeOfBig(x.Big(64))
}

// sizeIn returns that of a number of any type.
func sizeIn[T any](ops vec.Ops[T], x T) size {
	switch f := math.Abs(ops.Float64(x)); {
	case isPlain(f):
		return normalized(f*converted, 0)
	case f == 0 && ops.Sign(x) == 0:
		return size{}
	case !ops.Finite(x):
		return unbounded
	}
	return sizeOfBig(ops.Big(x))
}

// sizer is [sizeIn] for a batch of numbers, with one call for all that float64 can hold.
type sizer[T any] struct {
	ops     vec.Ops[T]
	x       []T
	rounded []float64
	// hardware reports a type in which only 0 rounds to 0.
	hardware bool
}

func newSizer[T any](ops vec.Ops[T], room int) *sizer[T] {
	return &sizer[T]{ops: ops, rounded: make([]float64, room), hardware: ops.MaxExponent() <= 1024}
}

func (s *sizer[T]) load(x []T) {
	s.x = x
	s.ops.Pairs(s.rounded[:len(x)], nil, x)
}

// at returns the size and the sign of a number.
func (s *sizer[T]) at(k int) (size, int) {
	switch f := s.rounded[k]; {
	case f == 0 && s.hardware:
		return size{}, 0
	case isPlain(math.Abs(f)):
		return normalized(math.Abs(f)*converted, 0), 1 - 2*int(math.Float64bits(f)>>63)
	}
	return sizeIn(s.ops, s.x[k]), s.ops.Sign(s.x[k])
}

func sizeOfBig(x *big.Float) size {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	f, _ := mantissa.Float64()
	return size{math.Abs(f) * converted, 0}.times(power(exponent))
}

func (x size) isZero() bool { return x.mantissa == 0 }

func (x size) times(y size) size { return normalized(x.mantissa*y.mantissa*up, x.exponent+y.exponent) }

// scaled returns x·factor, for a factor within 2^±500.
func (x size) scaled(factor float64) size { return normalized(x.mantissa*factor*up, x.exponent) }

// reciprocal returns at least 1/v for the number v that x was made from.
func (x size) reciprocal() size {
	if x == unbounded {
		return x
	}
	return normalized((1+0x1p-46)/x.mantissa, -x.exponent)
}

func (x size) plus(y size) size {
	switch {
	case x.exponent == y.exponent:
		return normalized((x.mantissa+y.mantissa)*up, x.exponent)
	case x.less(y):
		x, y = y, x
	}
	if x.exponent == y.exponent+1 {
		x.mantissa += y.mantissa * 0x1p-512
	}
	return normalized(x.mantissa*up, x.exponent)
}

func (x size) less(y size) bool {
	if x.exponent == y.exponent || x.isZero() || y.isZero() {
		return x.mantissa < y.mantissa
	}
	return x.exponent < y.exponent
}

func (x size) max(y size) size {
	if x.less(y) {
		return y
	}
	return x
}

// exceeds reports whether the number that x was made from is above y.
func (x size) exceeds(y size) bool { return x != unbounded && y.scaled(1+0x1p-46).less(x) }

// log2 returns ⌊log₂x⌋ for a positive x.
func (x size) log2() int32 {
	return int32(int64(math.Float64bits(x.mantissa)>>52) - 1023 + stride*x.exponent)
}

// addTo returns value + sign·x, or nil if x is too large for a fraction.
func (x size) addTo(value rational.Fraction, sign int) *rational.Fraction {
	if x.exponent > farthest {
		return nil
	}
	return new(value.Add(size{float64(sign) * x.mantissa, max(x.exponent, -farthest)}.fraction()))
}

func (x size) fraction() rational.Fraction {
	f := big.NewFloat(x.mantissa)
	return rational.FromBig(f.SetMantExp(f, stride*int(x.exponent)))
}
