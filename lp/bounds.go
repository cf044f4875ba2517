package lp

import (
	"cmp"
	"fmt"

	"github.com/xprec/xprec/internal/model/num"
)

// Bounds is the interval that a column's value or a row's activity must lie in.
// An absent side is infinite, so the zero value is EqualTo(0).
type Bounds struct {
	Lower, Upper Number
}

// AtLeast returns the bounds lower and +∞.
func AtLeast[V Value](lower V) Bounds { return Bounds{Num(lower), Free().Upper} }

// AtMost returns the bounds −∞ and upper. For a column that must not be negative
// either, use [Between].
func AtMost[V Value](upper V) Bounds { return Bounds{Free().Lower, Num(upper)} }

// Between returns the bounds lower and upper.
func Between[L, U Value](lower L, upper U) Bounds { return Bounds{Num(lower), Num(upper)} }

// EqualTo returns the bounds of an equation or a fixed column.
func EqualTo[V Value](value V) Bounds {
	x := Num(value)
	return Bounds{x, x}
}

// Free returns the bounds −∞ and +∞.
func Free() Bounds { return boundsOf(num.Inf(-1), num.Inf(1)) }

func boundsOf(lower, upper num.Number) Bounds {
	return Bounds{Number{exact: lower}, Number{exact: upper}}
}

// check returns why b cannot bound a row or a column. A column's bounds may
// cross, which makes the model infeasible. A row's may not, since no Farkas
// ray could show it.
func (b Bounds) check(k kind) error {
	lower, upper := b.Lower.exact, b.Upper.exact
	switch err := cmp.Or(b.Lower.err, b.Upper.err); {
	case err != nil:
		return err
	case lower == num.Inf(1) || upper == num.Inf(-1):
		return fmt.Errorf("%w: no number is between %v and %v", ErrNumber, lower, upper)
	case k == rowKind && lower.Cmp(upper) > 0:
		return invalid("lower side %v is above upper side %v", lower, upper)
	}
	return nil
}
