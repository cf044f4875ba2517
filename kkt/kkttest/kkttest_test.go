package kkttest_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/kkt/kkttest"
	"github.com/xprec/xprec/sparse"
)

func TestEveryMethodInEveryType(t *testing.T) {
	for _, name := range newton.Methods() {
		t.Run(name, func(t *testing.T) {
			method := kkt.Method(name)
			kkttest.Run(t, method, f64.Float(0))
			kkttest.Run(t, method, double.Float{})
			kkttest.Run(t, method, bigfloat.Zero(24))
			kkttest.Run(t, method, bigfloat.Zero(192))
			kkttest.Run(t, method, decimal.Zero(25))
			kkttest.Run(t, method, bare.Float(0))
		})
	}
}

// flawed is a solver with the flaw that kkttest should report in those words.
type flawed struct {
	kkt.Solver[f64.Float]
	kkt.Multiplier[f64.Float]
	flaw string
}

func (s flawed) Factor(ctx context.Context, d, r []f64.Float) error {
	switch {
	case s.flaw == "cancelled context":
		ctx = context.WithoutCancel(ctx)
	case s.flaw == "changes d" && len(d) > 0:
		d[0] *= 1.0001
	}
	return s.Solver.Factor(ctx, d, r)
}

func (s flawed) Solve(x, y []f64.Float) {
	if s.Solver.Solve(x, y); s.flaw == "the residual is" {
		clear(y)
	}
}

func (s flawed) Multiply(y, x []f64.Float) {
	if s.Multiplier.Multiply(y, x); s.flaw == "a product is off" && len(y) > 0 {
		y[0] *= 1 + 1e-9
	}
}

type recorder struct {
	testing.TB
	report string
}

func (r *recorder) Errorf(format string, args ...any) { r.report += fmt.Sprintf(format, args...) }

func TestFlawsAreFound(t *testing.T) {
	for _, flaw := range []string{"cancelled context", "changes d", "the residual is", "a product is off"} {
		r := &recorder{TB: t}
		kkttest.Run(r, kkt.Custom[f64.Float](func(a *sparse.Matrix[f64.Float], like f64.Float) (kkt.Solver[f64.Float], error) {
			solver, err := kkt.Open(t.Context(), kkt.Dense, a, like, 1)
			return flawed{solver, solver.(kkt.Multiplier[f64.Float]), flaw}, err
		}), f64.Float(0))
		if !strings.Contains(r.report, flaw) {
			t.Errorf("the report %q lacks %q", r.report, flaw)
		}
	}
}
