package arithtest_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith/arithtest"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
)

func TestEveryType(t *testing.T) {
	arithtest.Run(t, f64.Float(0))
	arithtest.Run(t, double.Float{})
	arithtest.Run(t, single(0))
	for _, bits := range []int{24, 128, 1000} {
		arithtest.Run(t, bigfloat.Zero(bits))
	}
	for _, digits := range []int{8, 34} {
		arithtest.Run(t, decimal.Zero(digits))
	}
}

// flawed is a single with the flaw that F names.
type flawed[F any] struct{ single }

type (
	roughProduct struct{}
	truncation   struct{}
	panicky      struct{}
	saturation   struct{}
)

func has[Flaw, F any](flawed[F]) bool {
	_, is := any(new(F)).(*Flaw)
	return is
}

func (x flawed[F]) Add(y flawed[F]) flawed[F] { return flawed[F]{x.single + y.single} }
func (x flawed[F]) Sub(y flawed[F]) flawed[F] { return flawed[F]{x.single - y.single} }
func (x flawed[F]) Neg() flawed[F]            { return flawed[F]{-x.single} }
func (x flawed[F]) Cmp(y flawed[F]) int       { return x.single.Cmp(y.single) }

func (x flawed[F]) Mul(y flawed[F]) flawed[F] {
	if has[roughProduct](x) {
		x.single *= 1.00001
	}
	return flawed[F]{x.single * y.single}
}

func (x flawed[F]) Quo(y flawed[F]) flawed[F] {
	if has[saturation](x) && y.single == 0 {
		return flawed[F]{1e38}
	}
	return flawed[F]{x.single / y.single}
}

func (x flawed[F]) Sqrt() flawed[F] {
	if has[panicky](x) && x.single < 0 {
		panic("negative")
	}
	return flawed[F]{x.single.Sqrt()}
}

func (x flawed[F]) FromRat(r *big.Rat) flawed[F] {
	if has[truncation](x) {
		r, _ = new(big.Float).SetPrec(24).SetMode(big.ToZero).SetRat(r).Rat(nil)
	}
	return flawed[F]{x.single.FromRat(r)}
}

type recorder struct {
	testing.TB
	report string
}

func (r *recorder) Errorf(format string, args ...any) { r.report += fmt.Sprintf(format, args...) }

func findsFlaw[F any](t *testing.T, want string) {
	r := &recorder{TB: t}
	if arithtest.Run(r, flawed[F]{}); !strings.Contains(r.report, want) {
		t.Errorf("%T: the report %q lacks %q", *new(F), r.report, want)
	}
}

func TestFlawsAreFound(t *testing.T) {
	findsFlaw[roughProduct](t, "Mul is off")
	findsFlaw[truncation](t, "is nearer")
	findsFlaw[panicky](t, "panic: negative")
	findsFlaw[saturation](t, "is finite for")
}
