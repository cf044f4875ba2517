package num

import (
	"cmp"
	"math"
	"math/bits"
)

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// Add returns x + y. The sum of opposite infinities is x.
func (x Number) Add(y Number) Number {
	switch {
	case y.IsZero() || x.IsInf():
		return x
	case x.IsZero() || y.IsInf():
		return y
	}
	if x.exp < y.exp {
		x, y = y, x
	}
	if sum, ok := addCompact(x, y); ok {
		return sum
	}
	return addWide(x, y)
}

// addCompact returns x + y, for x.exp ≥ y.exp, unless that overflows a word.
func addCompact(x, y Number) (Number, bool) {
	shift := int(x.exp - y.exp)
	if x.wide != nil || y.wide != nil || shift >= len(powersOfTen) {
		return Number{}, false
	}
	a, ok := scale(x.coef, powersOfTen[shift])
	b, den, common := y.coef, x.den(), x.den()
	if ok && x.den1 != y.den1 {
		common = gcd(x.den(), y.den())
		den = x.den() / common * y.den()
		if a, ok = scale(a, y.den()/common); ok {
			b, ok = scale(b, x.den()/common)
		}
	}
	sum := a + b
	if !ok || (a^sum)&(b^sum) < 0 || sum == math.MinInt64 {
		return Number{}, false
	}
	sum, rest := cancel(sum, common)
	if rest != common {
		den = den / common * rest
	}
	return compact(sum, den, int(y.exp)), den <= math.MaxUint32
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x·y. The product of 0 and an infinity is 0.
func (x Number) Mul(y Number) Number {
	switch {
	case x.IsZero() || y.IsZero():
		return Number{}
	case x.IsInf() || y.IsInf():
		return Inf(x.Sign() * y.Sign())
	case x.wide != nil || y.wide != nil:
		return mulWide(x, y)
	}
	a, yDen := cancel(x.coef, y.den())
	b, xDen := cancel(y.coef, x.den())
	coef, ok := scale(a, magnitude(b))
	if !ok || xDen*yDen > math.MaxUint32 {
		return mulWide(x, y)
	}
	return compact(coef*int64(y.Sign()), xDen*yDen, int(x.exp+y.exp))
}

// Quo returns x·(1/y), where 1/0 is +∞ and 1/∞ is 0.
func (x Number) Quo(y Number) Number {
	switch {
	case x.IsZero() || y.IsInf():
		return Number{}
	case y.IsZero():
		return Inf(x.Sign())
	case x.IsInf():
		return Inf(x.Sign() * y.Sign())
	}
	if quotient, ok := quoCompact(x, y); ok {
		return quotient
	}
	return quoWide(x, y)
}

// quoCompact returns x/y unless that overflows a word.
func quoCompact(x, y Number) (Number, bool) {
	if x.wide != nil || y.wide != nil {
		return Number{}, false
	}
	coef, divisor := cancel(x.coef*int64(y.Sign()), magnitude(y.coef))
	factor, den := cancel(int64(y.den()), x.den())
	coef, ok := scale(coef, uint64(factor))
	exp := int(x.exp - y.exp)
	for ; ok && divisor%2 == 0; divisor, exp = divisor/2, exp-1 {
		coef, ok = scale(coef, 5)
	}
	for ; ok && divisor%5 == 0; divisor, exp = divisor/5, exp-1 {
		coef, ok = scale(coef, 2)
	}
	if !ok || divisor > math.MaxUint32 || divisor*den > math.MaxUint32 {
		return Number{}, false
	}
	return compact(coef, divisor*den, exp), true
}

// Cmp returns -1, 0 or +1 as x is below, equal to or above y.
func (x Number) Cmp(y Number) int {
	if x.exp == y.exp && x.den1 == y.den1 && x.wide == y.wide {
		return cmp.Compare(x.coef, y.coef)
	}
	sign := x.Sign()
	switch {
	case sign != y.Sign():
		return cmp.Compare(sign, y.Sign())
	case x.IsInf():
		return sign
	case y.IsInf():
		return -sign
	}
	if a, b := x.Approx(), y.Approx(); isNormal(a) && isNormal(b) {
		if math.Abs(a-b) > 4*ApproxError*math.Abs(a) {
			return cmp.Compare(a, b)
		}
	} else if a, b := x.Log2(), y.Log2(); math.Abs(a-b) > 1 {
		return sign * cmp.Compare(a, b)
	}
	return x.Sub(y).Sign()
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// scale returns n·factor and whether it fits.
func scale(n int64, factor uint64) (int64, bool) {
	hi, lo := bits.Mul64(magnitude(n), factor)
	return n * int64(factor), hi == 0 && lo <= math.MaxInt64
}

// cancel returns the fraction n/den in its lowest terms.
func cancel(n int64, den uint64) (int64, uint64) {
	if den == 1 {
		return n, den
	}
	common := gcd(magnitude(n), den)
	return n / int64(common), den / common
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
