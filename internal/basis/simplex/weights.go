package simplex

import (
	"math"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
)

// The dual method weighs a basic variable by the squared length of its row of B⁻¹:
// Forrest and Goldfarb's steepest edge. The weights belong to the basis alone, so
// they outlast changes of costs and bounds. At a basis from outside they start at
// 1, and each is put right when its row is first computed. The primal method
// estimates the lengths of its edges by Harris's Devex rule.

const (
	// A row's weight stays in this range, whatever cancels or overflows in its update.
	lightestRow, heaviestRow = 1e-4, 1e200
	// heaviestEdge is the weight at which Devex's estimates are too stale to keep.
	heaviestEdge = 1e12
)

// isSteepest reports whether the dual method uses steepest edges, and not Devex too.
// They steer away from ill-conditioned bases, and the optimal basis is often one
// where a crossover leaves much to do, or where float64 does not suffice.
func (s *Solver[T]) isSteepest() bool {
	return !s.crossed && !s.magnified && s.ops.Precision() <= vec.Float64Bits
}

// heaviestCounted limits a row's weight in its score. Steepest edges would ignore a row
// of B⁻¹ that grows along with its violation, until float64 cannot solve with the basis.
func (s *Solver[T]) heaviestCounted() float64 {
	const heaviest = 1e8 // which few rows of a sound basis reach
	if s.isSteepest() {
		return heaviest
	}
	return math.Inf(1)
}

// shadowOf returns x in float64, until the next call.
func (s *Solver[T]) shadowOf(x []T) []float64 {
	s.shadow = vec.Resized(s.shadow, len(x))
	s.ops.Pairs(s.shadow, nil, x)
	return s.shadow
}

func clampWeight(weight float64) float64 {
	if !(weight < heaviestRow) {
		return heaviestRow
	}
	if weight < lightestRow {
		return lightestRow
	}
	return weight
}

// weighRow gives the basic j, whose multipliers are at hand, its true weight.
func (s *Solver[T]) weighRow(j int32) {
	sum := 0.0
	for _, v := range s.shadowOf(s.multipliers.Value) {
		sum += v * v
	}
	s.rowWeight[j] = clampWeight(sum)
}

// updateRowWeights follows a pivot whose multipliers and column are at hand. Each
// row of B⁻¹ loses a multiple of the pivot's, so its new length follows from their
// product, and one solve gives all those products.
func (s *Solver[T]) updateRowWeights(entering, leaving int32, pivot T) {
	if !s.isSteepest() {
		s.updateDevex(s.rowWeight, lu.Packed[T]{Index: s.columnVariables, Value: s.column.Value}, pivot, leaving, entering)
		return
	}
	s.findProducts()
	weight, scale := s.rowWeight[leaving], 1/s.ops.Float64(pivot)
	for p, v := range s.shadowOf(s.column.Value) {
		j, multiple := s.columnVariables[p], v*scale
		s.rowWeight[j] = clampWeight(s.rowWeight[j] + multiple*(multiple*weight-2*s.products[p]))
	}
	s.rowWeight[entering] = clampWeight(weight * scale * scale)
}

// findProducts multiplies the row of B⁻¹ at hand with each row where the column at
// hand has an entry. That solve can be dense while all else is sparse, so it may take
// only half of the operations. Beyond that the rows are taken to be orthogonal.
func (s *Solver[T]) findProducts() {
	s.touched += s.factor.Work()
	if 2*s.weighing > s.operations+s.touched {
		s.products = vec.Zeroed(s.products, len(s.column.Index))
		return
	}
	for p, i := range s.multipliers.Index {
		s.short.Set(i, s.multipliers.Value[p])
	}
	s.factor.Solve(s.short)
	s.packed.Value = vec.Resized(s.packed.Value, len(s.column.Index))
	s.ops.Gather(s.packed.Value, s.short.Value, s.column.Index)
	s.short.Clear()
	s.products = append(s.products[:0], s.shadowOf(s.packed.Value)...)
	operations := s.factor.Work()
	s.touched, s.weighing = s.touched+operations, s.weighing+operations
}

// inheritRowWeight weighs entering after a primal pivot, whose multipliers are at hand.
// Its row of B⁻¹ is that of leaving over the pivot. The other weights stay as estimates.
func (s *Solver[T]) inheritRowWeight(entering, leaving int32, pivot T) {
	if s.isSteepest() {
		s.weighRow(leaving)
		size := s.ops.Float64(pivot)
		s.rowWeight[entering] = clampWeight(s.rowWeight[leaving] / (size * size))
	}
}

// updateDevex follows a pivot on the entry of from in a tableau's row or column, given
// by variable; to takes the place of from.
func (s *Solver[T]) updateDevex(weights []float64, line lu.Packed[T], pivot T, from, to int32) {
	size := s.ops.Float64(pivot)
	scale := weights[from] / (size * size)
	if !(scale < heaviestEdge) {
		vec.Fill(weights, 1)
		return
	}
	for p, v := range s.shadowOf(line.Value) {
		if j, weight := line.Index[p], v*v*scale; weight > weights[j] {
			weights[j] = weight
		}
	}
	weights[to] = max(scale, 1)
}
