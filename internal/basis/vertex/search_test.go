package vertex_test

import (
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// isOptimal solves a basis in fractions.
func isOptimal(t *testing.T, p *problem.Problem, statuses []simplex.Status) bool {
	t.Helper()
	prepared := measure.New(p)
	basis, err := exact.Factor(work.Until(t.Context()), prepared, statuses)
	if err != nil {
		t.Fatal(err)
	}
	x, _ := basis.Primal(work.Until(t.Context())) // which fail only with the meter
	y, _ := basis.Dual(work.Until(t.Context()))
	_, primal := prepared.Primal(x)
	bound, _, dual := prepared.Dual(y)
	return primal.Max().Sign() == 0 && dual.Max().Sign() == 0 && bound.Cmp(prepared.Objective(x)) == 0
}

// withTiesBroken moves each cost, and loosens each side, by far less than float64 can show.
func withTiesBroken(p problem.Problem, places int) *problem.Problem {
	p.Cost, p.RowLower, p.RowUpper = slices.Clone(p.Cost), slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for j := range p.Cost {
		if !p.Lower[j].IsInf() && !p.Upper[j].IsInf() {
			p.Cost[j] = p.Cost[j].Add(num.Decimal(int64(j%5-2), -places))
		}
	}
	for i := range p.Rows {
		move := num.Decimal(int64(1+i*i%7), -places)
		p.RowLower[i], p.RowUpper[i] = p.RowLower[i].Sub(move), p.RowUpper[i].Add(move)
	}
	return &p
}

// A zoom stalls if a tie sends a variable to a distant bound, and the next rung then goes on.
func TestFloat64ZoomsInOnTinyViolations(t *testing.T) {
	var zoomed, climbed int
	for seed := range uint64(60) {
		p := withTiesBroken(lptest.New(lptest.Degenerate, seed, 9, 12).Problem, 20+int(seed)*2)
		switch found, rejected := firstOptimal(t, p); {
		case found.Rung.Bits() > ladder.Float64Bits:
			climbed++
		case rejected > 0:
			zoomed++
		}
	}
	if zoomed < 30 || climbed > zoomed/8 {
		t.Errorf("%d problems were settled by a zoom, and %d by more bits", zoomed, climbed)
	}
}

func firstOptimal(t *testing.T, p *problem.Problem) (_ *vertex.Found, rejected int) {
	t.Helper()
	for found, err := range (&vertex.Search{Problem: p}).Bases(work.Until(t.Context())) {
		if err == nil && found.Result == simplex.Stalled {
			continue
		}
		if err != nil || found.Result != simplex.Optimal {
			t.Fatalf("%+v, %v", found, err)
		}
		if isOptimal(t, p, found.Basis) {
			return found, rejected
		}
		rejected++
	}
	t.Fatal("no basis is optimal")
	return nil, 0
}

func TestSearchKeepsToACap(t *testing.T) {
	p := withTiesBroken(lptest.New(lptest.Degenerate, 1, 9, 12).Problem, 60)
	var bits []int
	for found, err := range (&vertex.Search{Problem: p, Ladder: ladder.Ladder{Top: ladder.Ladder{}.AtLeast(128)}}).Bases(work.Until(t.Context())) {
		if err != nil {
			t.Fatal(err)
		}
		bits = append(bits, found.Rung.Bits())
	}
	if !slices.Equal(bits, []int{ladder.Float64Bits, ladder.DoubleBits, 128}) {
		t.Errorf("the search ran in %v bits", bits)
	}
}
