package enclose

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

func numbers(text string) (all []num.Number) {
	for _, field := range strings.Fields(text) {
		x, err := num.Parse([]byte(field))
		if err != nil {
			panic(err)
		}
		all = append(all, x)
	}
	return all
}

// problemOf takes each row as its lower side, its entries and its upper side.
func problemOf(cost, lower, upper string, rows ...string) *problem.Problem {
	p := &problem.Problem{Cost: numbers(cost), Lower: numbers(lower), Upper: numbers(upper)}
	p.Rows, p.Columns, p.Start = len(rows), len(p.Cost), []int32{0}
	var table [][]num.Number
	for i, row := range rows {
		table = append(table, numbers(row))
		p.RowLower, p.RowUpper = append(p.RowLower, table[i][0]), append(p.RowUpper, table[i][p.Columns+1])
	}
	for j := range p.Columns {
		for i, row := range table {
			if entry := row[1+j]; !entry.IsZero() {
				p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, entry)
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}

func TestCasesAtTheEndsOfTheRange(t *testing.T) {
	for name, c := range map[string]struct {
		p      *problem.Problem
		x, y   string
		proves lp.Status
	}{
		"a gain that underflows": {
			p: problemOf("0 0 0 0 1", "-inf 0 0 0 1e20", "-3e-55 2e-55 2e-55 2e-55 inf", "0 1e-119 1e-119 1e-119 1e-119 0 inf", "0 0 0 0 0 1 inf"),
			x: "0 0 0 0 0", y: "1e-150 0",
		},
		"a gain that overflows":      {problemOf("1", "-inf", "-1e119", "0 1e119 inf"), "0", "1e150", lp.Infeasible},
		"a ray that underflows":      {problemOf("1", "-inf", "-1", "0 1 inf"), "0", "1e-400", lp.Infeasible},
		"an optimum that underflows": {problemOf("1e-336", "0", "inf", "1 1 inf"), "1", "1e-336", lp.Optimal},
		"a subnormal entry":          {problemOf("1", "-inf", "inf", "1e-330 1e-330 inf"), "1.0000000000000000000000000001", "1e330", lp.Optimal},
		"crossed bounds":             {p: problemOf("0", "1", "0", "0 1 inf"), x: "1", y: "0"},
	} {
		t.Run(name, func(t *testing.T) {
			a := &Attempt{Problem: c.p, Bits: 106, Threads: 1}
			if proved := offer(t, 0, a, vectorOf(200, numbers(c.x)), vectorOf(200, numbers(c.y)), truthOf(c.p)); c.proves != "" && !proved[c.proves] {
				t.Errorf("it is not proved %s", c.proves)
			}
		})
	}
}

func TestNumbersThatNoArithmeticReachesProveNothing(t *testing.T) {
	p, wide := problemOf("1", "-inf", "inf", "0 1 inf"), vec.For(bigfloat.Zero(128))
	a, one := &Attempt{Problem: p, Bits: 106, Threads: 1}, vectorOf(53, numbers("1"))
	wantFailure := func(v vec.Vector) {
		t.Helper()
		meter := work.Until(t.Context())
		_, _, err := a.Optimum(meter, v, v, true)
		for _, err := range []error{err, a.Feasible(meter, v), a.PrimalRay(meter, v), a.DualRay(meter, v)} {
			if !errors.Is(err, ErrFailed) {
				t.Errorf("%v gives %v", v, err)
			}
		}
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		wantFailure(vec.Wrap(vec.For(f64.Float(0)), []f64.Float{f64.Float(bad)}))
	}
	for _, exponent := range []int{-10_000_000, 10_000_000} {
		wantFailure(vec.Wrap(wide, []bigfloat.Float{wide.Ldexp(wide.FromFloat64(1), exponent)}))
	}
	p.Value[0] = num.Decimal(1, -1<<30)
	wantFailure(one)
}

// The row's multiplier must change its sign on the way to feasibility, and then presses on the other side.
func TestAMultiplierKeepsItsSign(t *testing.T) {
	p := problemOf("-1", "-inf", "inf", "1 1 2")
	if offer(t, 0, &Attempt{Problem: p, Bits: -30, Threads: 1}, vectorOf(53, numbers("1")), vectorOf(53, numbers("1")), truthOf(p))[lp.Optimal] {
		t.Error("the wrong side is proved optimal")
	}
}

func TestClearViolationsAreTold(t *testing.T) {
	a := &Attempt{Problem: problemOf("1 0", "0 0", "inf inf", "1 1 0 inf", "-inf 1 1 5"), Bits: 106, Threads: 1}
	for point, violated := range map[[2]string]bool{
		{"1 1", "1 0"}: false, {"0.99999999999999999999 1", "1 0"}: false,
		{"0.9 1", "1 0"}: true, {"1 -1", "1 0"}: true, {"2 1", "1 0"}: true, {"1 1", "0.5 0"}: true,
	} {
		if _, _, err := a.Optimum(work.Until(t.Context()), vectorOf(106, numbers(point[0])), vectorOf(106, numbers(point[1])), true); errors.Is(err, ErrViolated) != violated {
			t.Errorf("%v gives %v", point, err)
		}
	}
}

func TestASpentBudgetProvesNothing(t *testing.T) {
	p := problemOf("0 0", "-inf -inf", "inf inf", "3 1 2 3", "4 3 1 4", "7 4 3 7")
	for budget := 0.0; ; budget += 5 {
		meter := work.Limited(t.Context(), budget)
		err := (&Attempt{Problem: p, Bits: 106}).Feasible(meter, vectorOf(106, numbers("1 1")))
		if err == nil && meter.Err() == nil {
			return
		} else if !errors.Is(err, work.ErrSpent) {
			t.Fatalf("a budget of %g gives %v", budget, err)
		}
	}
}
