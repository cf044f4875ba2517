package lptest

import (
	"math/rand/v2"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Minimax fits 1/(t + pole) on a grid of [0, 1] by a polynomial in powers of t. It is
// dense, and its condition and the digits to its optimum grow with the degree.
func Minimax(degree, points int, pole int64) *problem.Named {
	t := new(trickster)
	for range degree + 1 {
		t.addColumn(num.Number{}, num.Inf(-1), num.Inf(1))
	}
	t.addColumn(num.Int(1), num.Number{}, num.Inf(1))
	for i := range int64(points) {
		at, terms := num.Int(i).Quo(num.Int(int64(points-1))), map[int]num.Number{0: num.Int(1)}
		for j := range degree {
			terms[j+1] = terms[j].Mul(at)
		}
		value := num.Int(1).Quo(at.Add(num.Int(pole)))
		terms[degree+1] = num.Int(1)
		t.addRow(value, num.Inf(1), terms)
		terms[degree+1] = num.Int(-1)
		t.addRow(num.Inf(-1), value, terms)
	}
	return t.problem()
}

// Compounding is a sparse problem whose solution gains about three digits with each stage.
func Compounding(stages int) *problem.Named {
	t := &trickster{Rand: rand.New(rand.NewPCG(1, uint64(stages)))}
	t.growth(num.Int(-1000), stages)
	return t.problem()
}
