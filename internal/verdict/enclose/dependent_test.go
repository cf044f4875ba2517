package enclose

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// dependentSystem returns n equations that x satisfies, in n free columns. The last is a combination of all the others.
func dependentSystem(random *rand.Rand, n int, density float64) (p *problem.Problem, x []num.Number) {
	rows, sides := make([][]num.Number, n), make([]num.Number, n)
	for i := range rows {
		rows[i], x = make([]num.Number, n), append(x, num.Int(1+random.Int64N(9)).Quo(num.Int(7)))
	}
	for i, row := range rows[:n-1] {
		for j := range row {
			if j == i || j == i+1 || random.Float64() < density {
				row[j] = num.Int(1 + random.Int64N(999))
				rows[n-1][j] = rows[n-1][j].Add(row[j].Mul(num.Int(int64(1 + i%3))))
			}
		}
	}
	for i, row := range rows {
		for j, entry := range row {
			sides[i] = sides[i].Add(entry.Mul(x[j]))
		}
	}
	free := func(sign int) []num.Number { return slices.Repeat([]num.Number{num.Inf(sign)}, n) }
	p = &problem.Problem{Cost: make([]num.Number, n), Lower: free(-1), Upper: free(1), RowLower: sides, RowUpper: sides}
	p.Matrix = matrixOf(n, func(i, j int) bool { return !rows[i][j].IsZero() }, func(i, j int) num.Number { return rows[i][j] })
	return p, x
}

// invisible returns a tiny number that is 0 modulo each prime that a short lifting may try first.
func invisible() num.Number {
	product := num.Decimal(1, -300)
	for n := int64(1<<54 - 200); n < 1<<54; n++ {
		if big.NewInt(n).ProbablyPrime(0) {
			product = product.Mul(num.Int(n))
		}
	}
	return product
}

// Elimination and lifting each confirm a true dependency, and none that only rounding makes.
func TestOnlyExactDependenciesAreProved(t *testing.T) {
	meter := work.Until(t.Context())
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 8))
		p, x := dependentSystem(random, []int{3, 8, 20}[seed%3], []float64{0.1, 1}[seed/12])
		switch seed % 4 {
		case 1:
			p.RowLower[0] = p.RowLower[0].Add(num.Decimal(1, -60))
		case 2:
			p.RowLower[0] = p.RowLower[0].Add(invisible())
		case 3:
			p.Value[0] = p.Value[0].Add(num.Decimal(1, -60))
		}
		h := (&Attempt{Problem: p, Bits: 106}).primalOf(vectorOf(106, x), false)
		whole, q := h.prove(meter), h.equations()
		b, err := boundInverse(meter, q, ladder.Ladder{}.AtLeast(106))
		if err != nil {
			t.Fatal(err)
		}
		for way, err := range map[string]error{"the proof": whole, "elimination": h.eliminate(meter, q, b.involved, 1), "lifting": h.lift(meter, q, b)} {
			if seed%4 == 0 && err != nil || seed%4 != 0 && !errors.Is(err, errIndependent) {
				t.Errorf("seed %d: %s gives %v", seed, way, err)
			}
		}
	}
}
