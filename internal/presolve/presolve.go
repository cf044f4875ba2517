// Package presolve shrinks a linear program and maps its solutions back.
package presolve

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/problem"
	"github.com/xprec/xprec/internal/vec"
)

// Reduction is a smaller problem and the way back to the original.
type Reduction struct {
	// Problem has the original's sense and optimal value. It may have no rows
	// or columns, and is the original itself if nothing was reduced.
	Problem *problem.Problem
	// Rows and Columns hold the original index of each one that was kept.
	Rows, Columns []int32
	// DualRay, if set, proves infeasibility. It is an exact Farkas ray of
	// Problem, which RestoreDualRay turns into one of the original.
	DualRay []num.Number
	// PrimalRay, if set, is an exact improving ray of Problem, for
	// RestorePrimalRay. It remains to find a feasible point of Problem.
	PrimalRay []num.Number
}

// Reduce presolves p, whose columns' bounds must not cross. If ctx ends, it
// returns what it has reduced so far.
func Reduce(ctx context.Context, p *problem.Problem) *Reduction {
	return Identity(p)
}

// Identity returns the reduction that leaves p as it is.
func Identity(p *problem.Problem) *Reduction {
	return &Reduction{Problem: p, Rows: indices(p.Rows), Columns: indices(p.Columns)}
}

func indices(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// RestorePoint maps a primal and dual point of r.Problem to the original.
// A nil x or y gives a nil result.
func RestorePoint[T arith.Field[T]](r *Reduction, ops vec.Ops[T], x, y []T) (primal, dual []T) {
	return slices.Clone(x), slices.Clone(y)
}

// RestorePrimalRay maps an improving ray of r.Problem to the original.
func RestorePrimalRay[T arith.Field[T]](r *Reduction, ops vec.Ops[T], ray []T) []T {
	return slices.Clone(ray)
}

// RestoreDualRay maps a Farkas ray of r.Problem to the original.
func RestoreDualRay[T arith.Field[T]](r *Reduction, ops vec.Ops[T], ray []T) []T {
	return slices.Clone(ray)
}

// Project maps a point of the original to r.Problem, for a warm start.
func (r *Reduction) Project(x, y []float64) (primal, dual []float64) {
	return slices.Clone(x), slices.Clone(y)
}
