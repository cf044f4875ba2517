// Package ldl solves sparse symmetric linear systems in any [arith.Field].
//
// It factors P·A·Pᵀ = L·D·Lᵀ with a diagonal D and a permutation P chosen for
// sparsity alone. That suits positive definite matrices, and quasi-definite ones:
// those that can be permuted to
//
//	[ −E  Bᵀ ]
//	[  B  F  ]
//
// with E and F positive definite. Each pivot's sign is then known beforehand. Where
// rounding, or a block that is only semidefinite, leaves a pivot with the wrong sign
// or next to nothing, a small one of the right sign takes its place, and solves make
// up for the change by iterative refinement.
//
// A matrix is given by its lower triangle. [Analyze] its pattern once, make a
// [Solver] with [New], and then factor and solve as often as the values change.
// The interior-point method runs on the [Factors] beneath it.
package ldl

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/xprec/xprec/internal/linalg/symbolic"
	"github.com/xprec/xprec/sparse"
)

var (
	// ErrInvalid is wrapped by errors about arguments.
	ErrInvalid = errors.New("ldl: invalid input")
	// ErrTooLarge is wrapped by the error for a factor that would not fit in memory.
	ErrTooLarge = errors.New("ldl: the factor is too large")
	// ErrOverflow reports a factorization that left the range of its number type.
	ErrOverflow = errors.New("ldl: the factorization overflowed")
	// ErrInaccurate reports that refinement did not converge: the matrix is not
	// quasi-definite with the given signs, or is singular at this precision.
	ErrInaccurate = errors.New("ldl: the solution is inaccurate")
)

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInvalid, fmt.Errorf(format, args...))
}

// Options adjusts [Analyze]. A nil *Options is the zero value.
type Options struct {
	// Negative marks the rows of the negative definite block. If it is nil, the
	// matrix is positive definite.
	Negative []bool
	// Order lists the rows in the order in which to pivot on them; rows that do not
	// depend on each other may still change places. If it is nil, Analyze finds one.
	Order []int32
	// Threads is the most goroutines that compute at once; 0 is GOMAXPROCS.
	// It does not affect the result.
	Threads int
}

// Analysis is what the factorizations of all matrices with one pattern and one set
// of signs have in common, in any number type. It is safe for concurrent use.
type Analysis struct {
	structure *symbolic.Analysis
	negative  []bool
	threads   int
}

// Analyze orders a lower triangle's pattern and finds that of its factor. It keeps
// no reference to its arguments. The error is ctx's or wraps [ErrInvalid].
func Analyze(ctx context.Context, lower *sparse.Pattern, opts *Options) (*Analysis, error) {
	if opts == nil {
		opts = &Options{}
	}
	switch {
	case lower == nil:
		return nil, invalid("the pattern is nil")
	case opts.Negative != nil && len(opts.Negative) != lower.Rows:
		return nil, invalid("Negative has %d elements for %d rows", len(opts.Negative), lower.Rows)
	case opts.Order != nil && !isPermutation(opts.Order, lower.Rows):
		return nil, invalid("Order is not a permutation of %d rows", lower.Rows)
	case opts.Threads < 0:
		return nil, invalid("Threads is %d", opts.Threads)
	}
	a := &Analysis{negative: slices.Clone(opts.Negative), threads: opts.Threads}
	if a.threads == 0 {
		a.threads = runtime.GOMAXPROCS(0)
	}
	pattern := *lower
	pattern.Start, pattern.Index = slices.Clone(lower.Start), slices.Clone(lower.Index)
	var err error
	if opts.Order != nil {
		a.structure, err = symbolic.AnalyzeInOrder(&pattern, opts.Order)
	} else {
		a.structure, err = symbolic.Analyze(ctx, &pattern, a.threads)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, invalid("%w", err)
	}
	return a, nil
}

func isPermutation(rows []int32, n int) bool {
	seen := make([]bool, len(rows))
	for _, i := range rows {
		if i < 0 || int(i) >= len(rows) || seen[i] {
			return false
		}
		seen[i] = true
	}
	return len(rows) == n
}

// Nonzeros returns the number of entries of L, with its diagonal.
func (a *Analysis) Nonzeros() int64 {
	if a.structure == nil {
		return 0
	}
	return a.structure.Nonzeros
}
