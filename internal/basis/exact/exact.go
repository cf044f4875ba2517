// Package exact solves a basis in fractions.
//
// It uses p-adic lifting, which needs one sparse factorization modulo a
// word-sized prime and no arithmetic on fractions. It judges nothing: whether
// the vectors are feasible is for package verdict to check.
package exact

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// Basis is a factored basis. A primal solve and a dual one may run at once.
// Their only errors are those of the meter.
type Basis struct {
	p        *measure.Problem
	statuses []simplex.Status
	system   *system
}

// Factor sets up the equations of a basis: its columns in the rows that are not
// basic. The error is [ErrSingular] or one of the meter.
func Factor(meter work.Meter, p *measure.Problem, statuses []simplex.Status) (*Basis, error) {
	var rows, columns []int32
	for j, status := range statuses {
		if i := j - p.A.Columns; i < 0 && status == simplex.Basic {
			columns = append(columns, int32(j))
		} else if i >= 0 && status != simplex.Basic {
			rows = append(rows, int32(i))
		}
	}
	system, err := newSystem(meter, &p.A.Matrix, rows, columns)
	return &Basis{p, statuses, system}, err
}

// Solve returns the x that is 0 outside the given columns of a, and has a·x = b
// in the given rows. Its errors are those of [Factor], and [ErrConflict].
func Solve(meter work.Meter, a *rational.Matrix, rows, columns []int32, b rational.Vector) (rational.Vector, error) {
	system, err := newSystem(meter, &a.Matrix, rows, columns)
	if err != nil {
		return rational.Vector{}, err
	}
	scaled := a.ScaleByRow(b)
	if system.conflicts(&a.Matrix, scaled.Numerators) {
		return rational.Vector{}, ErrConflict
	}
	return system.solve(meter, scaled)
}

// Primal returns the basic solution.
func (b *Basis) Primal(meter work.Meter) (rational.Vector, error) {
	n := b.p.A.Columns
	return b.completePrimal(meter, held(b.p.Columns, b.statuses[:n]), held(b.p.Rows, b.statuses[n:]))
}

// Dual returns the rows' multipliers.
func (b *Basis) Dual(meter work.Meter) (rational.Vector, error) {
	return b.completeDual(meter, b.p.Cost)
}

// PrimalRay returns the edge along which the certificate's variable moves.
func (b *Basis) PrimalRay(meter work.Meter, c simplex.Certificate) (rational.Vector, error) {
	columns, rows := b.unit(c)
	return b.completePrimal(meter, columns, rows)
}

// DualRay returns the duals of the objective that takes the certificate's variable towards its bounds.
func (b *Basis) DualRay(meter work.Meter, c simplex.Certificate) (rational.Vector, error) {
	columns, rows := b.unit(c)
	y, err := b.completeDual(meter, columns.Plus(1, b.p.A.MultiplyTransposed(rows)))
	if err != nil {
		return y, err
	}
	return rows.Plus(-1, y), nil
}

// unit returns the certificate's sign at its variable and 0 elsewhere, by column and by row.
func (b *Basis) unit(c simplex.Certificate) (columns, rows rational.Vector) {
	all, one := slices.Repeat([]*big.Int{new(big.Int)}, len(b.statuses)), big.NewInt(1)
	all[c.Variable] = big.NewInt(int64(c.Sign))
	return rational.Vector{Numerators: all[:b.p.A.Columns], Denominator: one}, rational.Vector{Numerators: all[b.p.A.Columns:], Denominator: one}
}

// held returns the bounds on which the nonbasic variables are, and 0 for the others.
func held(bounds measure.Intervals, basis []simplex.Status) rational.Vector {
	values := slices.Repeat([]*big.Int{new(big.Int)}, len(basis))
	for j, status := range basis {
		if status == simplex.AtLower && bounds.Lower[j] != nil {
			values[j] = bounds.Lower[j]
		} else if status == simplex.AtUpper && bounds.Upper[j] != nil {
			values[j] = bounds.Upper[j]
		}
	}
	return rational.Vector{Numerators: values, Denominator: bounds.Denominator}
}

// completePrimal returns the x with the given nonbasic values and nonbasic activities.
func (b *Basis) completePrimal(meter work.Meter, columns, rows rational.Vector) (rational.Vector, error) {
	basic, err := b.system.solve(meter, b.p.A.ScaleByRow(rows).Plus(-1, b.p.A.MultiplyIntegers(columns)))
	if err != nil {
		return basic, err
	}
	return columns.Plus(1, basic), nil
}

// completeDual returns the y that is 0 in basic rows and leaves no cost in basic columns.
func (b *Basis) completeDual(meter work.Meter, cost rational.Vector) (rational.Vector, error) {
	y, err := b.system.solveTransposed(meter, cost)
	if err != nil {
		return y, err
	}
	return b.p.A.ScaleByRow(y), nil
}
