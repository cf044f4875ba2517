package elementary

import (
	"math"
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// The library panics or takes without end on extreme arguments, and its logarithm
// loses digits near 1. So it sees only arguments reduced to the neighbourhood of
// 0 or 1, with the precision that they need.

// library guards the library's cache of π.
var library sync.Mutex

func call(f func(*big.Float) *big.Float, x *big.Float, bits uint) *big.Float {
	library.Lock()
	defer library.Unlock()
	return f(newFloat(bits).Set(x))
}

func newFloat(bits uint) *big.Float { return new(big.Float).SetPrec(bits) }

// exponentBits is the length of the largest exponent of a result.
const exponentBits = 25

// log2Times returns n·ln 2, to within 2^−bits.
func log2Times(n int, bits uint) *big.Float {
	product := newFloat(bits + 64).SetInt64(int64(n))
	if n == 0 {
		return product
	}
	return product.Mul(product, call(bigfloat.Log, big.NewFloat(2), bits+64))
}

// exp uses eˣ = 2ⁿ·e^(x − n·ln 2).
func exp(x *big.Float, bits uint) (*big.Float, error) {
	switch order := x.MantExp(nil); {
	case order >= exponentBits:
		return nil, ErrRange
	case order < -int(bits)/2:
		return newFloat(bits).Add(x, big.NewFloat(1)), nil
	}
	rough, _ := x.Float64()
	n := int(math.Round(rough / math.Ln2))
	result := call(bigfloat.Exp, newFloat(bits).Sub(x, log2Times(n, bits)), bits)
	return result.SetMantExp(result, n), nil
}

// log uses ln(m·2ⁿ) = ln m + n·ln 2, with m between √½ and √2.
func log(x *big.Float, bits uint) *big.Float {
	m := new(big.Float)
	n := x.MantExp(m)
	if m.Cmp(big.NewFloat(math.Sqrt2/2)) < 0 {
		m.SetMantExp(m, 1)
		n--
	}
	result := newFloat(bits).Sub(m, big.NewFloat(1))
	if closeness := uint(max(0, -result.MantExp(nil))); closeness < bits {
		result.Set(call(bigfloat.Log, m, bits+closeness))
	}
	return result.Add(result, log2Times(n, bits))
}

func pow(x, y *big.Float, bits uint) (*big.Float, error) {
	switch {
	case y.Sign() == 0:
		return big.NewFloat(1), nil
	case x.Sign() == 0 && y.Sign() > 0:
		return x, nil
	case x.Sign() == 0, x.Sign() < 0 && !y.IsInt():
		return nil, ErrDomain
	}
	power := log(new(big.Float).Abs(x), bits+exponentBits)
	result, err := exp(power.Mul(power, y), bits)
	if odd := y.MantExp(nil) == int(y.MinPrec()); err == nil && x.Sign() < 0 && odd {
		result.Neg(result)
	}
	return result, err
}
