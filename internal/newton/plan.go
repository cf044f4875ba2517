// Package newton holds the built-in back ends of package kkt, one to a file.
//
// What depends on the matrix's pattern alone is in a [Plan], which every number
// type of a solve shares.
package newton

import (
	"context"
	"fmt"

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
	Auto      = "auto"
	Normal    = "normal"
	Augmented = "augmented"
)

// Methods lists the names that NewPlan takes.
func Methods() []string { return []string{Auto, Normal, Augmented} }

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
	direct  *reduction
}

// NewPlan analyses the pattern for the named method.
func NewPlan(ctx context.Context, a *sparse.Pattern, method string, threads int) (*Plan, error) {
	switch method {
	case Auto, Normal, Augmented:
		return planDirect(ctx, a, method, threads)
	}
	return nil, fmt.Errorf("kkt: unknown method %q", method)
}

// Bytes predicts the memory that Open and a factorization will take.
func Bytes[T arith.Field[T]](p *Plan, like T) int64 {
	return directBytes(p.direct, like, p.threads)
}

// Open returns a solver for a, which has the plan's pattern.
func Open[T arith.Field[T]](p *Plan, a *sparse.Matrix[T], like T) Solver[T] {
	return newDirect(p.direct, a, like, p.threads)
}
