package face

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/number/vec"
)

// equations is a linear system, usually singular, with an approximate solver.
type equations[T arith.Field[T]] struct {
	unknown []T
	// weight makes each residual relative. An equation of weight 0 does not count.
	weight  []T
	measure func(residual []T) []T // sets its argument, and returns it
	apply   func(image, change []T)
	// correct sets change to what would roughly remove residual.
	correct func(change, residual []T)
	// signs returns the digits of the largest sign violation, after refine.
	signs func(residual []T) float64
}

// refine improves the unknowns until the residual has goal digits or stops
// falling, and leaves it in residual. It returns its digits, and whether its
// last gain was a quick one. Each correction is taken at the length that leaves
// the least weighted residual, so a poor factorization does no harm.
func (e *equations[T]) refine(ctx context.Context, ops vec.Ops[T], residual []T, goal float64) (digits float64, converged bool) {
	const quick, slow = 2.5, 0.3 // digits gained in a round
	const mostIdle = 2
	change, image, probe := make([]T, len(e.unknown)), make([]T, len(residual)), make([]T, len(residual))
	digits = e.digits(ops, e.measure(residual))
	for best, idle := digits, 0; digits < goal && idle < mostIdle && ctx.Err() == nil; {
		e.correct(change, residual)
		e.apply(image, change)
		ops.Mul(probe, image, e.weight)
		ops.Mul(probe, probe, e.weight)
		length := ops.Dot(probe, residual).Quo(ops.Dot(probe, image))
		if !ops.Finite(length) {
			break
		}
		ops.AddScaled(e.unknown, e.unknown, length, change)
		ops.AddScaled(residual, residual, length.Neg(), image)
		before := digits
		digits = e.digits(ops, residual)
		if idle++; digits > best+slow {
			best, idle, converged = digits, 0, digits > before+quick
		}
	}
	return e.digits(ops, e.measure(residual)), converged
}

// digits returns those of the largest relative residual.
func (e *equations[T]) digits(ops vec.Ops[T], residual []T) float64 {
	digits, weighted := math.Inf(1), make([]T, min(len(e.weight), batch.Lines))
	for from := 0; from < len(e.weight); from += batch.Lines {
		part := weighted[:min(batch.Lines, len(e.weight)-from)]
		ops.Mul(part, residual[from:], e.weight[from:])
		digits = min(digits, normDigits(ops, part))
	}
	return digits
}
