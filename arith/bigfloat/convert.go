package bigfloat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/xprec/xprec/internal/number/vec"
)

// target returns the precision of the values that x makes.
func (x *Float) target() uint16 { return cmp.Or(x.prec, defaultPrecision) }

// FromRat returns r rounded to x's precision, or to 64 bits if that is 0.
func (x Float) FromRat(r *big.Rat) (z Float) {
	w := newWorkspace(0)
	defer w.release()
	w.quo(&z, w.integer(r.Num()), term{mag: r.Denom()}, x.target())
	return z
}

// FromFloat64 returns f rounded to x's precision, or to 64 bits if that is 0.
func (x Float) FromFloat64(f float64) (z Float) {
	z.setFloat64(f, x.target())
	return z
}

// FromBig returns f rounded to x's precision, or to f's if that is 0.
func (x Float) FromBig(f *big.Float) (z Float) {
	prec := cmp.Or(x.prec, uint16(min(f.Prec(), MaxPrecision)))
	if f.IsInf() {
		return inf(f.Signbit(), prec)
	}
	w := newWorkspace(0)
	defer w.release()
	var mantissa big.Float
	exp, length := f.MantExp(&mantissa), int(f.MinPrec())
	mantissa.SetMantExp(&mantissa, length).Int(&w.sum)
	exp = min(max(exp, -2*maxExponent), 2*maxExponent)
	w.round(&z, term{&w.sum, exp - length, f.Signbit()}.abs(), false, prec)
	return z
}

// Round returns x rounded to a precision, which is clamped to the range from 1
// to [MaxPrecision].
func (x Float) Round(bits int) (z Float) {
	z.round(&x, max(1, Zero(bits).prec), nil)
	return z
}

// Rat returns the exact value of x, or nil if it is not finite.
func (x Float) Rat() *big.Rat {
	if !x.IsFinite() {
		return nil
	}
	r := new(big.Rat).SetInt64(0)
	if x.scale == 0 {
		return r
	}
	w := newWorkspace(0)
	defer w.release()
	t := w.term(&x, 0)
	// An odd numerator over a power of two needs no gcd.
	zeros := t.mag.TrailingZeroBits()
	num := r.Num().Rsh(t.mag, zeros)
	if exp := t.exp + int(zeros); exp >= 0 {
		num.Lsh(num, uint(exp))
	} else {
		r.Denom().Lsh(one, uint(-exp))
	}
	if x.neg {
		num.Neg(num)
	}
	return r
}

// Big returns x as a new [big.Float] of the same precision, or nil if x is NaN.
func (x Float) Big() *big.Float {
	f := new(big.Float).SetPrec(uint(x.prec))
	switch x.scale {
	case 0:
		return f
	case infScale:
		return f.SetInf(x.neg)
	case nanScale:
		return nil
	}
	w := newWorkspace(0)
	defer w.release()
	t := w.term(&x, 0)
	f.SetMantExp(f.SetInt(t.mag), t.exp)
	if x.neg {
		f.Neg(f)
	}
	return f
}

// Float64 returns the float64 nearest to x.
func (x Float) Float64() float64 { return x.float64() }

const (
	float64Bits = vec.Float64Bits
	float64Bias = 1022 // for a mantissa in [½, 1)
)

func (x *Float) float64() float64 {
	biased := x.exponent() + float64Bias
	var magnitude uint64
	switch {
	case x.scale == nanScale:
		return math.NaN()
	case biased >= 2047:
		magnitude = 2047 << 52
	case biased > -float64Bits:
		// A subnormal number keeps fewer bits. Carries run on into the exponent.
		lead := x.head[0] | sticky(x.head[1]|x.head[2]|x.head[3])
		drop := uint(64 - float64Bits + max(0, 1-biased))
		kept := lead >> drop
		_, up := bits.Add64(lead<<(64-drop)|kept&1, topBit-1, 0)
		magnitude = uint64(max(0, biased-1))<<52 + kept + up
	}
	if x.neg {
		magnitude |= topBit
	}
	return math.Float64frombits(magnitude)
}

func (z *Float) setFloat64(f float64, prec uint16) {
	raw := math.Float64bits(f)
	neg, biased, fraction := raw&topBit != 0, int(raw>>52&2047), raw<<12>>1
	switch {
	case biased == 2047 && fraction != 0:
		*z = nan(prec)
	case biased == 2047:
		*z = inf(neg, prec)
	case biased == 0:
		z.setWord(neg, fraction, 1-float64Bias-64, prec)
	default:
		z.setWord(neg, fraction|topBit, biased-float64Bias-64, prec)
	}
}

// setWord sets z to ±word·2^exp, rounded.
func (z *Float) setWord(neg bool, word uint64, exp int, prec uint16) {
	if prec < 64 || word == 0 {
		z.normalize128(neg, exp+64, word, 0, 0, prec)
		return
	}
	s := bits.LeadingZeros64(word)
	z.head = [4]uint64{word << (s & 63)}
	z.finish(neg, exp+64-s, prec)
}

// setPair sets z to hi + lo, rounded.
func (z *Float) setPair(hi, lo float64, prec uint16) {
	if lo == 0 {
		z.setFloat64(hi, prec)
		return
	}
	var a, b Float
	a.setFloat64(hi, 64)
	b.setFloat64(lo, 64)
	switch {
	case !a.regular() || !b.regular():
		z.setFloat64(hi+lo, prec)
	case prec <= shortBits:
		z.add128(&a, &b, b.neg, prec)
	case prec <= headBits || max(a.scale-b.scale, b.scale-a.scale) < headBits-64:
		z.add256(&a, &b, b.neg, min(prec, headBits))
		z.prec = prec
	default:
		z.addWide(&a, &b, b.neg, prec, nil)
	}
}

// pair returns x to 106 bits as hi + lo.
func (x *Float) pair() (hi, lo float64) {
	hi = x.float64()
	var rest Float
	rest.setFloat64(hi, 64)
	if !rest.regular() {
		return hi, 0
	}
	if x.prec <= shortBits {
		rest.add128(x, &rest, !rest.neg, shortBits)
	} else {
		rest.add256(x, &rest, !rest.neg, shortBits)
	}
	return hi, rest.float64()
}

// integer returns n as a term.
func (w *workspace) integer(n *big.Int) term {
	return term{mag: w.product.Abs(n), neg: n.Sign() < 0}
}

// log2 returns log₂|x|.
func (x *Float) log2() float64 {
	if !x.regular() {
		return math.Log2(math.Abs(x.float64()))
	}
	return float64(x.exponent()-1) + math.Log2(float64(x.head[0]>>1)/(1<<62))
}
