package standard

import (
	"math"

	"github.com/xprec/xprec/internal/model/problem"
)

// Units returns the layout's scaling in powers of ten, which keep exact numbers short.
func (l *Layout) Units() problem.Units {
	decimal := func(exponents ...int32) []int {
		powers := make([]int, len(exponents))
		for k, e := range exponents {
			powers[k] = int(math.Round(float64(e) * (math.Ln2 / math.Ln10)))
		}
		return powers
	}
	return problem.Units{Row: decimal(l.row...), Column: decimal(l.column...), Objective: decimal(l.objective)[0]}
}
