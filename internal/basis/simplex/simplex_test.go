package simplex_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// solve runs s, and fails unless its verdict on p is proved to most of its digits.
func solve[T arith.Field[T]](t *testing.T, s *simplex.Solver[T], p *problem.Named, like T) lp.Status {
	t.Helper()
	result, err := s.Solve(work.Until(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	ops := vec.For(like)
	answer := &lp.Solution[T]{
		Status: [...]lp.Status{lp.Stalled, lp.Optimal, lp.Infeasible, lp.Unbounded}[result],
		Primal: make([]T, p.Columns), Dual: make([]T, p.Rows), PrimalRay: make([]T, p.Columns), DualRay: make([]T, p.Rows),
	}
	sense := ops.FromFloat64(1)
	if p.Maximize {
		sense = sense.Neg()
	}
	for j := range answer.Primal {
		answer.Primal[j] = s.Value(j)
	}
	for i := range answer.Dual {
		answer.Dual[i] = sense.Mul(s.ReducedCost(p.Columns + i))
	}
	answer.Objective = sense.Mul(s.Objective()).Add(num.To(ops, p.Offset))
	switch result {
	case simplex.Infeasible:
		s.DualRay(answer.DualRay)
	case simplex.Unbounded:
		s.PrimalRay(answer.PrimalRay)
	}
	e, err := lp.Check((*lp.Model)(problem.NewStore(p)), answer)
	digits := min(e.Primal.Digits(), e.Dual.Digits(), e.Gap.Digits(), e.Ray.Digits())
	if err != nil || digits < float64(like.Precision())/8 {
		t.Fatalf("%s with errors %v: %v", answer.Status, e, err)
	}
	return answer.Status
}

func testPlanted[T arith.Field[T]](t *testing.T, like T, seeds uint64) {
	for _, kind := range lptest.Kinds() {
		if kind == lptest.BadlyScaled && like.Precision() < 100 {
			continue // rounding the answer breaks the measures, which depend on the units
		}
		for seed := range seeds {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				p := lptest.New(kind, seed, 3+int(seed*7%30), 3+int(seed*11%40))
				if status := solve(t, simplex.FromProblem(&p.Problem, like), p.Named, like); status != p.Status {
					t.Errorf("got %s, want %s", status, p.Status)
				}
			})
		}
	}
}

func TestPlanted(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testPlanted(t, f64.Float(0), 60) })
	t.Run("double", func(t *testing.T) { testPlanted(t, double.Float{}, 20) })
	t.Run("bigfloat", func(t *testing.T) { testPlanted(t, bigfloat.Zero(300), 5) })
	t.Run("decimal", func(t *testing.T) { testPlanted(t, decimal.Zero(40), 3) })
}

func TestSolveAgainAfterChanges(t *testing.T) {
	var like f64.Float
	ops := vec.For(like)
	for seed := range uint64(20) {
		p := *lptest.New(lptest.Degenerate, seed, 15, 25).Named
		p.Maximize = false
		p.Cost, p.Value = slices.Clone(p.Cost), slices.Clone(p.Value)
		p.RowLower, p.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
		s := simplex.FromProblem(&p.Problem, like)
		for k := range 12 {
			solve(t, s, &p, like)
			switch change := num.Int(int64(k - 5)); k % 3 {
			case 0:
				p.Cost[k] = change
				s.SetCost(k, num.To(ops, change))
			case 1:
				p.RowLower[k], p.RowUpper[k] = change, num.Inf(1)
				s.SetBounds(p.Columns+k, simplex.IntervalOf(ops, change, num.Inf(1)))
			default:
				p.Value[k] = p.Value[k].Mul(num.Int(30))
				a := sparse.Matrix[f64.Float]{Pattern: p.Pattern, Value: make([]f64.Float, len(p.Value))}
				num.ToSlice(ops, a.Value, p.Value)
				s.SetMatrix(simplex.NewMatrix(&a, like))
			}
		}
	}
}

func TestOptimalBasisNeedsNoStepsOrMemory(t *testing.T) {
	var like f64.Float
	p := lptest.New(lptest.Plain, 1, 20, 30)
	first, second := simplex.FromProblem(&p.Problem, like), simplex.FromProblem(&p.Problem, like)
	solve(t, first, p.Named, like)
	second.SetBasis(first.Basis())
	if solve(t, second, p.Named, like); first.Steps() == 0 || second.Steps() != 0 {
		t.Errorf("%d steps from nothing, %d from the optimum", first.Steps(), second.Steps())
	}
	meter := work.Until(t.Context())
	if n := testing.AllocsPerRun(5, func() { _, _ = second.Solve(meter) }); n > 0 {
		t.Errorf("%v allocations in a solve", n)
	}
}

func TestAnyBasisIsRepaired(t *testing.T) {
	var like double.Float
	for status := range simplex.Basic + 1 {
		p := lptest.New(lptest.RankDeficient, uint64(status), 12, 20)
		s := simplex.FromProblem(&p.Problem, like)
		s.SetBasis(slices.Repeat([]simplex.Status{status}, p.Columns+p.Rows))
		if got := solve(t, s, p.Named, like); got != lp.Optimal {
			t.Errorf("all %d: %s", status, got)
		}
	}
}

// The midpoint of two optimal solutions is optimal, and in general no vertex.
func TestCrossoverNeedsNoCleanUp(t *testing.T) {
	var like f64.Float
	offVertex := 0
	for seed := range uint64(40) {
		p := lptest.New(lptest.Degenerate, seed, 20, 35)
		n := p.Columns + p.Rows
		values, costs := make([]f64.Float, n), make([]f64.Float, n)
		for _, start := range []simplex.Status{simplex.AtUpper, simplex.Basic} {
			s := simplex.FromProblem(&p.Problem, like)
			s.SetBasis(slices.Repeat([]simplex.Status{start}, n))
			solve(t, s, p.Named, like)
			for j := range n {
				if start == simplex.Basic && math.Abs(float64(2*costs[j]-s.ReducedCost(j)))+math.Abs(float64(2*values[j]-s.Value(j))) > 1e-6 {
					offVertex++
				}
				values[j] += s.Value(j) / 2
				costs[j] += s.ReducedCost(j) / 2
			}
		}
		s := simplex.FromProblem(&p.Problem, like)
		if err := s.Crossover(work.Until(t.Context()), vec.Wrap(vec.For(like), values), vec.Wrap(vec.For(like), costs)); err != nil {
			t.Fatal(err)
		}
		if status := solve(t, s, p.Named, like); status != lp.Optimal || s.Steps() > 0 {
			t.Errorf("seed %d: %s after %d steps", seed, status, s.Steps())
		}
	}
	if offVertex == 0 {
		t.Error("every start was a vertex already")
	}
}

func TestLimits(t *testing.T) {
	p := lptest.New(lptest.Plain, 2, 20, 30)
	s := simplex.FromProblem(&p.Problem, f64.Float(0))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := s.Solve(work.Until(ctx)); result != simplex.Stalled || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v, %v", result, err)
	}
	s.MaxSteps = 2
	if result, err := s.Solve(work.Until(t.Context())); result != simplex.Stalled || err != nil || s.Steps() != 2 {
		t.Errorf("limited: %v after %d steps, %v", result, s.Steps(), err)
	}
}
