package face

import (
	"context"
	"fmt"
	"math"
	"os"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/tune"
	"github.com/xprec/xprec/internal/vec"
)

var trace = tune.F("TRACE", 0) > 0

// equations is a linear system, usually singular, with an approximate solver.
type equations[T arith.Field[T]] struct {
	unknown []T
	// weight makes each residual relative. An equation of weight 0 does not count.
	weight   []T
	residual func() []T
	apply    func(image, change []T)
	// correct sets change to what would roughly remove residual.
	correct func(change, residual []T)
	// signs returns the digits of the largest sign violation, after refine.
	signs func() float64
}

// correction is a change in the unknowns with its effect on the residual.
type correction[T any] struct {
	change, image []T
	probe         []T // image times the squared weights, over its squared norm
}

// refine improves the unknowns until the residual has goal digits or stops
// falling. It returns its digits, and whether its last gain was a quick one.
//
// Plain refinement does while it is quick. After that the corrections are
// combined as in the generalized conjugate residual method, which overcomes a
// factorization that is wrong in a few directions.
func (e *equations[T]) refine(ctx context.Context, ops vec.Ops[T], goal float64) (digits float64, converged bool) {
	const quick, slow, window = 2.5, 0.3, 12
	residual, weighted := e.residual(), make([]T, len(e.weight))
	measure := func() float64 {
		ops.Mul(weighted, residual, e.weight)
		return normDigits(ops, weighted)
	}
	var earlier []correction[T]
	digits, idle := measure(), 0
	if trace {
		fmt.Fprintf(os.Stderr, "      refine %.1f", digits)
		defer fmt.Fprintln(os.Stderr)
	}
	for best := digits; digits < goal && idle < int(tune.F("IDLE", 2)) && ctx.Err() == nil && !math.IsInf(digits, -1); {
		c := correction[T]{change: make([]T, len(e.unknown)), image: make([]T, len(residual))}
		e.correct(c.change, residual)
		e.apply(c.image, c.change)
		if !e.orthogonalize(ops, &c, earlier) {
			break
		}
		length := ops.Dot(c.probe, residual)
		ops.AddScaled(e.unknown, e.unknown, length, c.change)
		ops.AddScaled(residual, residual, length.Neg(), c.image)
		before := digits
		digits = measure()
		if earlier = append(earlier, c); digits > before+quick || len(earlier) > window {
			earlier = earlier[:0]
		}
		if idle++; digits > best+slow {
			best, idle, converged = digits, 0, digits > before+quick
		}
		if trace {
			fmt.Fprintf(os.Stderr, " %.1f", digits)
		}
	}
	residual = e.residual()
	return measure(), converged
}

// orthogonalize takes the earlier corrections out of c and sets its probe. It
// reports false if nothing is left of c.
func (e *equations[T]) orthogonalize(ops vec.Ops[T], c *correction[T], earlier []correction[T]) bool {
	for _, other := range earlier {
		overlap := ops.Dot(other.probe, c.image).Neg()
		ops.AddScaled(c.change, c.change, overlap, other.change)
		ops.AddScaled(c.image, c.image, overlap, other.image)
	}
	c.probe = make([]T, len(c.image))
	ops.Mul(c.probe, c.image, e.weight)
	ops.Mul(c.probe, c.probe, e.weight)
	inverse := ops.FromFloat64(1).Quo(ops.Dot(c.probe, c.image))
	ops.Scale(c.probe, inverse, c.probe)
	return ops.Finite(inverse) && ops.Sign(inverse) > 0
}
