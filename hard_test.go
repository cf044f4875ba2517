package xprec_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func parsed(t *testing.T, text string) *lp.Model {
	t.Helper()
	model, _, err := lpfile.Decode(strings.NewReader(text+"\nEnd\n"), "test.lp")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// hilbert returns a model whose only feasible point is all ones, though nearly
// any point in its box satisfies the rows to many digits.
func hilbert(t *testing.T, n int) (model *lp.Model, optimum *big.Rat) {
	var text strings.Builder
	text.WriteString("Minimize\n obj:")
	for j := range n {
		fmt.Fprintf(&text, " %+d x%d", (j+1)*(1-j%2*2), j)
	}
	text.WriteString("\nSubject To\n")
	for i := range n {
		sum := new(big.Rat)
		for j := range n {
			fmt.Fprintf(&text, " + 1/%d x%d", i+j+1, j)
			sum.Add(sum, big.NewRat(1, int64(i+j+1)))
		}
		fmt.Fprintf(&text, " = %v\n", sum)
	}
	return parsed(t, text.String()), big.NewRat(int64(-n/2), 1)
}

func TestSmallResidualsAreNotRightDigits(t *testing.T) {
	for _, n := range []int{8, 14, 22, 30} {
		model, optimum := hilbert(t, n)
		s := solved(t, model, bigfloat.Float{}, xprec.Options{})
		wantVerdict(t, model, s, lp.Optimal)
		wantProof(t, s, optimum)
	}
}

func TestCapBindsTheIterationAndNotTheProof(t *testing.T) {
	model, optimum := hilbert(t, 22)
	s := solved(t, model, f64.Float(0), xprec.Options{Prove: xprec.ProveOff})
	if s.Status != lp.Stalled || s.Advice == "" || len(s.Primal) != 22 || s.ObjectiveError.Digits() > 0 {
		t.Errorf("status %s with %d values, an error of %v and the advice %q", s.Status, len(s.Primal), s.ObjectiveError, s.Advice)
	}
	s = solved(t, model, f64.Float(0), xprec.Options{})
	wantVerdict(t, model, s, lp.Optimal)
	wantProof(t, s, optimum)
}

// Each of these has fooled a solver that works to a tolerance.
func TestTraps(t *testing.T) {
	const dense = "\n a: u + v + w + x >= 1\n b: u + 2 v + 3 w + x <= 1e9"
	for _, c := range []struct {
		name, model string
		status      lp.Status
		optimum     string
	}{
		{"tiny coefficient", "Minimize\n x\nSubject To\n 1e-13 x >= 1", lp.Optimal, "1e13"},
		{"tiny contradiction", "Minimize\n x\nSubject To\n 1e-13 x + 1e-13 y >= 2e-13\n x + y <= 1" + dense, lp.Infeasible, ""},
		{"infeasible by 1e-18", "Minimize\n x\nSubject To\n x + y >= 1.000000000000000001\n x + z <= 0.5\n y - z <= 0.5" + dense, lp.Infeasible, ""},
		{"nearly parallel rows", "Maximize\n y\nSubject To\n x + y >= 1000\n x + 1.00000000000000001 y <= 1000.00000000000000001", lp.Optimal, "1"},
		{"unbounded at a slope of 1e-15", "Minimize\n x - 1.000000000000001 y\nSubject To\n x - y >= 1\n x + y >= 3", lp.Unbounded, ""},
		{"optimum far away", "Maximize\n x\nSubject To\n x - y <= 1\n 1.000000000001 y - x <= 1", lp.Optimal, "2000000000001"},
		{"one huge cost", "Maximize\n 1e60 x + y + z\nSubject To\n x + y + z <= 1\n x - y + 2 z <= 1", lp.Optimal, "1e60"},
		{"one huge side", "Minimize\n x + y + z\nSubject To\n x + y - z >= 1e60\n x - y + z >= 1\n y + z - x >= 1", lp.Optimal, "1" + strings.Repeat("0", 59) + "2"},
		{"tiny optimum", "Minimize\n 1e-40 x + 2e-40 y\nSubject To\n x + y >= 1\n x - y <= 0", lp.Optimal, "1.5e-40"},
		{"optimum far below the data", "Minimize\n x + y - 0.33333333333333333333333333333333333333333333333333\nSubject To\n 2 x + y >= 1/2\n x + 2 y >= 1/2", lp.Optimal, "1/3" + strings.Repeat("0", 50)},
		{"optimum of 0", "Minimize\n x + y - 1/3\nSubject To\n 2 x + y >= 1/2\n x + 2 y >= 1/2", lp.Optimal, "0"},
		{"optimum that nearly cancels", "Minimize\n x + y - 0.33333333333333333333\nSubject To\n 2 x + y >= 1/2\n x + 2 y >= 1/2", lp.Optimal, "1/300000000000000000000"},
		{"huge idle bounds", "Minimize\n x + y\nSubject To\n 3 x + y >= 1\n x + 7 y >= 1\nBounds\n -1e25 <= x <= 1e25\n -1e25 <= y <= 1e25", lp.Optimal, "2/5"},
		{"beyond float64's range", "Minimize\n x + y\nSubject To\n 3e-500 x + 1e-500 y >= 1\n x + 7 y >= 1e500", lp.Optimal, "4e499"},
		{"equations alone", "Minimize\n x + y\nSubject To\n 3 x + y = 1\n x + 7 y = 1\nBounds\n x free\n y free", lp.Optimal, "2/5"},
		{"inconsistent equations", "Minimize\n x\nSubject To\n x + y + z = 1\n x - y = 1\n 2 x + z = 3\nBounds\n x free\n y free\n z free", lp.Infeasible, ""},
		{"no rows", "Minimize\n x - y\nSubject To\nBounds\n y <= 2", lp.Optimal, "-2"},
	} {
		for _, noPresolve := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/presolve=%t", c.name, !noPresolve), func(t *testing.T) {
				model := parsed(t, c.model)
				s := solved(t, model, bigfloat.Float{}, xprec.Options{NoPresolve: noPresolve})
				wantVerdict(t, model, s, c.status)
				if optimum, ok := new(big.Rat).SetString(c.optimum); ok {
					wantProof(t, s, optimum)
				} else {
					wantProof(t, s, nil)
				}
			})
		}
	}
}
