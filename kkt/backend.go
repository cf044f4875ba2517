package kkt

import (
	"context"
	"errors"
	"fmt"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/sparse"
)

// Backend is a way to solve Newton systems: a built-in [Method] or a [Custom]
// one. A nil Backend means [Auto].
type Backend interface {
	method() Method
}

// Method names a built-in back end, which serves every number type.
type Method string

const (
	// Auto chooses among the direct methods by predicted cost.
	Auto Method = "auto"
	// Normal factors the normal equations. Dense columns stay beside them.
	Normal Method = "normal"
	// Augmented factors the Newton matrix itself, less its one-entry columns.
	Augmented Method = "augmented"
	// Dense holds the matrix dense, and factors normal equations for its rows or,
	// if they are fewer, for its columns other than slacks.
	Dense Method = "dense"
	// BlockAngular finds rows that share no column, such as the convexity rows of a
	// Dantzig–Wolfe master, eliminates them, and holds the others dense.
	BlockAngular Method = "block-angular"
	// CG runs preconditioned conjugate gradients on the normal equations. Its memory is
	// in proportion to the matrix. Its Solve stops early once Factor's context ends.
	CG Method = "cg"
	// MINRES is like CG, but runs MINRES on the Newton matrix itself.
	MINRES Method = "minres"
)

func (m Method) method() Method { return m }

// Custom opens a [Solver] of your own for the matrix a, at the precision of like.
// It serves the iterations in T; those in other arithmetics use [Auto], unless the
// solve is pure. The matrix is presolved and scaled, and includes slack columns.
type Custom[T any] func(a *sparse.Matrix[T], like T) (Solver[T], error)

// method is empty for a back end that has no built-in one to stand for it.
func (c Custom[T]) method() Method {
	if c == nil {
		return Auto
	}
	return ""
}

// Open returns a solver for the matrix a, at the precision of like, that computes
// on at most the given number of goroutines. It keeps a, and does not change it.
// A factorization that outgrows the machine is refused with a [*MemoryError], and
// a [Custom] back end for another number type with an error too.
func Open[T arith.Field[T]](ctx context.Context, b Backend, a *sparse.Matrix[T], like T, threads int) (Solver[T], error) {
	if err := a.Validate(); err != nil {
		return nil, err
	}
	if b == nil {
		b = Auto
	}
	if open, ok := b.(Custom[T]); ok && open != nil {
		return open(a, like)
	}
	if _, builtIn := b.(Method); !builtIn && b.method() == "" {
		return nil, fmt.Errorf("kkt: a %T cannot solve in %T", b, like)
	}
	allowed := machine.Memory()
	plan, err := newton.NewPlanWithin(ctx, &a.Pattern, string(b.method()), max(threads, 1), allowed)
	if refusal, ok := errors.AsType[*newton.TooLargeError](err); ok && refusal.Needed > allowed {
		return nil, &MemoryError{refusal.Needed, allowed}
	}
	if err != nil {
		return nil, err
	}
	return newton.Open(plan, a, like), nil
}

// MemoryError reports a factorization that was refused for its predicted size.
type MemoryError struct {
	Needed, Allowed int64 // bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the factorization needs at least %s of memory, and %s is allowed", formatBytes(e.Needed), formatBytes(e.Allowed))
}

func formatBytes(n int64) string {
	size, unit := float64(n), "B"
	for _, next := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if size < 1024 {
			break
		}
		size, unit = size/1024, next
	}
	return fmt.Sprintf("%.4g %s", size, unit)
}
