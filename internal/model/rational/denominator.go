package rational

import (
	"math/big"

	"github.com/xprec/xprec/internal/model/num"
)

// common is a common denominator, rest·10^tens. The zero value is 1.
type common struct {
	tens int
	rest *big.Int // nil for 1
}

// include extends c to a multiple of the finite x's denominator.
func (c *common) include(x num.Number) {
	if _, exp, ok := x.Words(); ok {
		c.tens = max(c.tens, -exp)
		return
	}
	_, den, exp := x.Parts()
	c.merge(common{-exp, den})
}

// merge extends c to a multiple of d.
func (c *common) merge(d common) {
	c.tens = max(c.tens, d.tens)
	switch {
	case d.rest == nil:
	case c.rest == nil:
		c.rest = d.rest
	default:
		c.rest = lcm(c.rest, d.rest)
	}
}

// lcm returns the least common multiple of a and b: a itself if b divides it.
func lcm(a, b *big.Int) *big.Int {
	rest := new(big.Int).Rem(a, b)
	if rest.Sign() == 0 {
		return a
	}
	rest.Quo(b, rest.GCD(nil, nil, b, rest))
	return rest.Mul(rest, a)
}

// scaler turns numbers into integers by multiplying with their common denominator.
type scaler struct {
	powers map[int]*big.Int
	small  [20]*big.Int
	word   big.Int
}

func (s *scaler) powerOfTen(exp int) *big.Int {
	if exp < len(s.small) {
		if s.small[exp] == nil {
			s.small[exp] = raiseTen(exp)
		}
		return s.small[exp]
	}
	if s.powers == nil {
		s.powers = make(map[int]*big.Int)
	}
	if s.powers[exp] == nil {
		s.powers[exp] = raiseTen(exp)
	}
	return s.powers[exp]
}

func raiseTen(exp int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exp)), nil)
}

// scale sets z = x·c, where c includes x.
func (s *scaler) scale(z *big.Int, x num.Number, c common) {
	if coef, exp, ok := x.Words(); ok {
		s.multiply(z, s.word.SetInt64(coef), common{tens: -exp}, c)
		return
	}
	coef, den, exp := x.Parts()
	s.multiply(z, coef, common{-exp, den}, c)
}

// multiply sets z = n·c/d, where c includes d.
func (s *scaler) multiply(z, n *big.Int, d, c common) {
	z.Mul(n, s.powerOfTen(c.tens-d.tens))
	switch {
	case d.rest != nil:
		z.Mul(z, new(big.Int).Quo(c.rest, d.rest))
	case c.rest != nil:
		z.Mul(z, c.rest)
	}
}

// quotient returns c/d, where c includes d.
func (s *scaler) quotient(c, d common) *big.Int {
	if c.rest == nil {
		return s.powerOfTen(c.tens - d.tens)
	}
	z := new(big.Int)
	s.multiply(z, big.NewInt(1), d, c)
	return z
}
