package rational

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
)

// Vector holds fractions over one positive denominator. Vectors share their
// integers freely, so none is changed once the vector is built.
type Vector struct {
	Numerators  []*big.Int
	Denominator *big.Int
}

// Zeros returns n zeros that can each grow to the given length without allocating. For 0 they have no room.
func Zeros(n, bitLen int) []*big.Int {
	values, pointers, room := make([]big.Int, n), make([]*big.Int, n), slab{bitLen: bitLen, wanted: n}
	for i := range pointers {
		if pointers[i] = &values[i]; bitLen > 0 {
			room.lend(pointers[i])
		}
	}
	return pointers
}

// slab gives integers of about bitLen bits their storage from shared blocks. The first serves wanted integers, or a few.
type slab struct {
	bitLen, wanted int
	words          []big.Word
}

// lend gives z room, unless it has some.
func (s *slab) lend(z *big.Int) *big.Int {
	if cap(z.Bits()) > 0 {
		return z
	}
	room := s.bitLen/bits.UintSize + 2
	if len(s.words) < room {
		s.words, s.wanted = make([]big.Word, max(s.wanted, 16)*room), min(2*max(s.wanted, 16), 1024)
	}
	z.SetBits(s.words[:0:room])
	s.words = s.words[room:]
	return z
}

// FromNumbers returns x as a vector. Infinite entries become 0.
func FromNumbers(x []num.Number) Vector {
	var c common
	for _, v := range x {
		if !v.IsInf() {
			c.include(v)
		}
	}
	var s scaler
	var room slab
	result := Vector{Zeros(len(x), 0), s.quotient(c, common{})}
	for i, v := range x {
		if !v.IsInf() && !v.IsZero() {
			s.scale(room.lend(result.Numerators[i]), v, c)
		}
	}
	return result
}

// FromRats returns x as a vector. Nil entries are 0.
func FromRats(x []*big.Rat) Vector {
	denominator := big.NewInt(1)
	for _, r := range x {
		if r != nil && !r.IsInt() {
			denominator = lcm(denominator, r.Denom())
		}
	}
	result := Vector{Zeros(len(x), 1), denominator}
	var factor big.Int
	for i, r := range x {
		if r != nil && r.Sign() != 0 {
			result.Numerators[i].Mul(r.Num(), factor.Quo(denominator, r.Denom()))
		}
	}
	return result
}

// FromField returns the exact values of x, or false if one is not finite.
func FromField[T arith.Field[T]](x []T) (Vector, bool) {
	rats := make([]*big.Rat, len(x))
	for i, v := range x {
		if rats[i] = v.Rat(); rats[i] == nil {
			return Vector{}, false
		}
	}
	return FromRats(rats), true
}

// At returns entry i.
func (v Vector) At(i int) Fraction { return Over(v.Numerators[i], v.Denominator) }

// Dot returns v·w.
func (v Vector) Dot(w Vector) Fraction {
	sum, term := new(big.Int), new(big.Int)
	for i, n := range v.Numerators {
		if n.Sign() != 0 {
			sum.Add(sum, term.Mul(n, w.Numerators[i]))
		}
	}
	return Over(sum, product(v.Denominator, w.Denominator))
}

// Abs returns the entries' absolute values.
func (v Vector) Abs() Vector {
	values, pointers := make([]big.Int, len(v.Numerators)), make([]*big.Int, len(v.Numerators))
	for i, n := range v.Numerators {
		pointers[i] = values[i].SetBits(n.Bits())
	}
	return Vector{pointers, v.Denominator}
}

// Plus returns v + sign·w, for a sign of ±1.
func (v Vector) Plus(sign int, w Vector) Vector {
	denominator := lcm(w.Denominator, v.Denominator)
	vFactor, wFactor := new(big.Int).Quo(denominator, v.Denominator), new(big.Int).Quo(denominator, w.Denominator)
	if sign < 0 {
		wFactor.Neg(wFactor)
	}
	result := Vector{Zeros(len(v.Numerators), 0), denominator}
	var first, second, sum big.Int
	room := slab{bitLen: denominator.BitLen()}
	for i, z := range result.Numerators {
		if x, y := v.Numerators[i], w.Numerators[i]; (x.Sign() != 0 || y.Sign() != 0) && sum.Add(first.Mul(x, vFactor), second.Mul(y, wFactor)).Sign() != 0 {
			room.lend(z).Set(&sum)
		}
	}
	return result
}

// Round returns v's entries rounded, or nil for nil.
func Round[T any](ops vec.Ops[T], v *Vector) []T {
	if v == nil {
		return nil
	}
	long := uint(ops.Precision()) + 64 // so that what T can hold comes out exactly
	var reciprocal, numerator, quotient big.Float
	reciprocal.SetPrec(long).Quo(big.NewFloat(1), numerator.SetPrec(long).SetInt(v.Denominator))
	rounded := slices.Repeat([]T{ops.FromFloat64(0)}, len(v.Numerators))
	for i, n := range v.Numerators {
		if n.Sign() != 0 {
			quotient.SetPrec(long-8).Mul(numerator.SetInt(n), &reciprocal)
			rounded[i] = ops.FromBig(&quotient)
		}
	}
	return rounded
}

// Strings returns each entry in its lowest terms, as "p/q" or as an integer.
func (v Vector) Strings() []string {
	texts := make([]string, len(v.Numerators))
	// Few of the reduced denominators differ, and long ones are slow to print.
	denominators := make(map[string]string)
	var divisor, reduced big.Int
	for i, n := range v.Numerators {
		if n.Sign() == 0 || n.IsInt64() && v.Denominator.IsInt64() {
			texts[i] = shortString(n.Int64(), max(v.Denominator.Int64(), 1))
			continue
		}
		key := divisor.GCD(nil, nil, n, v.Denominator).Bytes()
		suffix, ok := denominators[string(key)]
		if !ok && divisor.Cmp(v.Denominator) != 0 {
			suffix = "/" + reduced.Quo(v.Denominator, &divisor).String()
			denominators[string(key)] = suffix
		}
		texts[i] = reduced.Quo(n, &divisor).String() + suffix
	}
	return texts
}

func shortString(numerator, denominator int64) string {
	divisor := denominator
	for rest := numerator % denominator; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	divisor = max(divisor, -divisor)
	if divisor == denominator {
		return strconv.FormatInt(numerator/divisor, 10)
	}
	return strconv.FormatInt(numerator/divisor, 10) + "/" + strconv.FormatInt(denominator/divisor, 10)
}
