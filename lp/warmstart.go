package lp

import "github.com/xprec/xprec/arith"

// WarmStart is a guess at a solution, by names, so that it outlives changes to
// the model. Names that a model lacks are ignored, and absent ones count as 0.
// A poor guess costs time, not accuracy.
type WarmStart struct {
	Primal map[string]float64 // by column
	Dual   map[string]float64 // by row
	// ColumnBasis and RowBasis, unless both are nil, are a basis for the simplex
	// method to go on from. Absent columns are [AtLower], and absent rows [Basic].
	ColumnBasis, RowBasis map[string]BasisStatus
}

// WarmStart returns s as a guess for a similar model, or nil for nil.
func (s *Solution[T]) WarmStart() *WarmStart {
	if s == nil {
		return nil
	}
	w := &WarmStart{Primal: byName(s.ColumnNames, s.Primal), Dual: byName(s.RowNames, s.Dual)}
	if s.Basis != nil {
		w.ColumnBasis, w.RowBasis = statusByName(s.ColumnNames, s.Basis.Columns), statusByName(s.RowNames, s.Basis.Rows)
	}
	return w
}

func statusByName(names []string, statuses []BasisStatus) map[string]BasisStatus {
	m := make(map[string]BasisStatus, len(statuses))
	for k := range min(len(names), len(statuses)) {
		m[names[k]] = statuses[k]
	}
	return m
}

func byName[T arith.Field[T]](names []string, values []T) map[string]float64 {
	m := make(map[string]float64, len(values))
	for k := range min(len(names), len(values)) {
		m[names[k]] = arith.Float64(values[k])
	}
	return m
}
