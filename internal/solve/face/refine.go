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

// correction is a change in the unknowns with its effect on the residual.
type correction[T any] struct {
	change, image []T
	probe         []T // image times the squared weights, over its squared norm
}

// refine improves the unknowns until the residual has goal digits or stops
// falling, and leaves it in residual. It returns its digits, and whether its
// last gain was a quick one.
//
// Plain refinement does while it is quick. After that the corrections are
// combined as in the generalized conjugate residual method, which overcomes a
// factorization that is wrong in a few directions.
func (e *equations[T]) refine(ctx context.Context, ops vec.Ops[T], residual []T, goal float64) (digits float64, converged bool) {
	const quick, slow = 2.5, 0.3 // digits gained in a round
	const window, mostIdle = 12, 2
	e.measure(residual)
	var corrections []correction[T] // the first kept of them are in use
	digits = e.digits(ops, residual)
	for best, kept, idle := digits, 0, 0; digits < goal && idle < mostIdle && ctx.Err() == nil; {
		if kept == len(corrections) {
			corrections = append(corrections, correction[T]{make([]T, len(e.unknown)), make([]T, len(residual)), make([]T, len(residual))})
		}
		c := corrections[kept]
		e.correct(c.change, residual)
		e.apply(c.image, c.change)
		if !e.orthogonalize(ops, c, corrections[:kept]) {
			break
		}
		length := ops.Dot(c.probe, residual)
		ops.AddScaled(e.unknown, e.unknown, length, c.change)
		ops.AddScaled(residual, residual, length.Neg(), c.image)
		before := digits
		digits = e.digits(ops, residual)
		if kept++; digits > before+quick || kept > window {
			kept = 0
		}
		if idle++; digits > best+slow {
			best, idle, converged = digits, 0, digits > before+quick
		}
	}
	e.measure(residual)
	return e.digits(ops, residual), converged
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

// orthogonalize takes the earlier corrections out of c and sets its probe. It
// reports false if nothing is left of c.
func (e *equations[T]) orthogonalize(ops vec.Ops[T], c correction[T], earlier []correction[T]) bool {
	for _, other := range earlier {
		overlap := ops.Dot(other.probe, c.image).Neg()
		ops.AddScaled(c.change, c.change, overlap, other.change)
		ops.AddScaled(c.image, c.image, overlap, other.image)
	}
	ops.Mul(c.probe, c.image, e.weight)
	ops.Mul(c.probe, c.probe, e.weight)
	inverse := ops.FromFloat64(1).Quo(ops.Dot(c.probe, c.image))
	ops.Scale(c.probe, inverse, c.probe)
	return ops.Finite(inverse) && ops.Sign(inverse) > 0
}
