package exact

import (
	"math/big"
	"math/bits"

	"github.com/xprec/xprec/internal/basis/lu"
)

// wide is a signed 128-bit integer.
type wide struct{ hi, lo uint64 }

func (w wide) isZero() bool { return w.hi|w.lo == 0 }

// plus returns w + a·b.
func (w wide) plus(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(w.lo, lo, 0)
	return wide{w.hi + hi + carry - uint64(a>>63&b+b>>63&a), lo}
}

// times returns w·v modulo 2¹²⁸.
func (w wide) times(v wide) wide {
	hi, lo := bits.Mul64(w.lo, v.lo)
	return wide{hi + w.hi*v.lo + w.lo*v.hi, lo}
}

func (w wide) big() *big.Int {
	z := big.NewInt(int64(w.hi))
	return z.Lsh(z, 64).Add(z, new(big.Int).SetUint64(w.lo))
}

// prime is arithmetic modulo p, and the [lu.Kernels] for it. Matrix entries are
// in Montgomery's form, x·2⁶⁴; a solve then takes plain residues to plain residues.
type prime struct {
	p       uint64
	inverse wide      // of p, modulo 2¹²⁸
	radix   [3]uint64 // 2⁶⁴, 2¹²⁸ and 2¹⁹², modulo p
	asBig   *big.Int
}

// primeBelow returns the largest prime below the even or odd limit, which is at most 2⁶².
func primeBelow(limit uint64) *prime {
	f := &prime{p: (limit - 2) | 1, asBig: new(big.Int)}
	for !f.asBig.SetUint64(f.p).ProbablyPrime(0) { // certain below 2⁶⁴
		f.p -= 2
	}
	inverse := new(big.Int).ModInverse(f.asBig, new(big.Int).Lsh(big.NewInt(1), 128))
	f.inverse.hi = new(big.Int).Rsh(inverse, 64).Uint64()
	f.inverse.lo = inverse.And(inverse, new(big.Int).SetUint64(1<<64-1)).Uint64()
	power := uint64(1)
	for k := range f.radix {
		_, power = bits.Div64(power, 0, f.p)
		f.radix[k] = power
	}
	return f
}

// next returns the prime to try after f. Only so many divide a determinant, and
// an input that had all those of f's length for factors would not fit a memory.
func (f *prime) next() *prime { return primeBelow(f.p) }

// mul returns a·b/2⁶⁴ modulo p, for b < p.
func (f *prime) mul(a, b uint64) uint64 { return montgomery(a, b, f.p, f.inverse.lo) }

func montgomery(a, b, p, inverse uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	excess, _ := bits.Mul64(lo*inverse, p)
	return subtract(hi, excess, p)
}

func subtract(a, b, p uint64) uint64 {
	a -= b
	return a + p&uint64(int64(a)>>63)
}

// residue returns w modulo p.
func (f *prime) residue(w wide) uint64 {
	sum := subtract(f.mul(w.hi, f.radix[1]), f.p-f.mul(w.lo, f.radix[0]), f.p)
	return subtract(sum, f.radix[1]&uint64(int64(w.hi)>>63), f.p)
}

// balanced returns the integer of least size with the given residue.
func (f *prime) balanced(residue uint64) int64 {
	return int64(residue - f.p&uint64(int64(f.p/2-residue)>>63))
}

// entry returns a balanced digit as a matrix entry.
func (f *prime) entry(digit int64) uint64 {
	return f.mul(subtract(uint64(digit), 0, f.p), f.radix[1])
}

// appendDigits appends n's balanced digits in base p, the lowest first.
func (f *prime) appendDigits(digits []int64, n *big.Int) []int64 {
	if n.BitLen() < bits.Len64(f.p)-1 {
		if n.Sign() == 0 {
			return digits
		}
		return append(digits, n.Int64())
	}
	rest, digit := new(big.Int).Set(n), new(big.Int)
	for rest.Sign() != 0 {
		rest.DivMod(rest, f.asBig, digit)
		d := f.balanced(digit.Uint64())
		if digits = append(digits, d); d < 0 {
			rest.Add(rest, digit.SetInt64(1))
		}
	}
	return digits
}

func (f *prime) Unit(sign int) uint64 { return f.entry(int64(sign)) }

func (f *prime) Exponent(x uint64) int32 {
	if x == 0 {
		return lu.ZeroExponent
	}
	return 0
}

// Invert raises x to the power p − 2.
func (f *prime) Invert(x uint64) uint64 {
	result := f.radix[0]
	if x == result || x == f.p-result {
		return x
	}
	for exponent := f.p - 2; exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result = f.mul(result, x)
		}
		x = f.mul(x, x)
	}
	return result
}

func (f *prime) Scale(x []uint64, a uint64) {
	for i := range x {
		x[i] = f.mul(x[i], a)
	}
}

func (f *prime) Subtract(x []uint64, a uint64, index []int32, value []uint64) {
	p, inverse, value := f.p, f.inverse.lo, value[:len(index)]
	for k, i := range index {
		x[i] = subtract(x[i], montgomery(a, value[k], p, inverse), p)
	}
}

func (f *prime) Lanes() int { return 1 }

func (f *prime) SubtractDense(x []uint64, a uint64, y []uint64) {
	p, inverse, y := f.p, f.inverse.lo, y[:len(x)]
	for i := range x {
		x[i] = subtract(x[i], montgomery(a, y[i], p, inverse), p)
	}
}

func (f *prime) Push(x *lu.Vector[uint64], k int32, a uint64, index []int32, value []uint64) {
	dense := x.Value
	if dense[k] == 0 {
		x.Drop(k)
		return
	}
	p, inverse, value := f.p, f.inverse.lo, value[:len(index)]
	product := montgomery(dense[k], a, p, inverse)
	dense[k] = product
	for q, i := range index {
		dense[i] = subtract(dense[i], montgomery(product, value[q], p, inverse), p)
		x.Mark(i)
	}
}
