// Package arithtest tests that a number type keeps the promises of [arith.Field].
package arithtest

import (
	"encoding"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/xprec/xprec/arith"
)

// Run checks the arithmetic at the precision of like against exact fractions,
// and reports to t what is wrong. The type may have any radix, and needs
// a range of 2^±(precision+40). Each operation may be off by 16·2^−precision,
// relative to its result.
//
// If T implements [encoding.TextMarshaler] and *T [encoding.TextUnmarshaler],
// values must also survive those.
func Run[T arith.Field[T]](t testing.TB, like T) {
	t.Helper()
	for _, property := range []struct {
		name  string
		check func(*sampler[T]) error
	}{
		{"constants", (*sampler[T]).constants},
		{"rounding", repeat((*sampler[T]).rounding)},
		{"arithmetic", repeat((*sampler[T]).arithmetic)},
		{"value semantics", repeat((*sampler[T]).valueSemantics)},
		{"text", repeat((*sampler[T]).text)},
		{"values that are not finite", (*sampler[T]).notFinite},
		{"concurrent use", (*sampler[T]).concurrent},
	} {
		s := &sampler[T]{like, rand.New(rand.NewPCG(1, 2))}
		if err := catch(func() error { return property.check(s) }); err != nil {
			t.Errorf("%T, %s: %v", like, property.name, err)
		}
	}
}

func repeat[T arith.Field[T]](check func(*sampler[T]) error) func(*sampler[T]) error {
	return func(s *sampler[T]) error {
		// Fractions cost about the square of their length.
		for range max(4, min(300, 40000/max(1, s.like.Precision()))) {
			if err := check(s); err != nil {
				return err
			}
		}
		return nil
	}
}

func catch(check func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return check()
}

func (s *sampler[T]) constants() error {
	if p := s.like.Precision(); p < 8 {
		return fmt.Errorf("the precision is %d bits", p)
	}
	var zero T
	x := s.number()
	errs := []error{
		exactly("the zero value", zero, new(big.Rat)),
		exactly("0 + x", zero.Add(x), x.Rat()),
		exactly("x − x", x.Sub(x), new(big.Rat)),
		exactly("0·x", zero.Mul(x), new(big.Rat)),
		exactly("0/x", zero.Quo(x), new(big.Rat)),
		exactly("√0", zero.Sqrt(), new(big.Rat)),
		exactly("1·x", s.integer(1).Mul(x), x.Rat()),
		exactly("3 − 5", s.integer(3).Sub(s.integer(5)), big.NewRat(-2, 1)),
	}
	if zero.Cmp(zero.Neg()) != 0 {
		errs = append(errs, errors.New("0 and −0 differ"))
	}
	if got := zero.Add(x).Precision(); got != s.like.Precision() {
		errs = append(errs, fmt.Errorf("0 + x has %d bits, x %d", got, s.like.Precision()))
	}
	return errors.Join(errs...)
}

func (s *sampler[T]) rounding() error {
	r := s.fraction()
	x := s.like.FromRat(r)
	if err := s.near("FromRat", x, r); err != nil {
		return err
	}
	if err := exactly("FromRat of a value's Rat", s.like.FromRat(x.Rat()), x.Rat()); err != nil {
		return err
	}
	// No neighbour may be nearer, up to a sliver for types with two roundings.
	miss := distance(x.Rat(), r)
	for _, other := range []T{s.nudge(x, 0), s.nudge(x, 1), s.nudge(x, 2)} {
		if d := distance(other.Rat(), r); d.Mul(d, big.NewRat(101, 100)).Cmp(miss) < 0 {
			return fmt.Errorf("FromRat(%v) is %v, but %v is nearer", r, x, other)
		}
	}
	return nil
}

