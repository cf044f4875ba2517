package viprcheck

import (
	"math/big"
	"slices"
)

// vector holds nonzeros by ascending index. No number is changed once it is in one.
type vector []term

type term struct {
	index int
	value *big.Rat
}

var one = big.NewRat(1, 1)

func product(a, b *big.Rat) *big.Rat  { return new(big.Rat).Mul(a, b) }
func quotient(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

func (v vector) equal(w vector) bool {
	return slices.EqualFunc(v, w, func(a, b term) bool { return a.index == b.index && a.value.Cmp(b.value) == 0 })
}

func (v vector) dot(x []big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range v {
		sum.Add(sum, product(t.value, &x[t.index]))
	}
	return sum
}

// denominator returns the least positive integer that makes v whole. Sums of terms
// that were multiplied by it need no long greatest common divisors, and are far quicker.
func (v vector) denominator() *big.Rat {
	multiple := big.NewRat(1, 1)
	for _, t := range v {
		missing := new(big.Rat).SetFrac(multiple.Num(), t.value.Denom()).Denom()
		multiple.Mul(multiple, new(big.Rat).SetInt(missing))
	}
	return multiple
}

// sense is the sign that a constraint allows its left side less its right one, apart from 0.
type sense int

const (
	atMost  sense = -1
	equal   sense = 0
	atLeast sense = 1
)

type constraint struct {
	left        vector
	sense       sense
	side        *big.Rat
	assumptions []int // the indices of the constraints that it holds under
	lastUse     int   // the last index that may refer to it, or −1
}

// allows reports whether a left side of the given value satisfies c.
func (c *constraint) allows(value *big.Rat) bool {
	sign := sense(value.Cmp(c.side))
	return sign == equal || sign == c.sense
}

// dominates reports whether c is absurd, or is d with a side that is no weaker.
func (c *constraint) dominates(d *constraint) bool {
	if len(c.left) == 0 && !c.allows(new(big.Rat)) {
		return true
	}
	return c.left.equal(d.left) && (c.sense == equal || c.sense == d.sense) && d.allows(c.side)
}

// whole rounds x to an integer in the direction of a sign.
func whole(x *big.Rat, direction sense) *big.Rat {
	floor := new(big.Int).Div(x.Num(), x.Denom())
	if direction == atLeast && !x.IsInt() {
		floor.Add(floor, big.NewInt(1))
	}
	return new(big.Rat).SetInt(floor)
}
