package face

import (
	"context"

	"github.com/xprec/xprec/arith"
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
	relative := func(residual []T) float64 {
		ops.Mul(probe, residual, e.weight)
		return normDigits(ops, probe)
	}
	digits = relative(e.measure(residual))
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
		digits = relative(residual)
		if idle++; digits > best+slow {
			best, idle, converged = digits, 0, digits > before+quick
		}
	}
	return relative(e.measure(residual)), converged
}
