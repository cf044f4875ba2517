package dantzig

import (
	"math"

	"github.com/xprec/xprec/internal/number/vec"
)

// magnitude is the binary logarithm of a size. Gaps, violations and tolerances are
// held so, because past 324 digits a float64 would make them all 0.
type magnitude float64

func magnitudeOfDigits(digits int) magnitude {
	return magnitude(-float64(digits) / vec.PrecisionDigits(1))
}

func nothing() magnitude { return magnitude(math.Inf(-1)) }
func endless() magnitude { return magnitude(math.Inf(1)) }

func (m magnitude) isZero() bool                { return m == nothing() }
func (m magnitude) times(f float64) magnitude   { return m + magnitude(math.Log2(f)) }
func (m magnitude) of(n magnitude) magnitude    { return m + n }
func (m magnitude) digits() float64             { return -float64(m) * vec.PrecisionDigits(1) }
func (m magnitude) over(size float64) magnitude { return m - magnitude(math.Log2(size)) }

// magnitude returns that of |x|.
func (l *links[T]) magnitude(x T) magnitude { return magnitude(l.ops.Log2(x)) }

// excess returns the magnitude of x if that is positive, and else that of 0.
func (l *links[T]) excess(x T) magnitude {
	if l.ops.Sign(x) <= 0 {
		return nothing()
	}
	return l.magnitude(x)
}
