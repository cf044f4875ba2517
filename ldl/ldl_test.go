package ldl_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/decimal"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// saddle is the system [−E Bᵀ; B f·I]·x = b in small integers, so that every type
// holds it exactly. E is diagonal and B has full row rank.
type saddle struct {
	entries  []sparse.Triplet[int64]
	negative []bool
	x, b     []int64
}

func newSaddle(seed uint64, rows int, f int64) *saddle {
	random, columns := rand.New(rand.NewPCG(seed, 0)), 2*rows
	s := &saddle{b: make([]int64, columns+rows)}
	for j := range s.b {
		s.x, s.negative = append(s.x, random.Int64N(19)-9), append(s.negative, j < columns)
	}
	for j := range columns {
		s.add(j, j, -1-random.Int64N(9))
		if j < rows {
			s.add(columns+j, j, 3)
			if f != 0 || j%2 == 0 { // a zero may be stored or not
				s.add(columns+j, columns+j, f)
			}
			continue
		}
		for range 1 + random.IntN(8) {
			s.add(columns+random.IntN(rows), j, random.Int64N(7)-3)
		}
	}
	return s
}

func (s *saddle) add(i, j int, value int64) {
	s.entries = append(s.entries, sparse.Triplet[int64]{Row: i, Column: j, Value: value})
	if s.b[i] += value * s.x[j]; i != j {
		s.b[j] += value * s.x[i]
	}
}

func numbers[T arith.Field[T]](like T, integers ...int64) []T {
	x := make([]T, len(integers))
	for i, n := range integers {
		x[i] = like.FromRat(big.NewRat(n, 1))
	}
	return x
}

// open returns s's matrix and a solver for it.
func open[T arith.Field[T]](t *testing.T, s *saddle, like T) (*sparse.Matrix[T], *ldl.Solver[T]) {
	t.Helper()
	var entries []sparse.Triplet[T]
	for _, e := range s.entries {
		entries = append(entries, sparse.Triplet[T]{Row: e.Row, Column: e.Column, Value: numbers(like, e.Value)[0]})
	}
	lower, err := sparse.Assemble(len(s.b), len(s.b), entries)
	expect(t, "Assemble", err, nil)
	analysis, err := ldl.Analyze(t.Context(), &lower.Pattern, &ldl.Options{Negative: s.negative})
	expect(t, "Analyze", err, nil)
	if analysis.Nonzeros() < int64(len(lower.Index)) {
		t.Errorf("L has %d entries, fewer than A's %d", analysis.Nonzeros(), len(lower.Index))
	}
	solver, err := ldl.New(analysis, like)
	expect(t, "New", err, nil)
	return lower, solver
}

func expect(t *testing.T, what string, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("%s: the error is %v, want %v", what, err, want)
	}
}

func testPlanted[T arith.Field[T]](t *testing.T, like T) {
	t.Run(fmt.Sprintf("%T/%d", like, like.Precision()), func(t *testing.T) {
		ops, replacedInAll := vec.For(like), 0
		for seed, rows := range []int{0, 1, 2, 5, 17, 30, 31, 60} {
			definite := int64(seed % 2)
			s := newSaddle(uint64(seed), rows, definite)
			lower, solver := open(t, s, like)
			replaced, err := solver.Factor(t.Context(), lower)
			expect(t, "Factor", err, nil)
			if replacedInAll += replaced; definite == 1 && replaced > 0 {
				t.Errorf("%d rows: replaced %d pivots of a quasi-definite matrix", rows, replaced)
			}
			clear(lower.Value)
			x := numbers(like, s.b...)
			expect(t, "Solve", solver.Solve(x), nil)
			ops.Sub(x, x, numbers(like, s.x...))
			if gap := ops.Log2(ops.MaxAbs(x)); !(gap < float64(14-like.Precision())) {
				t.Errorf("%d rows: the solution is off by 2^%.0f", rows, gap)
			}
		}
		if replacedInAll == 0 {
			t.Error("no zero pivot was met, so refinement had nothing to make up for")
		}
	})
}

func TestPlantedSolutions(t *testing.T) {
	testPlanted(t, f64.Float(0))
	testPlanted(t, double.Float{})
	testPlanted(t, bigfloat.Zero(128))
	testPlanted(t, bigfloat.Zero(400))
	testPlanted(t, decimal.Zero(34))
	testPlanted(t, bare.Float(0))
}

func testNoAllocation[T arith.Field[T]](t *testing.T, like T) {
	s := newSaddle(1, 400, 1)
	lower, solver := open(t, s, like)
	x := numbers(like, s.b...)
	if n := testing.AllocsPerRun(3, func() {
		_, err := solver.Factor(t.Context(), lower)
		expect(t, "Factor and Solve", errors.Join(err, solver.Solve(x)), nil)
	}); n > 0 {
		t.Errorf("%T: %v allocations", like, n)
	}
}

