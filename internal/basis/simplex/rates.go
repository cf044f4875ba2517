package simplex

import (
	"math"
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/sys/work"
)

// Hold factors a basis with nothing taken for negligible, for [Solver.Rates]. It
// reports false if the basis is singular in this precision.
func (s *Solver[T]) Hold(meter work.Meter, basis []Status) (bool, error) {
	const anySize = lu.ZeroExponent + 1
	s.SetBasis(basis)
	if err := s.refactor(meter, lu.Limits{Negligible: anySize, Dependent: anySize, Threshold: 1}); err != nil {
		return false, err
	}
	return !slices.ContainsFunc(s.basic, func(j int32) bool { return basis[j] != Basic }), nil
}

// Rates finds how fast the basic j changes with each of the listed nonbasic
// variables, which ascend. It stores each rate's sign and log₁₀ of its size, and
// returns a function that gives one in full until the next call.
func (s *Solver[T]) Rates(j int, nonbasic []int32, signs []int, logs []float64) func(k int) *big.Float {
	s.short.Set(s.position[j], s.kernels.Unit(-1))
	s.solveUndropped(s.factor.SolveTransposed)
	s.kernels.Combine(&s.row, s.long, &s.packed, s.rows.start, s.rows.start[1:], s.rows.Packed)
	shift := func(k int) int { return s.matrix.exponent[j] - s.matrix.exponent[nonbasic[k]] }
	for k, variable := range nonbasic {
		rate := entry(&s.row, variable)
		signs[k], logs[k] = s.ops.Sign(rate), (s.ops.Log2(rate)+float64(shift(k)))*(math.Ln2/math.Ln10)
	}
	return func(k int) *big.Float {
		return new(big.Float).SetMantExp(s.ops.Big(entry(&s.row, nonbasic[k])), shift(k))
	}
}
