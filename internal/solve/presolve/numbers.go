package presolve

import (
	"math"

	"github.com/xprec/xprec/internal/model/num"
)

// side is one end of an interval, or the direction toward it.
type side uint8

const (
	lower side = iota
	upper
)

var sides = [...]side{lower, upper}

func (d side) opposite() side { return d ^ 1 }

// sign returns -1 for lower and +1 for upper.
func (d side) sign() int { return 2*int(d) - 1 }

// times returns the side to which multiplication by a takes d.
func (d side) times(a float64) side { return d ^ side(math.Float64bits(a)>>63) }

// numbers is a vector of exact numbers with their approximations. It shares
// the original's numbers until they change.
type numbers struct {
	approx   []float64 // has the exact number's sign, and is infinite only if that is
	original []num.Number
	place    []int32 // in changed, from 1; 0 for an original
	changed  []num.Number
}

func (s *state) newNumbers(original []num.Number) numbers {
	v := numbers{approx: make([]float64, len(original)), original: original, place: make([]int32, len(original))}
	for i, x := range original {
		v.approx[i] = s.approximate(x)
	}
	return v
}

func (v *numbers) exact(i int32) num.Number {
	if place := v.place[i]; place > 0 {
		return v.changed[place-1]
	}
	return v.original[i]
}

func (v *numbers) isInf(i int32) bool { return math.Abs(v.approx[i]) > math.MaxFloat64 }

func (s *state) set(v *numbers, i int32, x num.Number) {
	s.edited = true
	v.approx[i] = s.approximate(x)
	if place := v.place[i]; place > 0 {
		v.changed[place-1] = x
		return
	}
	v.changed = append(reserve(v.changed, 1), x)
	v.place[i] = int32(len(v.changed))
}

// subtract lowers v[i] by x.
func (s *state) subtract(v *numbers, i int32, x num.Number) {
	if !x.IsZero() && !v.isInf(i) {
		s.set(v, i, v.exact(i).Sub(x))
	}
}

// approximate returns x as a float. The error bounds assume that products of
// three such floats stay in range, so a number too large or small for that
// ends the presolve once the current reduction is complete.
func (s *state) approximate(x num.Number) float64 {
	if !x.IsCompact() {
		s.spend(x.Bits() / 8)
	}
	const reach = 0x1p320
	f := x.Approx()
	if size := math.Abs(f); (size < 1/reach || size > reach) && !x.IsZero() && !x.IsInf() {
		s.halted = true
		return float64(x.Sign())
	}
	return f
}

// tame reports whether x is short enough to compute further numbers from.
func tame(x num.Number) bool {
	const mostBits = 256
	return x.IsCompact() || x.Bits() <= mostBits
}

// clearSign returns the sign of a float sum of count products of approximations, whose
// magnitudes add up to size, or false if rounding could have changed it.
func clearSign(sum, size float64, count int32) (sign int, certain bool) {
	// The bound on the error has room for a few more operations.
	switch doubt := size * (8*num.ApproxError + float64(count+8)*0x1p-52); {
	case sum > doubt:
		return 1, true
	case sum < -doubt:
		return -1, true
	}
	return 0, size == 0
}
