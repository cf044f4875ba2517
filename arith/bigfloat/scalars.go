package bigfloat

import (
	"math/big"

	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
)

func init() {
	vec.Register(func(like Float) vec.Ops[Float] { return loopsFor(like.prec) })
}

// loops is [vec.Ops] with what a factorization needs besides.
type loops interface {
	vec.Ops[Float]
	// combine is Combine, or its opposite. weight may lie in dst.
	combine(dst, weight []Float, from, to, index []int32, value []Float, subtract bool)
	// subDotsBackward subtracts what Dots would set, from the last run to the first. dst may lie in x.
	subDotsBackward(dst []Float, from, to, index []int32, value, x []Float)
	// subTimes subtracts Σₗ a[i+l·stride]·x[l] from y[rows[i]], for each i. x is not empty.
	subTimes(y []Float, rows []int32, a []Float, stride int, x []Float)
}

// kernels implements loops in plain Go. Conversions round to prec; arithmetic has the
// larger precision of its operands, as with the scalar methods.
type kernels struct{ prec uint16 }

func (k kernels) like() Float { return Float{prec: k.prec} }

func (k kernels) target() uint16 {
	like := k.like()
	return like.target()
}

func (k kernels) Precision() int { return int(k.target()) }
func (kernels) MaxExponent() int { return maxExponent - 1 }

func (k kernels) FromFloat64(f float64) (z Float) {
	z.setFloat64(f, k.target())
	return z
}

func (k kernels) FromPair(hi, lo float64) (z Float) {
	z.setPair(hi, lo, k.target())
	return z
}

// maxWordFives is the largest n for which 5ⁿ fits a word.
const maxWordFives = 27

// FromDecimal rounds once.
func (k kernels) FromDecimal(coef int64, exp int) (z Float) {
	prec, places := k.target(), max(exp, -exp)
	magnitude := uint64(max(coef, -coef))
	if exp == 0 || coef == 0 {
		z.setWord(coef < 0, magnitude, 0, prec)
		return z
	}
	var x, power Float
	x.setWord(coef < 0, magnitude, 0, 64)
	if places > maxWordFives || prec < 64 {
		w := newWorkspace(0)
		defer w.release()
		t := w.term(&x, 0)
		if exp < 0 {
			w.quo(&z, t, term{mag: numtext.Pow10(places)}, prec)
		} else {
			w.round(&z, term{w.product.Mul(t.mag, numtext.Pow10(places)), t.exp, t.neg}, false, prec)
		}
		return z
	}
	fives := uint64(1)
	for range places {
		fives *= 5
	}
	power.setWord(false, fives, places, prec)
	if exp < 0 {
		z.quo(&x, &power, nil)
	} else {
		z.mul(&x, &power, nil)
	}
	return z
}

func (k kernels) FromInt(n *big.Int) (z Float) {
	w := newWorkspace(0)
	defer w.release()
	w.round(&z, w.integer(n), false, k.target())
	return z
}

func (k kernels) FromBig(f *big.Float) Float { return k.like().FromBig(f) }

func (kernels) Float64(x Float) float64       { return x.float64() }
func (kernels) Pair(x Float) (hi, lo float64) { return x.pair() }
func (kernels) Finite(x Float) bool           { return x.IsFinite() }
func (kernels) Sign(x Float) int              { return x.Sign() }
func (kernels) Log2(x Float) float64          { return x.log2() }

func (kernels) Big(x Float) *big.Float {
	if !x.IsFinite() {
		return nil
	}
	return x.Big()
}

func (kernels) Ldexp(x Float, exp int) Float {
	x.ldexp(exp)
	return x
}
