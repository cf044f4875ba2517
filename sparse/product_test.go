package sparse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/sparse"
)

// The matrix is wide and full enough to be cut into several parts.
func TestOperatorIsRightAndTheSameOnAnyThreads(t *testing.T) {
	const rows, columns = 50, 20_000
	rng := rand.New(rand.NewPCG(1, 2))
	random := func(n int) (v []f64.Float) {
		for range n {
			v = append(v, f64.Float(rng.NormFloat64()))
		}
		return v
	}
	x, y, want := random(columns), random(rows), make([]f64.Float, rows+columns)
	var entries []sparse.Triplet[f64.Float]
	for _, value := range random(6 * columns) {
		i, j := rng.IntN(rows), rng.IntN(columns)
		entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: j, Value: value})
		want[i] += value * x[j]
		want[rows+j] += value * y[i]
	}
	a, err := sparse.Assemble(rows, columns, entries)
	if err != nil {
		t.Fatal(err)
	}
	products := func(threads int) []f64.Float {
		operator, both := sparse.NewOperator(a, 0, threads), random(rows+columns)
		for range 2 { // nothing of the first call may linger
			operator.Multiply(both[:rows], x)
			operator.MultiplyTransposed(both[rows:], y)
		}
		return both
	}
	alone := products(0)
	for k := range want {
		if math.Abs(float64(alone[k]-want[k])) > 1e-10 {
			t.Fatalf("element %d is %v, want %v", k, alone[k], want[k])
		}
	}
	if !slices.Equal(alone, products(3)) {
		t.Error("three threads change the result")
	}
}

func TestOperatorPanicsOnAShortVector(t *testing.T) {
	a, err := sparse.Assemble(2, 2, []sparse.Triplet[f64.Float]{{Row: 1, Column: 1, Value: 1}})
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if recover() == nil {
			t.Error("it read past the vector's end")
		}
	}()
	sparse.NewOperator(a, 0, 1).MultiplyTransposed(make([]f64.Float, 2), make([]f64.Float, 1, 2))
}
