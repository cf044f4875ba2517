package ldl_test

import (
	"math"
	"slices"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/ldl"
	"github.com/xprec/xprec/sparse"
)

// An arrow fills completely if its full row comes first, and not at all if it comes last.
func TestFactorsInAGivenOrder(t *testing.T) {
	type vector = []f64.Float
	lower := &sparse.Pattern{Rows: 3, Columns: 3, Start: []int32{0, 3, 4, 5}, Index: []int32{0, 1, 2, 1, 2}}
	values, tiny := vector{4, 1, 1, 2, 3}, slices.Repeat(vector{1e-9}, 3)
	for nonzeros, order := range map[int64][]int32{6: {0, 1, 2}, 5: {2, 1, 0}} {
		analysis, err := ldl.Analyze(t.Context(), lower, &ldl.Options{Order: order})
		expect(t, "Analyze", err, nil)
		if analysis.Nonzeros() != nonzeros {
			t.Errorf("order %v: %d entries, want %d", order, analysis.Nonzeros(), nonzeros)
		}
		factors := ldl.NewFactors(analysis, f64.Float(0))
		_, err = factors.Factor(t.Context(), values[1:], tiny, tiny)
		expect(t, "too few values", err, ldl.ErrInvalid)
		_, err = factors.Factor(t.Context(), values, tiny, tiny)
		expect(t, "Factor", err, nil)
		columns := []vector{{4, 1, 1}, {1, 2, 0}, {1, 0, 3}}
		factors.Solve(columns...)
		for j, unit := range columns {
			unit[j]--
			if slices.ContainsFunc(unit, func(x f64.Float) bool { return !(math.Abs(float64(x)) < 1e-14) }) {
				t.Errorf("order %v: column %d of the identity is off by %v", order, j, unit)
			}
		}
	}
	for _, order := range [][]int32{{}, {0, 1}, {0, 1, 1}, {0, 1, 3}, {-1, 0, 1}} {
		_, err := ldl.Analyze(t.Context(), lower, &ldl.Options{Order: order})
		expect(t, "a bad order", err, ldl.ErrInvalid)
	}
}
