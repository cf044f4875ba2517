package verdict

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// closeCall returns a problem full of ties, some of which are broken in the last place.
func closeCall(rng *rand.Rand) *Dense {
	rows, unit, nudged := 1+rng.IntN(3), [...]float64{1, 10, 3}[rng.IntN(3)], rng.IntN(2) == 0
	draw := func(n int) (v []float64) {
		for range n {
			x := float64(rng.IntN(7)-3) / unit
			if nudged && rng.IntN(4) == 0 {
				x += float64(rng.IntN(3)-1) * 0x1p-52
			}
			v = append(v, x)
		}
		return v
	}
	p := &Dense{Cost: draw(rows + rng.IntN(3)), Sides: draw(rows)}
	for range p.Cost {
		p.Columns = append(p.Columns, draw(rows))
	}
	return p
}

func solveInFractions(t *testing.T, p *Dense) (lp.Status, num.Number) {
	rows, sides := make([][]float64, len(p.Sides)), []lp.Bounds{}
	for i, side := range p.Sides {
		for _, column := range p.Columns {
			rows[i] = append(rows[i], column[i])
		}
		sides = append(sides, lp.Between(side, side))
	}
	model, err := lp.FromDense(p.Cost, rows, sides, nil)
	if err != nil {
		t.Fatal(err)
	}
	return lptest.Truth(&(*problem.Store)(model).Snapshot().Problem)
}

// claimsAt returns every claim about a basis, with an inverse that is off by a share.
func claimsAt(p *Dense, basic []int, share float64) (claims []DenseBasis) {
	var inverse mat.Dense
	basis := mat.NewDense(len(basic), len(basic), nil)
	for k, j := range basic {
		basis.SetCol(k, p.Columns[j])
	}
	_ = inverse.Inverse(basis) // the proof must cope with whatever a singular one leaves
	inverse.Scale(1+share, &inverse)
	var rows [][]float64
	for i := range basic {
		rows = append(rows, inverse.RawRowView(i))
	}
	for k := range basic {
		claims = append(claims, DenseBasis{Infeasibility, basic, rows, k})
	}
	for j := range p.Cost {
		claims = append(claims, DenseBasis{Unboundedness, basic, rows, j})
	}
	return append(claims, DenseBasis{Optimum, basic, rows, 0})
}

func TestDenseProofsAreTrue(t *testing.T) {
	proved := map[lp.Status]int{}
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := closeCall(rng)
		status, optimum := solveInFractions(t, p)
		for _, share := range []float64{0, 0, 0, 1e-7, 0.9} {
			for _, claim := range claimsAt(p, rng.Perm(len(p.Cost))[:len(p.Sides)], share) {
				answer := p.Prove(claim, 12)
				if answer == nil {
					continue
				}
				if proved[answer.Status]++; answer.Status != status {
					t.Fatalf("seed %d: %v is not %s", seed, p, answer.Status)
				}
				if claim.Claim != Optimum {
					continue
				}
				want := optimum.Float64()
				if math.Abs(answer.Objective-want) > 1e-12*math.Abs(want) || slices.Min(answer.Primal) < 0 {
					t.Fatalf("seed %d: %v has the optimum %v, not %v", seed, p, want, answer)
				}
			}
		}
	}
	if min(proved[lp.Optimal], proved[lp.Infeasible], proved[lp.Unbounded]) < 100 {
		t.Errorf("too few of some status: %v", proved)
	}
}
