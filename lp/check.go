package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
)

// ErrMismatch is wrapped by the errors of [Check]: the solution lacks what its
// status needs, or does not fit the model.
var ErrMismatch = errors.New("lp: solution does not fit the model")

// Check measures a solution against a model in exact arithmetic. It trusts
// nothing but the status, which chooses the measures: Ray for [Infeasible],
// Primal and Ray for [Unbounded], and otherwise Primal, Dual and Gap, which also
// covers the objective claimed. Ray is infinite if the ray proves nothing.
// If the solution has fractions, Check measures those.
func Check[T arith.Field[T]](model *Model, solution *Solution[T]) (Errors, error) {
	if model == nil || solution == nil {
		return Errors{}, fmt.Errorf("%w: one of them is nil", ErrMismatch)
	}
	named := (*problem.Store)(model).Snapshot()
	if solution.Status == Infeasible && solution.CrossedBounds != "" {
		return checkCrossedBounds(named, solution.CrossedBounds)
	}
	claim := solution.Exact
	if claim == nil {
		claim = &Exact{
			Objective: solution.Objective.Rat(),
			Primal:    fractionsOf(solution.Primal), Dual: fractionsOf(solution.Dual),
			PrimalRay: fractionsOf(solution.PrimalRay), DualRay: fractionsOf(solution.DualRay),
		}
	}
	p := measure.New(&named.Problem)
	switch solution.Status {
	case Infeasible:
		return checkInfeasible(p, claim)
	case Unbounded:
		return checkUnbounded(p, claim)
	}
	return checkPoint(p, claim)
}

func checkCrossedBounds(p *problem.Named, name string) (Errors, error) {
	j, i := slices.Index(p.ColumnNames, name), slices.Index(p.RowNames, name)
	if j < 0 && i < 0 {
		return Errors{}, fmt.Errorf("%w: no column or row is named %q", ErrMismatch, name)
	}
	crossed := j >= 0 && p.Lower[j].Cmp(p.Upper[j]) > 0 || i >= 0 && p.RowLower[i].Cmp(p.RowUpper[i]) > 0
	return Errors{Ray: rayError(measure.Violations{}, crossed)}, nil
}

func checkInfeasible(p *measure.Problem, claim *Exact) (Errors, error) {
	y, err := claim.DualRay.vector("DualRay", p.A.Rows)
	if err != nil {
		return Errors{}, err
	}
	return Errors{Ray: rayError(p.Farkas(y))}, nil
}

func checkUnbounded(p *measure.Problem, claim *Exact) (Errors, error) {
	x, xErr := claim.Primal.vector("Primal", p.A.Columns)
	d, dErr := claim.PrimalRay.vector("PrimalRay", p.A.Columns)
	if err := errors.Join(xErr, dErr); err != nil {
		return Errors{}, err
	}
	_, primal := p.Primal(x)
	return Errors{Primal: magnitudeOf(primal.Max()), Ray: rayError(p.Ray(d))}, nil
}

func checkPoint(p *measure.Problem, claim *Exact) (Errors, error) {
	x, xErr := claim.Primal.vector("Primal", p.A.Columns)
	y, yErr := claim.Dual.vector("Dual", p.A.Rows)
	if err := errors.Join(xErr, yErr); err != nil {
		return Errors{}, err
	}
	if claim.Objective == nil {
		return Errors{}, fmt.Errorf("%w: Objective is absent or not finite", ErrMismatch)
	}
	_, primal := p.Primal(x)
	bound, _, dual := p.Dual(y)
	gap := measure.Gap(p.Objective(x), bound, rational.FromRat(claim.Objective))
	return Errors{Primal: magnitudeOf(primal.Max()), Dual: magnitudeOf(dual.Max()), Gap: magnitudeOf(gap)}, nil
}

// fractionsOf returns the exact values of x, or nil if one is not finite.
func fractionsOf[T arith.Field[T]](x []T) *Fractions {
	v, ok := rational.FromField(x)
	if !ok {
		return nil
	}
	return (*Fractions)(&v)
}

// vector returns f if it is well formed and has the given length.
func (f *Fractions) vector(name string, length int) (rational.Vector, error) {
	switch {
	case f == nil || f.Denominator == nil || f.Denominator.Sign() <= 0 || slices.Contains(f.Numerators, nil):
		return rational.Vector{}, fmt.Errorf("%w: %s is absent or not finite", ErrMismatch, name)
	case len(f.Numerators) != length:
		return rational.Vector{}, fmt.Errorf("%w: %s has %d entries, not %d", ErrMismatch, name, len(f.Numerators), length)
	}
	return rational.Vector(*f), nil
}

func rayError(violations measure.Violations, proves bool) Magnitude {
	if !proves {
		return MagnitudeOfDigits(math.Inf(-1))
	}
	return magnitudeOf(violations.Max())
}

func magnitudeOf(f rational.Fraction) Magnitude { return MagnitudeOfDigits(f.Digits()) }
