package xprec_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

func solved[T arith.Field[T]](t *testing.T, model *lp.Model, like T, options xprec.Options) *lp.Solution[T] {
	t.Helper()
	solution, err := xprec.Solve(t.Context(), model, like, &options)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

// wantVerdict checks the status, and in exact arithmetic that the certificate
// is within the tolerance and no worse than the solution says.
func wantVerdict[T arith.Field[T]](t *testing.T, model *lp.Model, s *lp.Solution[T], status lp.Status) {
	t.Helper()
	if s.Status != status {
		t.Fatalf("status %s with errors %v, want %s", s.Status, s.Errors, status)
	}
	exact, err := lp.Check(model, s)
	if err != nil {
		t.Fatal(err)
	}
	for name, pair := range map[string][2]lp.Magnitude{
		"primal": {exact.Primal, s.Errors.Primal}, "dual": {exact.Dual, s.Errors.Dual},
		"gap": {exact.Gap, s.Errors.Gap}, "ray": {exact.Ray, s.Errors.Ray},
	} {
		if pair[0].Digits() < pair[1].Digits() || pair[1].Digits() < s.Tolerance.Digits() {
			t.Errorf("%s error %v, stated as %v, at tolerance %v", name, pair[0], pair[1], s.Tolerance)
		}
	}
}

// wantObjective checks that the objective has so many digits, and those that the solution estimates.
func wantObjective[T arith.Field[T]](t *testing.T, s *lp.Solution[T], optimum *big.Rat, digits float64) {
	t.Helper()
	distance := new(big.Rat).Sub(s.Objective.Rat(), optimum)
	if optimum.Sign() != 0 {
		distance.Quo(distance, optimum)
	}
	mantissa := new(big.Float).SetRat(distance.Abs(distance))
	exponent := mantissa.MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	if right := -math.Log10(fraction) - float64(exponent)*math.Log10(2); right < digits || right < s.ObjectiveError.Digits()-0.5 {
		t.Errorf("objective %v has %.1f right digits, want %g; its error is given as %v", s.Objective, right, digits, s.ObjectiveError)
	}
}

// wantProof checks that s is proved, and that an optimum is within bounds that agree to the tolerance.
func wantProof[T arith.Field[T]](t *testing.T, s *lp.Solution[T], optimum *big.Rat) {
	t.Helper()
	if !s.Proved || (s.ObjectiveBounds != nil) != (optimum != nil) {
		t.Fatalf("%s, proved: %t, with the bounds %v", s.Status, s.Proved, s.ObjectiveBounds)
	}
	if optimum == nil {
		return
	}
	lower, upper := s.ObjectiveBounds.Lower.Rat(), s.ObjectiveBounds.Upper.Rat()
	digits := s.Tolerance.Digits()
	width, allowed := rational.FromRat(upper).Sub(rational.FromRat(lower)), rational.FromRat(optimum).Digits()+digits
	if lower.Cmp(optimum) > 0 || upper.Cmp(optimum) < 0 || width.Digits() < allowed || optimum.Sign() == 0 && s.Objective.Rat().Sign() != 0 {
		t.Errorf("objective %v with the bounds %v, for the optimum %v", s.Objective, s.ObjectiveBounds, optimum)
	}
	if s.Exact == nil {
		wantObjective(t, s, optimum, digits)
	} else if s.Exact.Objective.Cmp(optimum) != 0 {
		t.Errorf("the exact objective is %v, want %v", s.Exact.Objective, optimum)
	}
}

func testPlanted[T arith.Field[T]](name string, like T, options xprec.Options, seeds uint64) (string, func(*testing.T)) {
	return name, func(t *testing.T) {
		t.Parallel()
		for _, kind := range lptest.Kinds() {
			for seed := range seeds {
				for _, options.NoPresolve = range []bool{false, true} {
					t.Run(fmt.Sprintf("%s/seed=%d/presolve=%t", kind, seed, !options.NoPresolve), func(t *testing.T) {
						p := lptest.New(kind, seed, 3+int(seed*7%23), 3+int(seed*11%31))
						s := solved(t, p.Model(), like, options)
						wantVerdict(t, p.Model(), s, p.Status)
						var optimum *big.Rat
						if p.Status == lp.Optimal {
							optimum = p.Optimum.Rat()
							wantObjective(t, s, optimum, s.Tolerance.Digits()-2)
						}
						// The simplex method tells a ray from rounding errors by a proof.
						if !options.Pure && options.Prove != xprec.ProveOff || options.Algorithm == xprec.Simplex && s.Proved && optimum == nil {
							wantProof(t, s, optimum)
						} else if s.Proved {
							t.Error("a proof that was not asked for")
						}
					})
				}
			}
		}
	}
}

func TestPlantedAnswers(t *testing.T) {
	t.Run(testPlanted("default", bigfloat.Float{}, xprec.Options{}, 60))
	t.Run(testPlanted("40 digits", bigfloat.Float{}, xprec.Options{Digits: 40}, 15))
	t.Run(testPlanted("400 digits", bigfloat.Float{}, xprec.Options{Digits: 400}, 2))
	t.Run(testPlanted("unproved", bigfloat.Float{}, xprec.Options{Prove: xprec.ProveOff}, 15))
	t.Run(testPlanted("mpc", bigfloat.Float{}, xprec.Options{Algorithm: xprec.MPC}, 15))
	t.Run(testPlanted("simplex", bigfloat.Float{}, xprec.Options{Algorithm: xprec.Simplex}, 15))
	t.Run(testPlanted("simplex, unproved", f64.Float(0), xprec.Options{Algorithm: xprec.Simplex, Prove: xprec.ProveOff}, 15))
	t.Run(testPlanted("simplex, pure double", double.Float{}, xprec.Options{Algorithm: xprec.Simplex, Pure: true}, 5))
	t.Run(testPlanted("simplex at 160", bigfloat.Zero(160), xprec.Options{Algorithm: xprec.Simplex}, 5))
	t.Run(testPlanted("augmented", bigfloat.Float{}, xprec.Options{KKT: kkt.Augmented}, 15))
	t.Run(testPlanted("capped at 128", bigfloat.Zero(128), xprec.Options{}, 10))
	t.Run(testPlanted("pure double", double.Float{}, xprec.Options{Pure: true}, 15))
	t.Run(testPlanted("pure 160", bigfloat.Zero(160), xprec.Options{Pure: true}, 4))
	t.Run(testPlanted("pure decimal", decimal.Zero(34), xprec.Options{Pure: true}, 2))
	t.Run(testPlanted("float64", f64.Float(0), xprec.Options{Digits: 6}, 15))
	t.Run(testPlanted("own type", bare.Float(0), xprec.Options{Digits: 6}, 2))
}

func TestUnitsDoNotMatter(t *testing.T) {
	var plain, rescaled int
	for seed := range uint64(10) {
		p := lptest.New(lptest.Plain, seed, 60, 90)
		options := xprec.Options{Digits: 20, NoPresolve: true}
		plain += solved(t, p.Model(), bigfloat.Float{}, options).Iterations
		p.Named = lptest.Rescale(p.Named, seed, 8)
		s := solved(t, p.Model(), bigfloat.Float{}, options)
		wantVerdict(t, p.Model(), s, lp.Optimal)
		wantObjective(t, s, p.Optimum.Rat(), 20)
		rescaled += s.Iterations
	}
	if 4*rescaled > 5*plain {
		t.Errorf("%d iterations in other units, and %d as written", rescaled, plain)
	}
}
