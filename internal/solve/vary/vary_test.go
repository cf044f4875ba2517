package vary

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

func exactly(t *testing.T, model *lp.Model) *lp.Solution[bigfloat.Float] {
	t.Helper()
	s, err := xprec.Solve(t.Context(), model, bigfloat.Float{}, &xprec.Options{Exact: true})
	if err != nil || s.Exact == nil {
		t.Fatalf("got %+v, %v", s, err)
	}
	return s
}

func rangesOf(ctx context.Context, t *testing.T, p *problem.Named, request Request) ([]Range, error) {
	s := exactly(t, (*lp.Model)(problem.NewStore(p)))
	for j := range p.Columns {
		request.Columns = append(request.Columns, j)
	}
	return Ranges(ctx, &p.Problem, s.Exact, s.Basis, request)
}

// separately finds an end by a solve of its own, with a row for the objective.
func separately(t *testing.T, p *problem.Named, optimum *big.Rat, fraction num.Number, column int, maximize bool) *big.Rat {
	probe := *p
	probe.Maximize, probe.Offset, probe.Cost = maximize, num.Number{}, make([]num.Number, p.Columns)
	probe.Cost[column] = num.Int(1)
	var terms []lp.Term
	for j, cost := range p.Cost {
		terms = append(terms, lp.Times(cost.Rat(), p.ColumnNames[j]))
	}
	loss := new(big.Rat).Mul(num.Int(1).Sub(fraction).Rat(), new(big.Rat).Abs(optimum))
	side := new(big.Rat).Sub(optimum, p.Offset.Rat())
	model := (*lp.Model)(problem.NewStore(&probe))
	if err := model.AddRow("near", lp.Between(new(big.Rat).Sub(side, loss), new(big.Rat).Add(side, loss)), terms...); err != nil {
		t.Fatal(err)
	}
	return exactly(t, model).Exact.Objective
}

func compare(t *testing.T, p *problem.Named, fraction num.Number, threads int) (points, endless int) {
	ranges, err := rangesOf(t.Context(), t, p, Request{Fraction: fraction, Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	optimum := exactly(t, (*lp.Model)(problem.NewStore(p))).Exact.Objective
	for j, r := range ranges {
		for k, end := range r {
			want := separately(t, p, optimum, fraction, j, k == 1)
			if !end.Proved || (end.Value == nil) != (want == nil) || want != nil && end.Value.Rat().Cmp(want) != 0 {
				t.Errorf("end %d of column %d is %+v, want %v", k, j, end, want)
			}
			if want == nil {
				endless++
			}
		}
		if r.IsPoint() {
			points++
		}
	}
	return points, endless
}

func TestAgreesWithSeparateSolvesOnAnyThreads(t *testing.T) {
	var columns, points, endless int
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(4) {
			p := lptest.New(kind, seed, 6, run+3)
			if p.Status != lp.Optimal {
				continue
			}
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				a, b := compare(t, p.Named, []num.Number{num.Int(1), num.Decimal(9, -1)}[seed%2], 1+int(seed/2))
				columns, points, endless = columns+p.Columns, points+a, endless+b
			})
		}
	}
	if points == 0 || points == columns || endless == 0 {
		t.Errorf("of %d columns, %d have one value; %d ends are infinite", columns, points, endless)
	}
}

// No float64 can tell these rows apart, or hold the second model's numbers.
func TestBeyondFloat64(t *testing.T) {
	for _, entry := range []string{"1.00000000000000000000000000001", "1e-400"} {
		var model lp.Model
		err := errors.Join(model.AddColumn("x", lp.Num(0), lp.Free()), model.AddColumn("y", lp.Num(0), lp.Free()), model.AddColumn("z", lp.Num(1), lp.AtLeast(1)),
			model.AddRow("a", lp.Between(0, 1), lp.Times(1, "x"), lp.Times(1, "y")),
			model.AddRow("b", lp.Between(-1, 1), lp.Times(1, "x"), lp.Times(entry, "y"), lp.Times(entry, "z")))
		if err != nil {
			t.Fatal(err)
		}
		if _, endless := compare(t, (*problem.Store)(&model).Snapshot(), num.Decimal(5, -1), 1); endless != 0 {
			t.Errorf("%s: %d ends are infinite", entry, endless)
		}
	}
}

func TestStopKeepsWhatIsProved(t *testing.T) {
	const wanted = 5
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ranges, err := rangesOf(ctx, t, lptest.New(lptest.Plain, 1, 6, 9).Named, Request{Fraction: num.Int(1), Threads: 1, OnProgress: func(done int) {
		if done == wanted {
			cancel()
		}
	}})
	proved := slices.DeleteFunc(ranges, func(r Range) bool { return !r[0].Proved && !r[1].Proved })
	if !errors.Is(err, context.Canceled) || len(proved) != wanted {
		t.Errorf("got %d ends and %v", len(proved), err)
	}
}
