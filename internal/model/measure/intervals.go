package measure

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
)

// Intervals holds the sides of all rows or the bounds of all columns, as
// numerators over one denominator. An absent side is nil.
type Intervals struct {
	Lower, Upper []*big.Int
	Denominator  *big.Int
}

func newIntervals(lower, upper []num.Number) Intervals {
	sides := slices.Concat(lower, upper)
	v := rational.FromNumbers(sides)
	for k, side := range sides {
		if side.IsInf() {
			v.Numerators[k] = nil
		}
	}
	return Intervals{v.Numerators[:len(lower)], v.Numerators[len(lower):], v.Denominator}
}

// outside returns the distance of each entry of v from its interval.
func (s Intervals) outside(v rational.Vector) []rational.Fraction {
	distances := make([]rational.Fraction, len(s.Lower))
	denominator := new(big.Int).Mul(v.Denominator, s.Denominator)
	var value, side big.Int
	for i, n := range v.Numerators {
		value.Mul(n, s.Denominator)
		if s.Lower[i] != nil && side.Mul(s.Lower[i], v.Denominator).Cmp(&value) > 0 {
			distances[i] = rational.Over(new(big.Int).Sub(&side, &value), denominator)
		} else if s.Upper[i] != nil && side.Mul(s.Upper[i], v.Denominator).Cmp(&value) < 0 {
			distances[i] = rational.Over(new(big.Int).Sub(&value, &side), denominator)
		}
	}
	return distances
}

// outsideCone returns the size of each entry of d that points towards a side.
func (s Intervals) outsideCone(d rational.Vector) []rational.Fraction {
	sizes := make([]rational.Fraction, len(s.Lower))
	for i, n := range d.Numerators {
		if n.Sign() < 0 && s.Lower[i] != nil || n.Sign() > 0 && s.Upper[i] != nil {
			sizes[i] = d.At(i).Abs()
		}
	}
	return sizes
}

// support returns the least value of v·x over the intervals, or the greatest.
// It leaves out the entries that would make that infinite, and returns their sizes.
func (s Intervals) support(v rational.Vector, greatest bool) (rational.Fraction, []rational.Fraction) {
	wrong := make([]rational.Fraction, len(s.Lower))
	sum, term := new(big.Int), new(big.Int)
	for i, n := range v.Numerators {
		if n.Sign() == 0 {
			continue
		}
		side := s.Upper[i]
		if n.Sign() > 0 != greatest {
			side = s.Lower[i]
		}
		if side == nil {
			wrong[i] = v.At(i).Abs()
		} else {
			sum.Add(sum, term.Mul(n, side))
		}
	}
	return rational.Over(sum, term.Mul(v.Denominator, s.Denominator)), wrong
}
