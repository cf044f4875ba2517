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

// changeUnits scales the costs, the sides and the columns, some of them to the ends of float64's range.
func changeUnits(p *Dense, rng *rand.Rand) {
	for _, v := range append([][]float64{p.Cost, p.Sides}, p.Columns...) {
		unit := num.Decimal(1, []int{0, 0, 0, -8, 8, -160, 160, -300, 300, -322}[rng.IntN(10)])
		for k, x := range v {
			v[k] = num.Shortest(x).Mul(unit).Float64()
		}
	}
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
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := closeCall(rng)
		if seed%3 == 0 {
			changeUnits(p, rng)
		}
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
				if !(math.Abs(answer.Objective-want) <= 1e-12*math.Abs(want)) || (answer.Objective == 0) != optimum.IsZero() || slices.Min(answer.Primal) < 0 {
					t.Fatalf("seed %d: %v has the optimum %v, not %v", seed, p, want, answer)
				}
			}
		}
	}
	if min(proved[lp.Optimal], proved[lp.Infeasible], proved[lp.Unbounded]) < 50 {
		t.Errorf("too few of some status: %v", proved)
	}
}

func TestDenseRefusesWhatIsMalformed(t *testing.T) {
	p, one := &Dense{Cost: []float64{1, 1}, Sides: []float64{1}, Columns: [][]float64{{1}, {1}}}, [][]float64{{1}}
	if answer := p.Prove(DenseBasis{Optimum, []int{0}, one, -1}, 8); answer == nil || !slices.Equal(answer.Primal, []float64{1, 0}) {
		t.Errorf("the optimum is %v", answer)
	}
	for _, c := range []DenseBasis{{Optimum, nil, one, 0}, {Optimum, []int{0}, nil, 0}, {Direction, []int{0}, one, 0}} {
		if p.Prove(c, 8) != nil {
			t.Errorf("%v is proved", c)
		}
	}
	for _, place := range []*float64{&p.Cost[1], &p.Sides[0], &p.Columns[1][0]} {
		for _, *place = range []float64{5e-324, math.NaN(), math.Inf(1), 1} {
			if p.hasAbnormalData() != (*place != 1) || (p.Prove(DenseBasis{Optimum, []int{0}, one, 0}, 8) != nil) != (*place == 1) {
				t.Errorf("%v is misjudged", p)
			}
		}
	}
}

// Each problem has a reduced cost or a basic variable just below 0, at the basis of its first columns.
func TestDenseZerosAreExact(t *testing.T) {
	const large = 1 << 27 // (large − 1)·(large + 1) and large² are one float64
	for _, p := range []*Dense{
		{Cost: []float64{large, large - 1}, Sides: []float64{0}, Columns: [][]float64{{large + 1}, {large}}},
		{Cost: []float64{1.34217728, 1.34217727}, Sides: []float64{0}, Columns: [][]float64{{large + 1}, {large}}},
		{Cost: []float64{0.1, 0.09999999999999999}, Sides: []float64{0}, Columns: [][]float64{{1}, {1}}},
		{Cost: []float64{1, 1}, Sides: []float64{0}, Columns: [][]float64{{1}, {1.0000000000000002}}},
		{Cost: []float64{1, 1}, Sides: []float64{0}, Columns: [][]float64{{0.9999999999999999}, {1}}},
		{Cost: []float64{0, 0}, Sides: []float64{1.0000000000000002, 1}, Columns: [][]float64{{1, 1}, {0, 1}}},
	} {
		claims := claimsAt(p, []int{0, 1}[:len(p.Sides)], 0)
		if answer := p.Prove(claims[len(claims)-1], 8); answer != nil {
			t.Errorf("the first basis of %v is taken for optimal", p)
		}
	}
}

func TestDenseProvesAnOptimumOfZero(t *testing.T) {
	p := &Dense{Cost: []float64{0.1, -0.1}, Sides: []float64{0.3, 0}, Columns: [][]float64{{1, 1}, {2, -1}}}
	claims := claimsAt(p, []int{0, 1}, 0)
	if answer := p.Prove(claims[len(claims)-1], 8); answer == nil || answer.Objective != 0 {
		t.Errorf("the optimum is %v", answer)
	}
}
