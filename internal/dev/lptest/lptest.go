// Package lptest generates linear programs with a planted answer, for tests.
package lptest

import (
	"fmt"
	"math/rand/v2"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// Kind is a family of problems.
type Kind string

// The families. All but Infeasible and Unbounded have an optimum.
const (
	Plain         Kind = "plain"
	Degenerate    Kind = "degenerate"
	RankDeficient Kind = "rank-deficient"
	BadlyScaled   Kind = "badly-scaled"
	Infeasible    Kind = "infeasible"
	Unbounded     Kind = "unbounded"
)

// Kinds lists the families.
func Kinds() []Kind {
	return []Kind{Plain, Degenerate, RankDeficient, BadlyScaled, Infeasible, Unbounded}
}

// Planted is a problem with its answer.
type Planted struct {
	*problem.Named
	Status lp.Status
	// Optimum is set if the status is lp.Optimal.
	Optimum num.Number
}

// Model returns the problem as a model of its own.
func (p *Planted) Model() *lp.Model { return (*lp.Model)(problem.NewStore(p.Named)) }

// New generates a problem of at least 3 rows and columns. It has every kind of bound and row, and either sense.
func New(kind Kind, seed uint64, rows, columns int) *Planted {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, uint64(len(kind)))), degenerate: kind == Degenerate}
	g.fillMatrix(rows, columns, kind == RankDeficient)
	g.plantOptimum()
	planted := &Planted{Status: lp.Optimal}
	switch kind {
	case Infeasible:
		planted.Status = lp.Infeasible
		g.addContradiction()
	case Unbounded:
		planted.Status = lp.Unbounded
		g.addRay()
	}
	planted.Named, planted.Optimum = g.problem()
	if kind == BadlyScaled {
		planted.Named = Rescale(planted.Named, seed, 8)
	}
	return planted
}

// Wide returns a problem with few rows, and so many entries that threads share
// the passes over them. It has an optimum, which is not planted.
func Wide(seed uint64) *Planted {
	const entries = 50_000
	p := New(Plain, seed, 20, 9)
	for j := 0; len(p.Index) < entries; j++ {
		rows, values := p.Column(j % 9)
		for k, i := range rows {
			p.Index, p.Value = append(p.Index, i), append(p.Value, values[k].Mul(num.Decimal(int64(1+(j+k)*(k+7)%997), -2)))
		}
		p.Start, p.Columns = append(p.Start, int32(len(p.Index))), p.Columns+1
		p.Cost = append(p.Cost, num.Decimal(int64(j*7919%10007), -1))
		p.Lower, p.Upper = append(p.Lower, num.Number{}), append(p.Upper, num.Int(1))
		p.ColumnNames = append(p.ColumnNames, fmt.Sprint("extra", j))
	}
	return &Planted{Named: p.Named, Status: lp.Optimal}
}

// interval is a pair of bounds around a planted value.
type interval struct {
	lower, upper      num.Number
	value, multiplier int64
}

type generator struct {
	*rand.Rand
	degenerate    bool
	a             [][]int64
	rows, columns []interval
	cost          []int64
}

func (g *generator) small() int64 { return int64(g.IntN(19) - 9) }

func (g *generator) fillMatrix(rows, columns int, dependent bool) {
	g.a = make([][]int64, rows)
	for i := range g.a {
		g.a[i] = make([]int64, columns)
		if dependent && i > rows/2 {
			first, second := g.a[g.IntN(i)], g.a[g.IntN(i)]
			for j := range columns {
				g.a[i][j] = first[j] - 2*second[j]
			}
			continue
		}
		for range 1 + g.IntN(6) {
			g.a[i][g.IntN(columns)] = g.small()
		}
	}
}

// around chooses bounds for a value, and a multiplier that is complementary to them.
func (g *generator) around(value int64) interval {
	v := interval{num.Inf(-1), num.Inf(1), value, 0}
	if g.IntN(2) == 0 {
		v.lower = num.Int(value - 1 - g.Int64N(9))
	}
	if g.IntN(3) == 0 {
		v.upper = num.Int(value + 1 + g.Int64N(9))
	}
	switch g.IntN(6) {
	case 0, 1:
		v.lower, v.multiplier = num.Int(value), 1+g.Int64N(9)
	case 2:
		v.upper, v.multiplier = num.Int(value), -1-g.Int64N(9)
	case 3:
		v.lower, v.upper, v.multiplier = num.Int(value), num.Int(value), g.small()
	}
	if g.degenerate && g.IntN(2) == 0 {
		v.multiplier = 0
	}
	return v
}

func (g *generator) plantOptimum() {
	for range g.a[0] {
		column := g.around(g.small())
		g.columns, g.cost = append(g.columns, column), append(g.cost, column.multiplier)
	}
	for _, entries := range g.a {
		row := g.around(g.activity(entries))
		g.rows = append(g.rows, row)
		for j, entry := range entries {
			g.cost[j] += entry * row.multiplier
		}
	}
}

func (g *generator) activity(entries []int64) (sum int64) {
	for j, entry := range entries {
		sum += entry * g.columns[j].value
	}
	return sum
}

// addContradiction adds a row that a combination of active rows and bounds forbids.
func (g *generator) addContradiction() {
	entries := make([]int64, len(g.columns))
	for j, column := range g.columns {
		entries[j] = column.multiplier * g.Int64N(2)
	}
	for i, row := range g.rows {
		weight := row.multiplier * g.Int64N(2)
		for j, entry := range g.a[i] {
			entries[j] += weight * entry
		}
	}
	g.a = append(g.a, entries)
	g.rows = append(g.rows, interval{lower: num.Inf(-1), upper: num.Int(g.activity(entries) - 1)})
}

// addRay adds a column that undoes the first three, at a profit.
func (g *generator) addRay() {
	const undone = 3
	cost := int64(-1)
	for j := range undone {
		g.columns[j].upper = num.Inf(1)
		cost -= g.cost[j]
	}
	for i, entries := range g.a {
		g.a[i] = append(entries, -entries[0]-entries[1]-entries[2])
	}
	g.columns, g.cost = append(g.columns, interval{upper: num.Inf(1)}), append(g.cost, cost)
}

func (g *generator) problem() (p *problem.Named, optimum num.Number) {
	p = &problem.Named{Name: "planted", ObjectiveName: "cost"}
	p.Maximize, p.Offset = g.IntN(2) == 0, num.Decimal(g.small(), -1)
	p.Pattern = sparse.Pattern{Rows: len(g.rows), Columns: len(g.columns), Start: []int32{0}}
	optimum = p.Offset
	for j, column := range g.columns {
		cost := num.Int(g.cost[j])
		if p.Maximize {
			cost = cost.Neg()
		}
		optimum = optimum.Add(cost.Mul(num.Int(column.value)))
		p.Cost, p.Lower, p.Upper = append(p.Cost, cost), append(p.Lower, column.lower), append(p.Upper, column.upper)
		p.ColumnNames = append(p.ColumnNames, fmt.Sprint("x", j))
		for i := range g.a {
			if g.a[i][j] != 0 {
				p.Index, p.Value = append(p.Index, int32(i)), append(p.Value, num.Int(g.a[i][j]))
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	for i, row := range g.rows {
		p.RowLower, p.RowUpper = append(p.RowLower, row.lower), append(p.RowUpper, row.upper)
		p.RowNames = append(p.RowNames, fmt.Sprint("r", i))
	}
	return p, optimum
}
