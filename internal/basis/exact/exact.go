// Package exact turns a basis into a proof in fractions.
//
// It solves the basis by p-adic lifting, which needs one sparse factorization
// modulo a word-sized prime and no arithmetic on fractions. Whatever it returns
// has passed package measure with errors of exactly 0.
package exact

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/verdict/measure"
)

// ErrRefuted says that a basis does not prove what was claimed of it.
var ErrRefuted = errors.New("exact: the basis is no proof")

// Claim is what a simplex method in floating point ended with.
type Claim struct {
	Result      simplex.Result
	Basis       []simplex.Status
	Certificate simplex.Certificate
}

// Proof holds a verdict's fractions. Vectors are nil where the verdict has none.
type Proof struct {
	Objective                           rational.Fraction
	Primal, Activity, Dual, ReducedCost *rational.Vector
	PrimalRay, DualRay                  *rational.Vector
}

// Prove returns the proof of a claim about p, or else [ErrRefuted] or the error of ctx.
func Prove(ctx context.Context, p *measure.Problem, claim Claim, threads int) (*Proof, error) {
	v := &prover{ctx: ctx, Problem: p, Claim: claim}
	var parts []func() error
	switch claim.Result {
	case simplex.Optimal:
		parts = append(parts, v.provePrimal, v.proveDual)
	case simplex.Infeasible:
		parts = append(parts, v.proveDualRay)
	case simplex.Unbounded:
		parts, threads = append(parts, v.provePrimal, v.provePrimalRay), 1 // both use the same solve
	default:
		return nil, ErrRefuted
	}
	if err := v.factor(); err != nil {
		return nil, err
	}
	// The first failure makes the other part pointless.
	var fail context.CancelFunc
	v.ctx, fail = context.WithCancel(ctx)
	defer fail()
	errs := make([]error, len(parts))
	parallel.For(threads, len(parts), func(_, k int) {
		if errs[k] = parts[k](); errs[k] != nil {
			fail()
		}
	})
	switch err := errors.Join(errs...); {
	case errors.Is(err, ErrRefuted):
		return nil, ErrRefuted
	case err != nil:
		return nil, ctx.Err()
	case claim.Result == simplex.Optimal && v.Proof.Objective.Cmp(v.dualObjective) != 0:
		return nil, ErrRefuted
	}
	return &v.Proof, nil
}

type prover struct {
	ctx context.Context
	*measure.Problem
	Claim
	Proof
	system        *system
	dualObjective rational.Fraction
}

// factor sets up the equations of the basis: the basic columns in the nonbasic rows.
func (v *prover) factor() (err error) {
	var rows, columns []int32
	for j, status := range v.Basis {
		if i := j - v.A.Columns; i < 0 && status == simplex.Basic {
			columns = append(columns, int32(j))
		} else if i >= 0 && status != simplex.Basic {
			rows = append(rows, int32(i))
		}
	}
	if v.system, err = newSystem(v.ctx, &v.A.Matrix, rows, columns); errors.Is(err, errSingular) {
		return ErrRefuted
	}
	return err
}

func refutedUnless(holds bool) error {
	if holds {
		return nil
	}
	return ErrRefuted
}

func (v *prover) provePrimal() error {
	n := v.A.Columns
	x, err := v.completePrimal(held(v.Columns, v.Basis[:n]), held(v.Rows, v.Basis[n:]))
	if err != nil {
		return err
	}
	activity, violations := v.Problem.Primal(x)
	v.Proof.Primal, v.Activity, v.Proof.Objective = &x, &activity, v.Problem.Objective(x)
	return refutedUnless(violations.Max().Sign() == 0)
}

func (v *prover) proveDual() error {
	y, err := v.completeDual(v.Cost)
	if err != nil {
		return err
	}
	bound, reducedCost, violations := v.Problem.Dual(y)
	v.Proof.Dual, v.ReducedCost, v.dualObjective = &y, &reducedCost, bound
	return refutedUnless(violations.Max().Sign() == 0)
}

func (v *prover) provePrimalRay() error {
	d, err := v.completePrimal(v.unit())
	if err != nil {
		return err
	}
	violations, improves := v.Ray(d)
	v.PrimalRay = &d
	return refutedUnless(improves && violations.Max().Sign() == 0)
}

// proveDualRay finds the duals of the objective that takes the certificate's
// variable towards its bounds.
func (v *prover) proveDualRay() error {
	columns, rows := v.unit()
	y, err := v.completeDual(columns.Plus(1, v.A.MultiplyTransposed(rows)))
	if err != nil {
		return err
	}
	y = rows.Plus(-1, y)
	violations, contradicts := v.Farkas(y)
	v.DualRay = &y
	return refutedUnless(contradicts && violations.Max().Sign() == 0)
}

// unit returns the certificate's sign at its variable and 0 elsewhere, by column and by row.
func (v *prover) unit() (columns, rows rational.Vector) {
	all, one := slices.Repeat([]*big.Int{new(big.Int)}, len(v.Basis)), big.NewInt(1)
	all[v.Certificate.Variable] = big.NewInt(int64(v.Certificate.Sign))
	return rational.Vector{Numerators: all[:v.A.Columns], Denominator: one}, rational.Vector{Numerators: all[v.A.Columns:], Denominator: one}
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
func (v *prover) completePrimal(columns, rows rational.Vector) (rational.Vector, error) {
	basic, err := v.system.solve(v.ctx, v.A.ScaleByRow(rows).Plus(-1, v.A.MultiplyIntegers(columns)))
	if err != nil {
		return basic, err
	}
	return columns.Plus(1, basic), nil
}

// completeDual returns the y that is 0 in basic rows and leaves no cost in basic columns.
func (v *prover) completeDual(cost rational.Vector) (rational.Vector, error) {
	y, err := v.system.solveTransposed(v.ctx, cost)
	if err != nil {
		return y, err
	}
	return v.A.ScaleByRow(y), nil
}
