package simplex

import (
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

// shadowOf returns x in float64, until the next call.
func (s *Solver[T]) shadowOf(x []T) []float64 {
	s.shadow = resized(s.shadow, len(x))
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
func (s *Solver[T]) updateRowWeights(leaving int32, pivot T) {
	s.findProducts()
	weight, scale := s.rowWeight[leaving], 1/s.ops.Float64(pivot)
	for p, v := range s.shadowOf(s.column.Value) {
		j, multiple := s.columnVariables[p], v*scale
		s.rowWeight[j] = clampWeight(s.rowWeight[j] + multiple*(multiple*weight-2*s.products[p]))
	}
	s.rowWeight[leaving] = weight
}

// findProducts multiplies the row of B⁻¹ at hand with each row where the column at
// hand has an entry. That solve can be dense while all else is sparse, so it may take
// only half of the operations. Beyond that the rows are taken to be orthogonal.
func (s *Solver[T]) findProducts() {
	s.touched += s.factor.Work()
	if 2*s.weighing > s.operations+s.touched {
		s.products = zeroed(s.products, len(s.column.Index))
		return
	}
	for p, i := range s.multipliers.Index {
		s.short.Set(i, s.multipliers.Value[p])
	}
	s.factor.Solve(s.short)
	s.packed.Value = resized(s.packed.Value, len(s.column.Index))
	s.ops.Gather(s.packed.Value, s.short.Value, s.column.Index)
	s.short.Clear()
	s.products = append(s.products[:0], s.shadowOf(s.packed.Value)...)
	operations := s.factor.Work()
	s.touched, s.weighing = s.touched+operations, s.weighing+operations
}

// inheritRowWeight weighs entering, whose row of B⁻¹ is that of leaving over the pivot.
func (s *Solver[T]) inheritRowWeight(entering, leaving int32, pivot T) {
	size := s.ops.Float64(pivot)
	s.rowWeight[entering] = clampWeight(s.rowWeight[leaving] / (size * size))
}

// updateEdgeWeights follows a pivot whose row is at hand.
func (s *Solver[T]) updateEdgeWeights(entering, leaving int32, pivot T) {
	size := s.ops.Float64(pivot)
	scale := s.edgeWeight[entering] / (size * size)
	if !(scale < heaviestEdge) {
		vec.Fill(s.edgeWeight, 1)
		return
	}
	for p, v := range s.shadowOf(s.row.Value) {
		if j, weight := s.row.Index[p], v*v*scale; weight > s.edgeWeight[j] {
			s.edgeWeight[j] = weight
		}
	}
	s.edgeWeight[leaving] = max(scale, 1)
}
