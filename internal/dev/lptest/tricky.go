package lptest

import (
	"fmt"
	"math/rand/v2"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// Trick is a way in which a small problem can fool a tolerance.
type Trick string

// The tricks.
const (
	Spread         Trick = "spread"          // data over many orders of magnitude
	NearlyParallel Trick = "nearly-parallel" // rows that differ in their last digits
	TinyValues     Trick = "tiny-values"     // sides far below the coefficients
	FarBounds      Trick = "far-bounds"      // huge bounds in place of absent ones
	Growth         Trick = "growth"          // a solution that compounds, and dwarfs the data
	Rare           Trick = "rare"            // an optimum that turns on an unlikely event
)

// Tricks lists them.
func Tricks() []Trick { return []Trick{Spread, NearlyParallel, TinyValues, FarBounds, Growth, Rare} }

// Tricky generates a small degenerate problem, whose status is not known.
func Tricky(trick Trick, seed uint64) *problem.Named {
	t := &trickster{Rand: rand.New(rand.NewPCG(seed, uint64(len(trick)))), far: num.Inf(1)}
	switch trick {
	case Spread:
		t.aroundAPoint(t.spread(-9, 7), t.spread(-6, 5))
	case NearlyParallel:
		t.aroundAPoint(func() num.Number { return num.Int(1).Add(t.spread(-17, -8)()).Mul(num.Int(2*t.Int64N(2) - 1)) }, t.small)
	case TinyValues:
		t.aroundAPoint(t.small, t.spread(-30, 0))
	case FarBounds:
		t.far = num.Decimal(1, 6+t.IntN(20))
		t.aroundAPoint(t.small, t.small)
	case Growth:
		t.growth(num.Decimal(-1, 2+t.IntN(4)), 6+t.IntN(10))
	case Rare:
		t.rare()
	}
	return t.problem()
}

type trickster struct {
	*rand.Rand
	problem.Named
	entries []sparse.Triplet[num.Number]
	far     num.Number
}

func (t *trickster) small() num.Number { return num.Int(t.Int64N(9) - 4) }

func (t *trickster) spread(low, high int) func() num.Number {
	return func() num.Number { return num.Decimal(t.Int64N(199)-99, low+t.IntN(high-low+1)) }
}

func (t *trickster) addColumn(cost, lower, upper num.Number) {
	t.Cost, t.Lower, t.Upper = append(t.Cost, cost), append(t.Lower, lower), append(t.Upper, upper)
	t.ColumnNames = append(t.ColumnNames, fmt.Sprint("x", len(t.ColumnNames)))
}

func (t *trickster) addRow(lower, upper num.Number, terms map[int]num.Number) {
	for j, value := range terms {
		if !value.IsZero() {
			t.entries = append(t.entries, sparse.Triplet[num.Number]{Row: len(t.RowNames), Column: j, Value: value})
		}
	}
	t.RowLower, t.RowUpper = append(t.RowLower, lower), append(t.RowUpper, upper)
	t.RowNames = append(t.RowNames, fmt.Sprint("r", len(t.RowNames)))
}

func (t *trickster) problem() *problem.Named {
	matrix, _ := sparse.Assemble(len(t.RowNames), len(t.ColumnNames), t.entries) // all entries are in range
	t.Matrix = *matrix
	return &t.Named
}

// around returns an interval that holds v, often at an end.
func (t *trickster) around(v num.Number, value func() num.Number) (lower, upper num.Number) {
	reach := func() num.Number { return [...]num.Number{{}, {}, value().Abs(), t.far}[t.IntN(4)] }
	return v.Sub(reach()), v.Add(reach())
}

// aroundAPoint makes rows that a point satisfies, but for one in six problems.
func (t *trickster) aroundAPoint(entry, value func() num.Number) {
	point := make([]num.Number, 2+t.IntN(8))
	for j := range point {
		point[j] = value().Mul(num.Int(t.Int64N(3)))
		lower, upper := t.around(point[j], value)
		if t.IntN(2) == 0 {
			upper = point[j].Add(t.far)
		}
		t.addColumn(entry(), lower, upper)
	}
	t.Maximize = t.IntN(3) == 0
	for i := range 2 + t.IntN(7) {
		terms, activity := map[int]num.Number{}, num.Number{}
		for j, x := range point {
			if t.IntN(5) < 3 {
				terms[j] = entry()
				activity = activity.Add(terms[j].Mul(x))
			}
		}
		if i == 0 && t.IntN(6) == 0 {
			activity = activity.Add(value())
		}
		lower, upper := t.around(activity, value)
		t.addRow(lower, upper, terms)
	}
}

// growth makes two goods a stage, of which each stage needs many times the last one's.
func (t *trickster) growth(factor num.Number, stages int) {
	for stage := range stages {
		terms := map[int]num.Number{}
		for j := 2 * stage; j < 2*stage+2; j++ {
			t.addColumn(num.Int(1), num.Number{}, num.Inf(1))
			if terms[j] = num.Int(1 + t.Int64N(3)); stage > 0 {
				terms[j-2] = factor.Mul(num.Int(1 + t.Int64N(9)))
			}
		}
		t.addRow(num.Int(1), num.Inf(1), terms)
	}
}

// rare maximizes the chance that a chain, which nearly always falls back to its
// start, first climbs the one of two ladders that pays.
func (t *trickster) rare() {
	steps, up, first := 3+t.IntN(5), num.Decimal(1, -3-t.IntN(6)), num.Decimal(1+t.Int64N(9), -1)
	one := num.Int(1)
	for j := range 1 + 2*steps {
		t.addColumn(num.Int(int64(1-min(j, 1))), num.Number{}, [...]num.Number{one, num.Inf(1)}[steps%2])
	}
	t.Maximize = true
	t.addRow(num.Inf(-1), num.Number{}, map[int]num.Number{0: one, 1: first.Neg(), 1 + steps: first.Sub(one)})
	for j := 1; j <= 2*steps; j++ {
		terms, side := map[int]num.Number{0: up.Sub(one), j: one}, num.Number{}
		if j%steps != 0 {
			terms[j+1] = up.Neg()
		} else if j == steps {
			side = up
		}
		t.addRow(num.Inf(-1), side, terms)
	}
}
