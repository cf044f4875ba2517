package claim

import (
	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// checkBasis confirms that the statuses are a basis, and that the solution is that basis's to the tolerance.
func (r *review) checkBasis(meter work.Meter, values, multipliers *sums) error {
	if r.Basis == nil {
		return nil
	}
	if values == nil || multipliers == nil {
		r.Skip("the basis", "the file lacks primal or dual values")
		return nil
	}
	m := r.model
	var columns []int
	basics := 0
	for k := range m.Columns + m.Rows {
		if !r.fitsStatus(k, values, multipliers) {
			r.Refute("the basis has no status for %s that fits the solution", NameOf(m, k))
			return nil
		}
		if r.Basis[k] != lp.Basic {
			continue
		}
		if basics++; k < m.Columns {
			columns = append(columns, k)
		}
	}
	if basics != m.Rows {
		r.Refute("the basis has %d members, where the rows call for %d", basics, m.Rows)
		return nil
	}
	isBinding := func(i int32) bool { return r.Basis[m.Columns+int(i)] != lp.Basic }
	isRegular, err := exact.HasRank(meter, &r.exact.A.Matrix, isBinding, columns, len(columns))
	if err == nil && !isRegular {
		r.Refute("the basis is singular")
	}
	return err
}

func (r *review) fitsStatus(k int, values, multipliers *sums) bool {
	var zero num.Number
	switch lower, upper := r.model.BoundsAt(k); r.Basis[k] {
	case lp.Basic:
		return multipliers.isNear(k, zero, r.tolerance)
	case lp.AtLower:
		return !lower.IsInf() && values.isNear(k, lower, r.tolerance)
	case lp.AtUpper:
		return !upper.IsInf() && values.isNear(k, upper, r.tolerance)
	case lp.AtZero:
		return lower.IsInf() && upper.IsInf() && values.isNear(k, zero, r.tolerance)
	}
	return false
}
