package face

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/ipm"
)

// Ambiguity says how unclear the optimal face is. Near the end the affine
// direction takes one of each pair to 0 and leaves the other, so its relative
// changes are −1 and 0 in any units (Tapia's indicators). The ambiguity is their
// largest product: near 0 once every pair has decided, and ¼ or more until then.
func Ambiguity[T arith.Field[T]](ops vec.Ops[T], point, affine *ipm.Point[T]) (ambiguity float64) {
	pairs := len(point.Dual)
	change, size := make([]T, min(pairs, batch.Lines)), make([]T, min(pairs, batch.Lines))
	for from := 0; from < pairs; from += batch.Lines {
		n := min(batch.Lines, pairs-from)
		ops.Mul(change[:n], affine.Primal[from:], affine.Dual[from:])
		ops.Mul(size[:n], point.Primal[from:], point.Dual[from:])
		ops.Quo(change[:n], change, size)
		ambiguity = max(ambiguity, ops.Float64(ops.MaxAbs(change[:n])))
	}
	if math.IsNaN(ambiguity) {
		return math.Inf(1)
	}
	return ambiguity
}

// AtLimit guesses the optimal face at the end of the affine direction. A variable
// vanishes if that takes more than half of it.
func AtLimit[T arith.Field[T]](p *ipm.Problem[T], ops vec.Ops[T], point, affine *ipm.Point[T]) Guess {
	x, y := make([]T, len(p.C)), make([]T, len(p.B))
	ops.Add(x, p.X(point.Primal), p.X(affine.Primal))
	ops.Add(y, point.Y, affine.Y)
	return Guess{Optimum, vec.Wrap(ops, x), vec.Wrap(ops, y), below(ops, slices.Clone(affine.Primal[:len(point.Dual)]), point.Primal, -0.5)}
}

// ByTrend guesses a face near point. A variable vanishes if it has fallen more
// than its multiplier since an earlier iterate.
func ByTrend[T arith.Field[T]](p *ipm.Problem[T], ops vec.Ops[T], kind Kind, point, earlier *ipm.Point[T]) Guess {
	primal, dual := make([]T, len(point.Dual)), make([]T, len(point.Dual))
	ops.Mul(primal, point.Primal, earlier.Dual)
	ops.Mul(dual, point.Dual, earlier.Primal)
	return Guess{kind, vec.Wrap(ops, p.X(point.Primal)), vec.Wrap(ops, point.Y), below(ops, primal, dual, 1)}
}

// below reports where numerator/denominator is below limit. It overwrites numerator.
func below[T any](ops vec.Ops[T], numerator, denominator []T, limit float64) []bool {
	ratios, result := make([]float64, len(numerator)), make([]bool, len(numerator))
	ops.Quo(numerator, numerator, denominator)
	ops.Pairs(ratios, nil, numerator)
	for k, ratio := range ratios {
		result[k] = ratio < limit
	}
	return result
}
