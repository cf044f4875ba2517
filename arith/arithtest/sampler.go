package arithtest

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/xprec/xprec/arith"
)

// sampler makes test values, and judges results.
type sampler[T arith.Field[T]] struct {
	like   T
	random *rand.Rand
}

func (s *sampler[T]) integer(n int64) T { return s.like.FromRat(big.NewRat(n, 1)) }

// fraction returns a number of magnitude 2⁻¹⁶ to 2¹⁶ with more digits than T has.
func (s *sampler[T]) fraction() *big.Rat {
	digits := make([]byte, s.like.Precision()/8+4)
	for i := range digits {
		digits[i] = byte(s.random.Uint32())
	}
	digits[0] |= 0x80
	r := new(big.Rat).SetInt(new(big.Int).SetBytes(digits))
	r.Mul(r, powerOfTwo(s.random.IntN(31)-14-8*len(digits)))
	return r.Mul(r, big.NewRat(s.sign()*2, 3))
}

func (s *sampler[T]) number() T { return s.like.FromRat(s.fraction()) }

func (s *sampler[T]) sign() int64 { return 2*s.random.Int64N(2) - 1 }

// nudge returns a value that differs from x in about its last so many bits.
func (s *sampler[T]) nudge(x T, bits int) T {
	step := new(big.Rat).Mul(powerOfTwo(bits-s.like.Precision()), big.NewRat(s.sign()*(300+s.random.Int64N(600)), 999))
	return s.like.FromRat(step.Add(step.Mul(step, x.Rat()), x.Rat()))
}

func (s *sampler[T]) near(name string, got T, want *big.Rat) error {
	if got.Rat() == nil {
		return fmt.Errorf("%s is not finite", name)
	}
	if got.Precision() != s.like.Precision() {
		return fmt.Errorf("%s has %d bits, not %d", name, got.Precision(), s.like.Precision())
	}
	limit := new(big.Rat).Mul(want, powerOfTwo(4-s.like.Precision()))
	if miss := distance(got.Rat(), want); miss.Cmp(limit.Abs(limit)) > 0 {
		return fmt.Errorf("%s is off by %.3g, more than %.3g", name, new(big.Float).SetRat(miss), new(big.Float).SetRat(limit))
	}
	return nil
}

func exactly[T arith.Field[T]](name string, got T, want *big.Rat) error {
	if r := got.Rat(); r == nil || r.Cmp(want) != 0 {
		return fmt.Errorf("%s is %v, not %v", name, r, want)
	}
	return nil
}

func distance(a, b *big.Rat) *big.Rat {
	d := new(big.Rat).Sub(a, b)
	return d.Abs(d)
}

func powerOfTwo(exp int) *big.Rat {
	r, _ := new(big.Float).SetMantExp(big.NewFloat(1), exp).Rat(nil)
	return r
}
