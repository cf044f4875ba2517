// Package newton holds the built-in back ends of package kkt, one to a file.
//
// What depends on the matrix's pattern alone is in a [Plan], which every number
// type of a solve shares.
package newton

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/sparse"
)

// Solver is kkt.Solver, which has the contract.
type Solver[T any] interface {
	Factor(ctx context.Context, d, r []T) error
	Solve(x, y []T)
}

// Multiplier is kkt.Multiplier.
type Multiplier[T any] interface {
	Multiply(y, x []T)
	MultiplyTransposed(x, y []T)
}

// PairSolver is a Solver that solves for two right-hand sides in one pass.
type PairSolver[T any] interface {
	SolvePair(x1, y1, x2, y2 []T)
}

// The names of the methods.
const (
	Auto         = "auto"
	Normal       = "normal"
	Augmented    = "augmented"
	Dense        = "dense"
	BlockAngular = "block-angular"
	CG           = "cg"
	MINRES       = "minres"
)

// Methods lists the names that NewPlan takes.
func Methods() []string { return []string{Auto, Normal, Augmented, Dense, BlockAngular, CG, MINRES} }

// Plan is a back end chosen for a pattern, with its symbolic analysis.
type Plan struct {
	// Method names the back end chosen; it is never Auto.
	Method string
	// FactorFlops and SolveFlops predict the work of one call.
	FactorFlops, SolveFlops float64
	// Indefinite reports that pivots of both signs are mixed, so that the
	// factorization needs diagonals well above the rounding error.
	Indefinite bool

	threads int
	cost    float64 // of an iteration with a reduction
	// One of these is set.
	direct    *reduction
	angular   *angularShape
	tall      *tallShape
	iterative *rowView
}

// NewPlan analyses the pattern for the named method.
func NewPlan(ctx context.Context, a *sparse.Pattern, method string, threads int) (*Plan, error) {
	switch method {
	case Auto:
		return planCheapest(ctx, a, threads)
	case Normal, Augmented:
		return planDirect(ctx, a, method, threads)
	case Dense:
		if shape := newTallShape(a, math.Inf(1)); shape != nil {
			return shape.plan(ctx, threads)
		}
		return newAngularShape(a, nil).plan(ctx, threads)
	case BlockAngular:
		return newAngularShape(a, findConvexityRows(a)).plan(ctx, threads)
	case CG, MINRES:
		return planKrylov(a, method, threads), nil
	}
	return nil, fmt.Errorf("kkt: unknown method %q", method)
}

// planCheapest chooses among the direct methods. It orders a sparse matrix only
// if that might beat a dense linking block.
func planCheapest(ctx context.Context, a *sparse.Pattern, threads int) (*Plan, error) {
	shape := promisingShape(a)
	if shape == nil {
		return planDirect(ctx, a, Auto, threads)
	}
	mightWin := func(longest int32) bool { return leastCost(a, longest) < shape.cost() }
	if slices.ContainsFunc(lengthLimits(a, Auto), mightWin) {
		if plan, err := planDirect(ctx, a, Auto, threads); err != nil || plan.cost < shape.cost() {
			return plan, err
		}
	}
	return shape.plan(ctx, threads)
}

// Bytes predicts the memory that Open and a factorization will take.
func Bytes[T arith.Field[T]](p *Plan, like T) int64 {
	switch {
	case p.angular != nil:
		return angularBytes(p.angular, like, p.threads)
	case p.tall != nil:
		return tallBytes(p.tall, like, p.threads)
	case p.iterative != nil:
		return krylovBytes(p.iterative.a, like)
	}
	return directBytes(p.direct, like, p.threads)
}

// Open returns a solver for a, which has the plan's pattern.
func Open[T arith.Field[T]](p *Plan, a *sparse.Matrix[T], like T) Solver[T] {
	switch {
	case p.tall != nil:
		return newTall(p.tall, a, like, p.threads)
	case p.angular != nil:
		return newAngular(p.angular, a, like, p.threads)
	case p.Method == CG:
		return newCG(newKrylov(p.iterative, a, like, p.threads))
	case p.Method == MINRES:
		return newMINRES(newKrylov(p.iterative, a, like, p.threads))
	}
	return newDirect(p.direct, a, like, p.threads)
}
