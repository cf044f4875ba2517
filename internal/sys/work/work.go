// Package work limits a computation by the operations that it counts, so that
// where it stops depends on neither the clock nor the threads. An operation is
// about one multiply-add on sparse data in float64.
package work

import (
	"context"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/sys/parallel"
)

// ErrSpent reports that a computation has used up its budget.
var ErrSpent = errors.New("the budget of operations is spent")

// Budget holds the operations that are left. It is not safe for concurrent use: see [Share].
type Budget struct{ Left float64 }

// Unlimited returns a budget that never runs out.
func Unlimited() *Budget { return &Budget{math.Inf(1)} }

type key struct{}

// meter charges a budget so much for each operation.
type meter struct {
	budget *Budget
	price  float64
}

func meterOf(ctx context.Context) *meter {
	m, _ := ctx.Value(key{}).(*meter)
	return m
}

// With returns a context whose work is charged to b.
func With(ctx context.Context, b *Budget) context.Context {
	return context.WithValue(ctx, key{}, &meter{b, 1})
}

// Priced returns a context in which each operation counts as so many.
func Priced(ctx context.Context, price float64) context.Context {
	if m := meterOf(ctx); m != nil {
		return context.WithValue(ctx, key{}, &meter{m.budget, price})
	}
	return ctx
}

// Within runs part on at most so many of the operations that ctx has left.
func Within(ctx context.Context, operations float64, part func(context.Context) error) error {
	m := meterOf(ctx)
	if m == nil {
		return part(With(ctx, &Budget{operations}))
	}
	own := Budget{min(operations, m.budget.Left)}
	granted := own.Left
	err := part(With(ctx, &own))
	m.budget.charge(granted, own)
	return err
}

// charge takes from b what is gone from a part of it.
func (b *Budget) charge(granted float64, part Budget) {
	if !math.IsInf(granted, 1) {
		b.Left -= granted - part.Left
	}
}

// Spend counts operations. It returns [ErrSpent] or the error of ctx if the work is to stop.
func Spend(ctx context.Context, operations int) error {
	if m := meterOf(ctx); m != nil {
		m.budget.Left -= m.price * float64(operations)
		if m.budget.Left < 0 {
			return ErrSpent
		}
	}
	return ctx.Err()
}

// Share runs parts on at most so many threads, and joins their errors. Each may
// use all that ctx has left, and the dearest is charged, so that no part's fate
// depends on another's pace.
func Share(ctx context.Context, threads int, parts ...func(context.Context) error) error {
	whole := Unlimited()
	if m := meterOf(ctx); m != nil {
		whole = m.budget
	}
	budgets, errs := make([]Budget, len(parts)), make([]error, len(parts))
	parallel.For(threads, len(parts), func(_, k int) {
		budgets[k] = *whole
		errs[k] = parts[k](With(ctx, &budgets[k]))
	})
	for _, b := range budgets {
		whole.Left = min(whole.Left, b.Left)
	}
	return errors.Join(errs...)
}
