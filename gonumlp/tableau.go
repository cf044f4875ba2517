package gonumlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/xprec/xprec/internal/verdict"
)

// negligible is the share of the data's size that the tableau takes for rounding
// error. It steers the search, and decides no verdict.
const negligible = 1e-11

// tableau is the textbook simplex method in float64, which has nothing to set up.
type tableau struct {
	// rows holds B⁻¹·[A I b], then the reduced costs, and then those of the first phase.
	rows          [][]float64
	basic         []int
	height, width int // of A
	stepsLeft     int
	// What is smaller than these counts as 0: in the last column, and in the costs.
	valueNoise, costNoise float64
}

// findBasis returns a candidate, or false if the rows are dependent or the method cycles.
func findBasis(p *verdict.Dense) (c verdict.DenseBasis, found bool) {
	t := newTableau(p)
	if !t.chooseBasis() {
		return c, false
	}
	if c.Claim, c.Ray = t.seekFeasible(); c.Claim == verdict.Feasibility {
		c.Claim, c.Ray = t.seekOptimum()
	}
	c.Basic, c.Inverse = t.basic, make([][]float64, t.height)
	for i := range c.Inverse {
		c.Inverse[i] = t.rows[i][t.width:][:t.height]
	}
	return c, t.stepsLeft > 0
}

func newTableau(p *verdict.Dense) *tableau {
	const stepsPerRow = 20 // several times the usual need
	m, n := len(p.Sides), len(p.Cost)
	t := &tableau{rows: make([][]float64, m+2), basic: make([]int, m), height: m, width: n, stepsLeft: stepsPerRow * (m + 1)}
	entries := make([]float64, (m+2)*(n+m+1))
	for i := range t.rows {
		t.rows[i] = entries[i*(n+m+1):][:n+m+1]
	}
	for i, side := range p.Sides {
		for j, column := range p.Columns {
			t.rows[i][j] = column[i]
		}
		t.rows[i][n+i], t.rows[i][n+m] = 1, side
	}
	copy(t.rows[m], p.Cost)
	t.costNoise = negligible * largest(p.Cost)
	return t
}

func largest(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }

func (t *tableau) value(i int) float64 { return t.rows[i][t.width+t.height] }

// chooseBasis is Gauss–Jordan elimination, with each row's largest entry as its pivot.
func (t *tableau) chooseBasis() bool {
	sizes := make([]float64, t.height)
	for i := range sizes {
		sizes[i] = largest(t.rows[i][:t.width])
	}
	for i, size := range sizes {
		row, best := t.rows[i], 0
		for j, entry := range row[:t.width] {
			if math.Abs(entry) >= math.Abs(row[best]) {
				best = j
			}
		}
		if !(math.Abs(row[best]) > negligible*size) {
			return false
		}
		t.pivot(i, best)
	}
	for i := range t.height {
		t.valueNoise = max(t.valueNoise, negligible*math.Abs(t.value(i)))
	}
	return true
}

func (t *tableau) pivot(i, j int) {
	row := t.rows[i]
	floats.Scale(1/row[j], row)
	row[j], t.basic[i] = 1, j
	for k, other := range t.rows {
		if k != i && other[j] != 0 {
			floats.AddScaled(other, -other[j], row)
		}
	}
	t.stepsLeft--
}

// seekFeasible is the dual simplex method, with costs that suit the first basis and have no ties.
func (t *tableau) seekFeasible() (_ verdict.Claim, ray int) {
	cost := t.rows[t.height+1][:t.width]
	for j := range cost {
		cost[j] = 1 + float64(j)/float64(t.width)
	}
	for _, j := range t.basic {
		cost[j] = 0
	}
	for t.stepsLeft > 0 {
		leaving := 0
		for i := range t.height {
			if t.value(i) < t.value(leaving) {
				leaving = i
			}
		}
		if !(t.value(leaving) < -t.valueNoise) {
			break
		}
		entering := leastRatio(t.width, func(j int) (room, rate float64) { return cost[j], -t.rows[leaving][j] })
		if entering < 0 {
			return verdict.Infeasibility, leaving
		}
		t.pivot(leaving, entering)
	}
	return verdict.Feasibility, 0
}

// seekOptimum is the primal simplex method, by Dantzig's rule.
func (t *tableau) seekOptimum() (_ verdict.Claim, ray int) {
	cost := t.rows[t.height][:t.width]
	for t.stepsLeft > 0 {
		entering := floats.MinIdx(cost)
		if !(cost[entering] < -t.costNoise) {
			break
		}
		leaving := leastRatio(t.height, func(i int) (room, rate float64) { return t.value(i), t.rows[i][entering] })
		if leaving < 0 {
			return verdict.Unboundedness, entering
		}
		t.pivot(leaving, entering)
	}
	return verdict.Optimum, 0
}

// leastRatio returns the line whose room is used up first, or −1 if none has a
// positive rate. Of those that tie it takes the fastest, which is the best pivot.
func leastRatio(count int, line func(k int) (room, rate float64)) int {
	best, least, fastest := -1, math.Inf(1), 0.0
	for k := range count {
		room, rate := line(k)
		if !(rate > negligible) {
			continue
		}
		if ratio := max(room, 0) / rate; ratio < least || ratio == least && rate > fastest {
			best, least, fastest = k, ratio, rate
		}
	}
	return best
}