func (s *sampler[T]) arithmetic() error {
	x, y := s.number(), s.number()
	if s.random.IntN(2) == 0 {
		y = s.nudge(x, s.random.IntN(s.like.Precision()))
	}
	a, b := x.Rat(), y.Rat()
	if got := x.Cmp(y); got != a.Cmp(b) || x.Cmp(x) != 0 {
		return fmt.Errorf("comparing %v with %v gives %d, or the first differs from itself", x, y, got)
	}
	square := x.Mul(x)
	root := new(big.Float).SetPrec(uint(s.like.Precision() + 32)).SetRat(square.Rat())
	exactRoot, _ := root.Sqrt(root).Rat(nil)
	err := errors.Join(
		exactly("Neg", x.Neg(), new(big.Rat).Neg(a)),
		s.near("Add", x.Add(y), new(big.Rat).Add(a, b)),
		s.near("Add of the negative", x.Add(y.Neg()), new(big.Rat).Sub(a, b)),
		s.near("Sub", x.Sub(y), new(big.Rat).Sub(a, b)),
		s.near("Mul", x.Mul(y), new(big.Rat).Mul(a, b)),
		s.near("Quo", x.Quo(y), new(big.Rat).Quo(a, b)),
		s.near("Sqrt of the square", square.Sqrt(), exactRoot))
	if err != nil {
		return fmt.Errorf("with %v and %v: %w", x, y, err)
	}
	return nil
}

func (s *sampler[T]) valueSemantics() error {
	r := s.fraction()
	original := new(big.Rat).Set(r)
	x, y := s.like.FromRat(r), s.number()
	if r.Cmp(original) != 0 {
		return errors.New("FromRat changes its argument")
	}
	a, b := new(big.Rat).Set(x.Rat()), new(big.Rat).Set(y.Rat())
	r.SetInt64(7)
	x.Rat().SetInt64(7)
	useAll(x, y)
	return errors.Join(exactly("a receiver after use", x, a), exactly("an argument after use", y, b))
}

// useAll returns a value that depends on every operation.
func useAll[T arith.Field[T]](x, y T) T {
	return x.Add(y).Mul(x.Sub(y)).Add(x.Quo(y)).Sub(x.Neg()).Add(x.Mul(x).Sqrt())
}

func (s *sampler[T]) text() error {
	x := s.number()
	back, err := arith.Parse(s.like, arith.Text(x, 0))
	if err != nil {
		return err
	}
	if err := exactly("Parse of Text", back, x.Rat()); err != nil {
		return err
	}
	if want, _ := x.Rat().Float64(); arith.Float64(x) != want {
		return fmt.Errorf("Float64(%v) = %v, want %v", x, arith.Float64(x), want)
	}
	back = s.integer(0)
	marshaler, canWrite := any(x).(encoding.TextMarshaler)
	unmarshaler, canRead := any(&back).(encoding.TextUnmarshaler)
	if !canWrite || !canRead {
		return nil
	}
	text, err := marshaler.MarshalText()
	if err == nil {
		err = unmarshaler.UnmarshalText(text)
	}
	return errors.Join(err, exactly("UnmarshalText of MarshalText", back, x.Rat()))
}

func (s *sampler[T]) notFinite() error {
	zero, one := s.integer(0), s.integer(1)
	for name, bad := range map[string]T{"1/0": one.Quo(zero), "−1/0": one.Neg().Quo(zero), "0/0": zero.Quo(zero), "√−1": one.Neg().Sqrt()} {
		bad.Cmp(one)
		one.Cmp(bad)
		for use, result := range map[string]T{
			"x": bad, "−x": bad.Neg(), "√x": bad.Sqrt(), "1 + x": one.Add(bad), "x − x": bad.Sub(bad),
			"0·x": zero.Mul(bad), "x·x": bad.Mul(bad), "x/1": bad.Quo(one), "x/x": bad.Quo(bad),
		} {
			if result.Rat() != nil {
				return fmt.Errorf("%s is finite for x = %s", use, name)
			}
		}
	}
	return nil
}

// concurrent finds shared scratch space: by chance, or surely under the race detector.
func (s *sampler[T]) concurrent() error {
	x, y := s.number(), s.number()
	want := useAll(x, y).Rat()
	var group sync.WaitGroup
	errs := make([]error, 4)
	for i := range errs {
		group.Go(func() {
			for round := 0; round < 50 && errs[i] == nil; round++ {
				errs[i] = catch(func() error { return exactly("a formula", useAll(x, y), want) })
			}
		})
	}
	group.Wait()
	return errors.Join(errs...)
}
