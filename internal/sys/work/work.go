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

// Meter counts a computation's operations, and tells it to stop once they pass a
// limit or its context ends. Copies share one count. It is not safe for concurrent
// use: see [Meter.Share].
type Meter struct {
	ctx   context.Context
	count *count // nil if nothing is counted
	price float64
}

type count struct{ spent, limit float64 }

// Until returns a meter that counts nothing, and so stops work only when ctx ends.
// Unlike any other, it is safe for concurrent use.
func Until(ctx context.Context) Meter { return Meter{ctx: ctx} }

// Limited returns a meter that allows so many operations, which may be +Inf.
func Limited(ctx context.Context, operations float64) Meter {
	return Meter{ctx, &count{limit: operations}, 1}
}

// Context returns the one that m watches.
func (m Meter) Context() context.Context { return m.ctx }

// Spend counts operations, and returns what [Meter.Err] then does.
func (m Meter) Spend(operations int) error {
	if m.count != nil {
		m.count.spent += m.price * float64(operations)
	}
	return m.Err()
}

// Err returns [ErrSpent] or the context's error if the work is to stop.
func (m Meter) Err() error {
	if m.Left() < 0 {
		return ErrSpent
	}
	return m.ctx.Err()
}

// Left returns the operations that m still allows.
func (m Meter) Left() float64 {
	if m.count == nil {
		return math.Inf(1)
	}
	return m.count.limit - m.count.spent
}

// Grant raises the limit by so many operations.
func (m Meter) Grant(operations float64) {
	if m.count != nil {
		m.count.limit += operations
	}
}

// Cap lowers the limit, so that at most so many operations are left.
func (m Meter) Cap(operations float64) {
	if m.count != nil {
		m.count.limit = min(m.count.limit, m.count.spent+operations)
	}
}

// Priced returns m with each operation counting as so many.
func (m Meter) Priced(price float64) Meter {
	m.price = price
	return m
}

// Within runs part on at most so many of the operations that are left.
func (m Meter) Within(operations float64, part func(Meter) error) error {
	own := Limited(m.ctx, min(operations, m.Left()))
	err := part(own)
	m.charge(own.count.spent)
	return err
}

// Share runs parts on at most so many threads, and joins their errors. Each may
// use all that is left, and the dearest is charged, so that no part's fate
// depends on another's pace.
func (m Meter) Share(threads int, parts ...func(Meter) error) error {
	spent, errs := make([]float64, len(parts)), make([]error, len(parts))
	parallel.For(threads, len(parts), func(_, k int) {
		own := Limited(m.ctx, m.Left())
		errs[k] = parts[k](own)
		spent[k] = own.count.spent
	})
	dearest := 0.0
	for _, operations := range spent {
		dearest = max(dearest, operations)
	}
	m.charge(dearest)
	return errors.Join(errs...)
}

func (m Meter) charge(operations float64) {
	if m.count != nil {
		m.count.spent += operations
	}
}