func TestNoAllocation(t *testing.T) {
	testNoAllocation(t, f64.Float(0))
	testNoAllocation(t, double.Float{})
}

// full returns the lower triangle of [a b; b c] and a solver that takes it for positive definite.
func full(t *testing.T, a, b, c f64.Float) (*sparse.Matrix[f64.Float], *ldl.Solver[f64.Float]) {
	s := &saddle{x: make([]int64, 2), b: make([]int64, 2)}
	s.add(0, 0, 1)
	s.add(1, 0, 1)
	s.add(1, 1, 1)
	lower, solver := open(t, s, a)
	lower.Value = []f64.Float{a, b, c}
	return lower, solver
}

func TestHardSystems(t *testing.T) {
	for _, c := range []struct {
		name          string
		a, b, c       f64.Float
		x             []f64.Float
		factor, solve error
	}{
		{"singular and consistent", 1, 1, 1, []f64.Float{2, 2}, nil, nil},
		{"singular and inconsistent", 1, 1, 1, []f64.Float{1, 2}, nil, ldl.ErrInaccurate},
		{"zero", 0, 0, 0, []f64.Float{1, 0}, nil, ldl.ErrInaccurate},
		{"zero on both sides", 0, 0, 0, []f64.Float{0, 0}, nil, nil},
		{"indefinite", 1, 3, 1, []f64.Float{1, 2}, nil, ldl.ErrInaccurate},
		{"badly scaled", 1e200, 0.5, 1e-200, []f64.Float{1e100, 1e-100}, nil, nil},
		{"overflowing", 1e-200, 1e200, 1e-200, []f64.Float{1, 2}, ldl.ErrOverflow, ldl.ErrInvalid},
		{"overflowing solution", 1e-200, 0, 1, []f64.Float{1e200, 1}, nil, ldl.ErrInaccurate},
		{"not a number", 1, f64.Float(math.NaN()), 1, []f64.Float{1, 2}, ldl.ErrInvalid, ldl.ErrInvalid},
		{"infinite vector", 2, 1, 2, []f64.Float{1, f64.Float(math.Inf(1))}, nil, ldl.ErrInvalid},
		{"short vector", 2, 1, 2, []f64.Float{1}, nil, ldl.ErrInvalid},
	} {
		lower, solver := full(t, c.a, c.b, c.c)
		_, err := solver.Factor(t.Context(), lower)
		expect(t, c.name, err, c.factor)
		expect(t, c.name, solver.Solve(c.x), c.solve)
	}
}

func TestBadArguments(t *testing.T) {
	lower, solver := full(t, 2, 1, 2)
	diagonal := sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 1, 2}, Index: []int32{0, 1}}
	for name, pattern := range map[string]*sparse.Pattern{
		"nil":          nil,
		"not square":   {Rows: 2, Columns: 1, Start: []int32{0, 1}, Index: []int32{0}},
		"upper":        {Rows: 2, Columns: 2, Start: []int32{0, 1, 3}, Index: []int32{0, 0, 1}},
		"out of range": {Rows: 1, Columns: 1, Start: []int32{0, 2}, Index: []int32{0, 5}},
	} {
		_, err := ldl.Analyze(t.Context(), pattern, nil)
		expect(t, name, err, ldl.ErrInvalid)
	}
	for _, opts := range []ldl.Options{{Threads: -1}, {Negative: []bool{true}}} {
		_, err := ldl.Analyze(t.Context(), &diagonal, &opts)
		expect(t, fmt.Sprint(opts), err, ldl.ErrInvalid)
	}
	for _, analysis := range []*ldl.Analysis{nil, {}} {
		_, err := ldl.New(analysis, f64.Float(0))
		expect(t, "New", err, ldl.ErrInvalid)
	}
	for _, m := range []*sparse.Matrix[f64.Float]{nil, {Pattern: diagonal, Value: lower.Value[:2]}, {Pattern: lower.Pattern}} {
		_, err := solver.Factor(t.Context(), m)
		expect(t, "Factor", err, ldl.ErrInvalid)
	}
	_, err := new(ldl.Solver[f64.Float]).Factor(t.Context(), lower)
	expect(t, "a zero Solver", err, ldl.ErrInvalid)
}

func TestCancellation(t *testing.T) {
	lower, solver := full(t, 2, 1, 2)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ldl.Analyze(ctx, &lower.Pattern, nil)
	expect(t, "Analyze", err, context.Canceled)
	_, err = solver.Factor(ctx, lower)
	expect(t, "Factor", err, context.Canceled)
	expect(t, "Solve", solver.Solve(make([]f64.Float, 2)), ldl.ErrInvalid)
}
