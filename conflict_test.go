package xprec_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/lp"
)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func succeed(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func trueStatus(t *testing.T, model *lp.Model) lp.Status {
	t.Helper()
	return solved(t, model, double.Float{}, xprec.Options{Exact: true}).Status
}

// shares returns a transport problem whose supplies and demands each add up to 1 in float64.
func shares(t testing.TB, seed uint64, n int) *lp.Model {
	random, model := rand.New(rand.NewPCG(seed, 1)), new(lp.Model)
	for _, kind := range []string{"supply", "demand"} {
		weights, sum := make([]float64, n), 0.0
		for k := range weights {
			weights[k] = random.Float64()
			sum += weights[k]
		}
		for k, weight := range weights {
			succeed(t, model.AddRow(fmt.Sprint(kind, k), lp.EqualTo(weight/sum)))
		}
	}
	for k := range n * n {
		succeed(t, model.AddColumn(fmt.Sprint("x", k), lp.Num(1+random.IntN(99)), lp.AtLeast(0),
			lp.Times(1, fmt.Sprint("supply", k/n)), lp.Times(1, fmt.Sprint("demand", k%n))))
	}
	return model
}

// crowded returns a model with so many random rows that it has many conflicts.
func crowded(t *testing.T, seed uint64) *lp.Model {
	const rows, columns = 40, 12
	random, model := rand.New(rand.NewPCG(seed, 2)), new(lp.Model)
	for j := range columns {
		succeed(t, model.AddColumn(fmt.Sprint("x", j), lp.Num(1), []lp.Bounds{lp.Free(), lp.AtLeast(0), lp.Between(-1, 2)}[j%3]))
	}
	for i := range rows {
		var terms []lp.Term
		for range 4 {
			terms = append(terms, lp.Times(random.IntN(19)-9, fmt.Sprint("x", random.IntN(columns))))
		}
		side := 1 + random.IntN(9)
		succeed(t, model.AddRow(fmt.Sprint("r", i), []lp.Bounds{lp.AtLeast(side), lp.AtMost(-side), lp.EqualTo(side)}[i%7%3], terms...))
	}
	return model
}

func infeasibleModels(t *testing.T) (models []*lp.Model) {
	for seed := range uint64(6) {
		models = append(models, lptest.New(lptest.Infeasible, seed, 12, 15).Model(), crowded(t, seed))
	}
	return append(models, shares(t, 1, 3),
		parsed(t, "min\n x\nst\n r: x + y >= 1\nbounds\n 3 <= y <= 2"),
		parsed(t, "min\n x\nst\n empty: 0 x >= 1"),
		parsed(t, "min\n x\nst\n a: 1e-500 x + y <= 1e-400\n b: x >= 2e100\n c: x + y >= 1"))
}

func TestAConflictIsInfeasibleAndIrreducible(t *testing.T) {
	for k, model := range infeasibleModels(t) {
		s := solved(t, model, double.Float{}, xprec.Options{Conflict: true, NoPresolve: k%4 == 1})
		if s.Status != lp.Infeasible || !s.Conflict.Irreducible || trueStatus(t, must(s.Conflict.Model(model))) != lp.Infeasible {
			t.Fatalf("model %d is %s, with the conflict %v", k, s.Status, s.Conflict)
		}
		for member := range s.Conflict.Constraints {
			rest := &lp.Conflict{Constraints: slices.Delete(slices.Clone(s.Conflict.Constraints), member, member+1)}
			if status := trueStatus(t, must(rest.Model(model))); status != lp.Optimal {
				t.Errorf("model %d: %v is %s without member %d", k, s.Conflict, status, member)
			}
		}
	}
}

// stopper ends a context when it has been asked about so often.
type stopper struct {
	context.Context
	left int
}

func (s *stopper) Err() error {
	if s.left--; s.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestAConflictThatIsCutShortStillConflicts(t *testing.T) {
	model, reducible := crowded(t, 1), 0
	for calls, done := 0, false; !done; calls += 1 + calls/20 {
		ctx := &stopper{t.Context(), calls}
		s := must(xprec.Solve(ctx, model, double.Float{}, &xprec.Options{Conflict: true, Threads: 1}))
		if done = ctx.left >= 0; s.Status != lp.Infeasible {
			continue
		}
		if !s.Conflict.Irreducible {
			reducible++
		}
		if s.Conflict.Irreducible == (len(s.Warnings) > 0) || trueStatus(t, must(s.Conflict.Model(model))) != lp.Infeasible {
			t.Fatalf("after %d calls: the conflict %v, with the warnings %q", calls, s.Conflict, s.Warnings)
		}
	}
	if reducible == 0 {
		t.Error("no search was cut short")
	}
}

// widened returns a model with every side moved outwards by a share of its size.
func widened(t *testing.T, model *lp.Model, share *big.Rat) *lp.Model {
	move := func(side lp.Number, way int64) lp.Number {
		if side.Rat() == nil {
			return side
		}
		by := new(big.Rat).Abs(side.Rat())
		return lp.Num(by.Add(side.Rat(), by.Mul(by, share).Mul(by, big.NewRat(way, 1))))
	}
	wider := model.Clone()
	for _, name := range model.RowNames() {
		b := must(model.Row(name)).Bounds
		succeed(t, wider.SetRowBounds(name, lp.Bounds{Lower: move(b.Lower, -1), Upper: move(b.Upper, 1)}))
	}
	for _, name := range model.ColumnNames() {
		b := must(model.Column(name)).Bounds
		succeed(t, wider.SetColumnBounds(name, lp.Bounds{Lower: move(b.Lower, -1), Upper: move(b.Upper, 1)}))
	}
	return wider
}

func TestAMarginIsWithstood(t *testing.T) {
	for k, model := range infeasibleModels(t) {
		m := solved(t, model, double.Float{}, xprec.Options{}).Margin
		part := must((&lp.Conflict{Constraints: m.Constraints}).Model(model))
		if !m.Proved || trueStatus(t, widened(t, part, m.Withstands.Rat())) != lp.Infeasible {
			t.Errorf("model %d does not withstand %+v", k, m)
		}
		// It has two digits, and its set has only the one ray.
		if more := new(big.Rat).Mul(m.Withstands.Rat(), big.NewRat(9, 8)); trueStatus(t, widened(t, part, more)) == lp.Infeasible {
			t.Errorf("model %d withstands more than %+v", k, m)
		}
		if tiny := m.Withstands.Float64() < 1e-9; tiny != (m.Suffices != nil) || tiny && trueStatus(t, widened(t, model, m.Suffices.Rat())) != lp.Optimal {
			t.Errorf("model %d has the margin %+v", k, m)
		}
	}
}

func TestATinyConflictBesideALargeOneIsNoRounding(t *testing.T) {
	for _, rows := range []string{"a: x >= 1.000000000000001\n b: y >= 2", "b: y >= 1.000000000000001\n a: x >= 2"} {
		model := parsed(t, "min\n x + y\nst\n "+rows+"\nbounds\n x <= 1\n y <= 1")
		for _, options := range []xprec.Options{{}, {Repair: 1e-9}, {Repair: 0.1, Conflict: true}, {Prove: xprec.ProveOff}} {
			s := solved(t, model, double.Float{}, options)
			if s.Status != lp.Infeasible || s.Repair != nil || s.Margin.Suffices != nil || s.Margin.Withstands.Float64() < 0.1 || options.Conflict && !s.Conflict.Irreducible {
				t.Errorf("%s, with the repair %v, the margin %+v and the conflict %v", s.Status, s.Repair, s.Margin, s.Conflict)
			}
		}
	}
}

func TestTheConflictIsOneThatARepairLeaves(t *testing.T) {
	stubborn := 0
	for seed := range uint64(12) {
		model := crowded(t, seed)
		limit := 0.9 * solved(t, model, double.Float{}, xprec.Options{Repair: 1}).Repair.Largest.Float64()
		if solved(t, model, double.Float{}, xprec.Options{}).Margin.Withstands.Float64() < 0.9*limit {
			stubborn++
		}
		s := solved(t, model, double.Float{}, xprec.Options{Repair: limit, Conflict: true})
		if !s.Conflict.Irreducible || trueStatus(t, widened(t, must(s.Conflict.Model(model)), lp.Num(limit).Rat())) != lp.Infeasible {
			t.Errorf("seed %d: a move of %g mends %v", seed, limit, s.Conflict)
		}
	}
	if stubborn == 0 {
		t.Error("the first conflict was always the one")
	}
}

func TestRunawayColumnsAloneAreUnbounded(t *testing.T) {
	for seed := range uint64(8) {
		model := lptest.New(lptest.Unbounded, seed, 10, 20).Model()
		s := solved(t, model, double.Float{}, xprec.Options{Exact: true})
		for j, name := range s.ColumnNames {
			if !slices.ContainsFunc(s.Runaway, func(r lp.Runaway) bool { return r.Name == name }) {
				succeed(t, model.SetColumnBounds(name, lp.EqualTo(s.Exact.Primal.Rat(j))))
			}
		}
		if status := trueStatus(t, model); status != lp.Unbounded {
			t.Errorf("seed %d: with only %v free the model is %s", seed, s.Runaway, status)
		}
	}
	model := parsed(t, "max\n x + y + z\nst\n a: x + 2 w = 1\n b: y - z <= 1\nbounds\n w free\n z <= 4")
	if runaway := fmt.Sprint(solved(t, model, double.Float{}, xprec.Options{}).Runaway); runaway != "[{x 1} {w -0.5}]" {
		t.Errorf("%s run away", runaway)
	}
}
