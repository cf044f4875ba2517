package colgen

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/boxed"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
)

// numbers passes vectors of T to and from the engine, which is compiled once and not for each caller.
type numbers[T arith.Field[T]] struct {
	like T
	ops  vec.Ops[T]
	rung ladder.Rung
}

func numbersLike[T arith.Field[T]](like T) numbers[T] {
	return numbers[T]{like, vec.For(like), ladder.Of(like)}
}

func (n numbers[T]) hide(x []T) vec.Vector {
	like, isBoxed := n.rung.Boxed()
	if !isBoxed {
		return vec.Wrap(n.ops, x)
	}
	boxes := make([]boxed.Float, len(x))
	boxed.Box(boxes, x, like)
	return vec.Wrap(vec.For(like), boxes)
}

func (n numbers[T]) load(v vec.Vector) []T { return ladder.Load(n.rung, n.like, v) }

// signed returns a copy of x, negated if asked.
func (n numbers[T]) signed(x []T, negate bool) []T {
	sign, result := 1.0, make([]T, len(x))
	if negate {
		sign = -1
	}
	n.ops.Scale(result, n.ops.FromFloat64(sign), x)
	return result
}
