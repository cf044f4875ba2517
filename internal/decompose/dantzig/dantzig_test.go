package dantzig

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// supplier sells an amount from 0 to its stock at a price. A negative stock is
// an empty block, and a stock of 0 an endless one.
type supplier struct{ price, stock float64 }

// market is to buy between two amounts, at the least cost. Its optimum takes the cheapest first.
func market[T arith.Field[T]](ops vec.Ops[T], least, most num.Number, groupSize int, suppliers ...supplier) *Problem[T] {
	links := &problem.Problem{RowLower: []num.Number{least}, RowUpper: []num.Number{most}}
	links.Rows, links.Start = 1, []int32{0}
	price := func(_ context.Context, _, block int, prices Prices[T], usage []T) (Proposal[T], error) {
		s, reduced := suppliers[block], prices.Dual[0].Neg()
		if s.stock < 0 {
			return Proposal[T]{}, ErrEmpty
		}
		if !prices.Costless {
			reduced = reduced.Add(ops.FromFloat64(s.price))
		}
		usage[0] = ops.FromFloat64(0)
		if ops.Sign(reduced) < 0 {
			usage[0] = ops.FromFloat64(max(s.stock, 1))
		}
		return Proposal[T]{Cost: usage[0].Mul(ops.FromFloat64(s.price)), Ray: s.stock == 0 && ops.Sign(reduced) < 0, Point: slices.Clone(usage)}, nil
	}
	return &Problem[T]{Links: links, Blocks: len(suppliers), GroupSize: groupSize, Price: price}
}

func thirds(n int64) num.Number { return num.Int(n).Quo(num.Int(3)) }

func converges[T arith.Field[T]](like T, digits int) func(*testing.T) {
	return func(t *testing.T) {
		ops := vec.For(like)
		for _, groupSize := range []int{1, 2, 3} {
			p := market(ops, thirds(22), num.Inf(1), groupSize, supplier{7, 4}, supplier{2, 5}, supplier{3, 6})
			r, err := Solve(t.Context(), p, like, Options{Digits: digits, Threads: 2})
			if err != nil || r.Outcome != Converged {
				t.Fatalf("got %+v, %v", r, err)
			}
			x := make([]T, 1)
			r.Primal.Recover(x, 2)
			for name, pair := range map[string]struct {
				got  T
				want int64
			}{"objective": {r.Primal.Objective, 51}, "bound": {r.Dual.Value, 51}, "amount": {x[0], 7}, "minimizer": {r.Dual.Minimizer(1)[0], 15}} {
				if right := vec.Digits(ops, pair.got.Sub(num.To(ops, thirds(pair.want)))); right < float64(digits-2) {
					t.Errorf("groups of %d: the %s has %.0f places", groupSize, name, right)
				}
			}
		}
	}
}

func TestConverges(t *testing.T) {
	t.Run("float64", converges(f64.Float(0), 10))
	t.Run("past float64's range", converges(bigfloat.Zero(1600), 450))
}

func TestOutcomes(t *testing.T) {
	type result = Result[f64.Float]
	ops, open := vec.For(f64.Float(0)), num.Inf(1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for k, c := range []struct {
		ctx     context.Context
		problem *Problem[f64.Float]
		rounds  int
		want    Outcome
		backed  func(*result) bool
	}{
		{t.Context(), market(ops, thirds(40), open, 1, supplier{1, 4}, supplier{2, 5}), 0, Contradicted,
			func(r *result) bool { return r.DualRay.Dual[0] > 0 && r.DualRay.Value > 0 && r.Primal == nil }},
		{t.Context(), market(ops, thirds(1), open, 2, supplier{1, 4}, supplier{2, -1}), 0, Contradicted,
			func(r *result) bool { return r.EmptyBlock == 1 }},
		{t.Context(), market(ops, thirds(1), open, 1, supplier{1, 4}, supplier{-2, 0}), 0, Diverged,
			func(r *result) bool { return r.Primal != nil && slices.Collect(r.Ray.Terms(1))[0].Ray }},
		{t.Context(), market(ops, thirds(1), thirds(30), 1, supplier{1, 4}, supplier{-2, 0}), 0, Converged,
			func(r *result) bool { return vec.Digits(ops, r.Primal.Objective+20) > 6 }},
		{t.Context(), market(ops, thirds(22), open, 1, supplier{7, 4}, supplier{2, 5}), 1, OutOfRounds,
			func(r *result) bool { return r.Rounds == 1 && r.Dual.Value <= 27 }},
		{cancelled, market(ops, thirds(1), open, 1, supplier{1, 4}), 0, Cancelled, func(r *result) bool { return r.Rounds == 0 }},
	} {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			r, err := Solve(c.ctx, c.problem, 0, Options{Digits: 8, Threads: 1, MaxRounds: c.rounds})
			if err != nil || r.Outcome != c.want || !c.backed(r) {
				t.Errorf("got %+v, %v; want outcome %d", r, err, c.want)
			}
		})
	}
}

func TestPricersErrorIsReturned(t *testing.T) {
	p, broken := market(vec.For(f64.Float(0)), thirds(1), num.Inf(1), 1, supplier{1, 4}), errors.New("broken")
	p.Price = func(context.Context, int, int, Prices[f64.Float], []f64.Float) (Proposal[f64.Float], error) {
		return Proposal[f64.Float]{}, broken
	}
	if r, err := Solve(t.Context(), p, 0, Options{Digits: 8, Threads: 1}); !errors.Is(err, broken) || r.Outcome != Stalled {
		t.Errorf("got %+v, %v", r, err)
	}
}
