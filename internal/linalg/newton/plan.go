// Package newton holds the built-in back ends of package kkt, one to a file.
//
// What depends on the matrix's pattern alone is in a [Plan], which every number
// type of a solve shares.
package newton

import (
	"context"
	"fmt"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/sparse"
)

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
	// One of these is set.
	direct    *reduction
	angular   *angularShape
	tall      *tallShape
	iterative *rowView
}

// resources is what a plan may use.
type resources struct {
	threads int
	bytes   int64
}

// TooLargeError reports that no factorization fits the memory allowed, or 32-bit indices.
type TooLargeError struct {
	// Needed estimates the bytes in float64. It is too low if the ordering was cut short.
	Needed int64
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("kkt: the factorization is too large: it needs at least %d bytes", e.Needed)
}

// NewPlan analyses the pattern for the named method.
func NewPlan(ctx context.Context, a *sparse.Pattern, method string, threads int) (*Plan, error) {
	return NewPlanWithin(ctx, a, method, threads, math.MaxInt64)
}

// NewPlanWithin is [NewPlan], but returns a [*TooLargeError] as soon as it is clear that a
// solver would need more than maxBytes even in float64. [Bytes] has the last word on a plan.
func NewPlanWithin(ctx context.Context, a *sparse.Pattern, method string, threads int, maxBytes int64) (*Plan, error) {
	within := resources{threads, maxBytes}
	switch method {
	case Auto:
		return planCheapest(ctx, a, within)
	case Normal, Augmented:
		return planDirect(ctx, a, method, within, math.Inf(1))
	case Dense:
		if shape := newTallShape(a, math.Inf(1)); shape != nil {
			return shape.plan(ctx, within)
		}
		return newAngularShape(a, nil).plan(ctx, within)
	case BlockAngular:
		return newAngularShape(a, findConvexityRows(a)).plan(ctx, within)
	case CG, MINRES:
		return planKrylov(a, method, threads), nil
	}
	return nil, fmt.Errorf("kkt: unknown method %q", method)
}

// planCheapest chooses among the direct methods. It orders a sparse matrix only
// as far as that might beat a dense block.
func planCheapest(ctx context.Context, a *sparse.Pattern, within resources) (*Plan, error) {
	shape := promisingShape(a)
	if shape == nil {
		return planDirect(ctx, a, Auto, within, math.Inf(1))
	}
	plan, err := planDirect(ctx, a, Auto, within, shape.cost())
	if plan != nil || err != nil {
		return plan, err
	}
	return shape.plan(ctx, within)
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
