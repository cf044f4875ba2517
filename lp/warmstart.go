package lp

import "github.com/xprec/xprec/arith"

// WarmStart is a guess at a solution, by names, so that it outlives changes to
// the model. Names that a model lacks are ignored, and absent ones count as 0.
// A poor guess costs time, not accuracy.
type WarmStart struct {
	Primal map[string]float64 // by column
	Dual   map[string]float64 // by row
}

// WarmStart returns s as a guess for a similar model.
func (s *Solution[T]) WarmStart() *WarmStart {
	return &WarmStart{byName(s.ColumnNames, s.Primal), byName(s.RowNames, s.Dual)}
}

func byName[T arith.Field[T]](names []string, values []T) map[string]float64 {
	m := make(map[string]float64, len(values))
	for k := range min(len(names), len(values)) {
		m[names[k]] = arith.Float64(values[k])
	}
	return m
}
