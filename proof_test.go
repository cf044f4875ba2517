package xprec_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// truthOf returns a model's status and optimum, from fractions that lp.Check finds no error in.
func truthOf(t *testing.T, model *lp.Model) (lp.Status, *big.Rat) {
	t.Helper()
	s := solved(t, model, bigfloat.Float{}, xprec.Options{Exact: true, NoPresolve: true})
	if measured, err := lp.Check(model, s); err != nil || s.Exact == nil || measured != (lp.Errors{}) {
		t.Fatalf("no exact answer: %s with errors %v: %v", s.Status, measured, err)
	}
	return s.Status, s.Exact.Objective
}

func eachTricky(t *testing.T, seeds uint64, test func(*testing.T, *lp.Model)) {
	for _, trick := range lptest.Tricks() {
		for seed := range seeds {
			t.Run(fmt.Sprint(trick, "/", seed), func(t *testing.T) { test(t, (*lp.Model)(problem.NewStore(lptest.Tricky(trick, seed)))) })
		}
	}
}

func testTricky[T arith.Field[T]](name string, like T, options xprec.Options, seeds uint64) (string, func(*testing.T)) {
	return name, func(t *testing.T) {
		t.Parallel()
		eachTricky(t, seeds, func(t *testing.T, model *lp.Model) {
			status, optimum := truthOf(t, model)
			s := solved(t, model, like, options)
			wantVerdict(t, model, s, status)
			wantProof(t, s, optimum)
		})
	}
}

func TestVerdictsAreTheExactOnes(t *testing.T) {
	t.Run(testTricky("default", bigfloat.Float{}, xprec.Options{}, 40))
	t.Run(testTricky("no presolve", bigfloat.Float{}, xprec.Options{NoPresolve: true}, 25))
	t.Run(testTricky("30 digits", bigfloat.Float{}, xprec.Options{Digits: 30}, 10))
	t.Run(testTricky("vertex", bigfloat.Float{}, xprec.Options{Vertex: true}, 10))
	t.Run(testTricky("simplex", bigfloat.Float{}, xprec.Options{Algorithm: xprec.Simplex}, 15))
	t.Run(testTricky("from a basis", bigfloat.Float{}, xprec.Options{WarmStart: &lp.WarmStart{RowBasis: map[string]lp.BasisStatus{}}}, 15))
	t.Run(testTricky("capped at 128", bigfloat.Zero(128), xprec.Options{}, 10))
	t.Run(testTricky("float64", f64.Float(0), xprec.Options{}, 15))
	t.Run(testTricky("pure double", double.Float{}, xprec.Options{Pure: true, Prove: xprec.ProveOn}, 10))
	t.Run(testTricky("decimal", decimal.Zero(34), xprec.Options{}, 3))
}

func TestStoppedSolveClaimsOnlyWhatItProves(t *testing.T) {
	bounded := 0
	check := func(t *testing.T, model *lp.Model) {
		_, optimum := truthOf(t, model)
		for limit := 1; limit <= 4; limit++ {
			s := solved(t, model, bigfloat.Float{}, xprec.Options{MaxIterations: limit, NoPresolve: true})
			if s.Status != lp.IterationLimit || optimum == nil {
				continue
			}
			b := s.ObjectiveBounds
			if s.Proved || b == nil && s.ObjectiveError.Digits() > 0 {
				t.Errorf("after %d iterations: proved %t, with an error of %v", limit, s.Proved, s.ObjectiveError)
			}
			if b == nil {
				continue
			}
			bounded++
			if lower, upper := b.Lower.Rat(), b.Upper.Rat(); lower != nil && lower.Cmp(optimum) > 0 || upper != nil && upper.Cmp(optimum) < 0 {
				t.Errorf("after %d iterations: bounds %v, for the optimum %v", limit, b, optimum)
			}
		}
	}
	eachTricky(t, 10, check)
	if bounded == 0 {
		t.Error("no iterate gave a bound")
	}
}

// failing is a back end whose factorizations fail from some call on.
type failing[T any] struct {
	kkt.Solver[T]
	left *int
}

var errBackEnd = errors.New("the back end failed")

func (f failing[T]) Factor(ctx context.Context, d, r []T) error {
	if *f.left--; *f.left < 0 {
		return errBackEnd
	}
	return f.Solver.Factor(ctx, d, r)
}

// An infeasible model factors its ray's equations too, so that every kind of call fails once.
func testBackEndError[T arith.Field[T]](t *testing.T, like T) {
	model := lptest.New(lptest.Infeasible, 1, 8, 10).Model()
	for allowed := 0; ; allowed++ {
		left := allowed
		open := kkt.Custom[T](func(a *sparse.Matrix[T], like T) (kkt.Solver[T], error) {
			solver, err := kkt.Open(t.Context(), nil, a, like, 1)
			return failing[T]{solver, &left}, err
		})
		s, err := xprec.Solve(t.Context(), model, like, &xprec.Options{KKT: open, Pure: true, NoPresolve: true})
		switch {
		case left >= 0 && (err != nil || s.Status != lp.Infeasible || allowed < 3):
			t.Fatalf("with %d factorizations and none refused: %v", allowed, err)
		case left >= 0:
			return
		case !errors.Is(err, errBackEnd):
			t.Fatalf("the error of factorization %d became %v", allowed+1, err)
		}
	}
}

func TestBackEndErrorIsNeverDropped(t *testing.T) {
	testBackEndError(t, double.Float{})
	testBackEndError(t, decimal.Zero(34)) // which runs in a box
}

// These need hundreds of bits, or lie beyond float64's range, and each has a way of its own to the proof.
func TestDeepProblemsAreProvedWithoutIteratingInBigFloats(t *testing.T) {
	for name, named := range map[string]*problem.Named{"dense": lptest.Minimax(16, 60, 400), "sparse": lptest.Compounding(120)} {
		t.Run(name, func(t *testing.T) {
			model := (*lp.Model)(problem.NewStore(named))
			_, optimum := truthOf(t, model)
			s := solved(t, model, bigfloat.Float{}, xprec.Options{})
			wantVerdict(t, model, s, lp.Optimal)
			wantProof(t, s, optimum)
			for _, rung := range s.Rungs {
				if rung.Iterations > 0 && rung.Arithmetic != "float64" && rung.Arithmetic != "double" {
					t.Errorf("%d iterations in %s bits", rung.Iterations, rung.Arithmetic)
				}
			}
		})
	}
}
