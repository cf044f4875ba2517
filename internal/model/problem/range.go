package problem

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
)

// Within reports whether each finite number of p, and each entry of the vectors
// that are not nil, is 0 or has a magnitude from 2⁻ᵉ to 2ᵉ.
func (p *Problem) Within(e int, vectors ...vec.Vector) bool {
	for _, numbers := range [...][]num.Number{p.Value, p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper, {p.Offset}} {
		if !num.AllWithin(numbers, e) {
			return false
		}
	}
	return !slices.ContainsFunc(vectors, func(v vec.Vector) bool { return v != nil && !v.Within(e) })
}
