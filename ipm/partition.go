package ipm

import "math"

// Doubt says how unclear the optimal face is, after Predict. Near the end the
// affine direction takes one of each pair to 0 and leaves the other, so its
// relative changes are −1 and 0, in any units. Doubt is their largest product:
// near 0 once every pair has decided, and ¼ or more while one has not.
func (m *Method[T]) Doubt() float64 {
	second := m.scratchOf(m.pairs)
	m.ops.Mul(second, m.affine.Primal, m.affine.Dual)
	m.ops.Quo(second, second, m.products)
	if doubt := m.ops.Float64(m.ops.MaxAbs(second)); !math.IsNaN(doubt) {
		return doubt
	}
	return math.Inf(1)
}

// Limit returns where the iterates are heading, after Predict: the end of the
// affine direction, and which primal variables of the pairs vanish there.
// The point is valid until the next call on m.
func (m *Method[T]) Limit() (limit *Point[T], vanishes []bool) {
	m.addScaled(m.trial, &direction[T]{Point: m.Point}, m.one, m.affine)
	return m.trial.Point, m.below(m.affine.Primal, m.Point.Primal, -0.5)
}

// Trend reports which primal variables of the pairs have fallen more than their
// multipliers since an earlier iterate.
func (m *Method[T]) Trend(earlier *Point[T]) (vanishes []bool) {
	m.ops.Mul(m.target, m.Point.Primal, earlier.Dual)
	m.ops.Mul(m.trial.Dual, m.Point.Dual, earlier.Primal)
	return m.below(m.target, m.trial.Dual, 1)
}

// below reports, for each pair, whether numerator/denominator is below limit.
func (m *Method[T]) below(numerator, denominator []T, limit float64) []bool {
	ratios, floats, result := m.scratchOf(m.pairs), make([]float64, m.pairs), make([]bool, m.pairs)
	m.ops.Quo(ratios, numerator, denominator)
	m.ops.Pairs(floats, nil, ratios)
	for k, ratio := range floats {
		result[k] = ratio < limit
	}
	return result
}
