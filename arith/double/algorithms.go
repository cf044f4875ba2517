package double

import "math"

// These are the operations for finite operands and results. A product that
// feeds a sum is written float64(a*b), which forbids the compiler to fuse them.

// twoSum returns a + b exactly.
func twoSum(a, b float64) Float {
	sum := a + b
	bPart := sum - a
	return Float{sum, (a - (sum - bPart)) + (b - bPart)}
}

// fastTwoSum returns a + b exactly if a is a multiple of b's last place.
func fastTwoSum(a, b float64) Float {
	sum := a + b
	return Float{sum, b - (sum - a)}
}

// add sums the low parts without error too, as they are all that is left when
// the high parts cancel.
func add(x, y Float) Float {
	high, low := twoSum(x.hi, y.hi), twoSum(x.lo, y.lo)
	z := fastTwoSum(high.hi, high.lo+low.hi)
	return fastTwoSum(z.hi, z.lo+low.lo)
}

// product returns x·y as hi + lo, where lo may be a few units in hi's last place.
func product(x, y Float) (hi, lo float64) {
	hi = float64(x.hi * y.hi)
	return hi, math.FMA(x.lo, y.hi, math.FMA(x.hi, y.lo, math.FMA(x.hi, y.hi, -hi)))
}

func mul(x, y Float) Float { return fastTwoSum(product(x, y)) }

// addMul returns x + y·z to within 14u²·(|x| + |y·z|). The product's own error
// is of that order, so the care that add takes would be wasted.
func addMul(x, y, z Float) Float {
	hi, lo := product(y, z)
	sum := twoSum(x.hi, hi)
	return fastTwoSum(sum.hi, sum.lo+(x.lo+lo))
}

// quo corrects the quotient of the high parts by its remainder.
func quo(x, y Float) Float {
	q := x.hi / y.hi
	rest := math.FMA(-q, y.lo, math.FMA(-q, y.hi, x.hi)+x.lo)
	return fastTwoSum(q, rest/y.hi)
}

func less(x, y Float) bool { return x.hi < y.hi || x.hi == y.hi && x.lo < y.lo }
