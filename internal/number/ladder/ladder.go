// Package ladder describes the arithmetics that a solve climbs through: float64,
// double-double, then ever wider big floats, up to the caller's cap. The
// iteration, the simplex method and column generation all climb this one.
package ladder

import (
	"math"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/number/vec"
)

// The precisions of the hardware types.
const Float64Bits, DoubleBits = vec.Float64Bits, vec.DoubleBits

const (
	// FirstWideBits is the rung above double-double. Big floats up to this
	// width cost about alike, so a narrower one would be a wasted step.
	FirstWideBits = 256
	// wordBits is the unit in which big floats grow.
	wordBits = 64
)

// Ladder is a choice of rungs. The zero value has them all.
type Ladder struct {
	// Top is the cap, or the zero Rung for none. With Pure it is the only rung.
	Top  Rung
	Pure bool
	// Wide leaves out the hardware types, for data beyond their range.
	Wide bool
}

// Capped reports whether l has a Top.
func (l Ladder) Capped() bool { return l.Top.bits != 0 }

// Uncapped returns l without its Top.
func (l Ladder) Uncapped() Ladder { return Ladder{Wide: l.Wide} }

// AtLeast returns the cheapest rung with so many bits, or else the highest.
func (l Ladder) AtLeast(bits int) Rung {
	r := Rung{kind: wide, bits: min((max(bits, DoubleBits)+wordBits-1)/wordBits*wordBits, bigfloat.MaxPrecision)}
	switch {
	case l.Wide || bits > DoubleBits:
	case bits > Float64Bits:
		r = Rung{kind: doubled, bits: DoubleBits}
	default:
		r = Rung{kind: single, bits: Float64Bits}
	}
	if l.Pure || l.Capped() && l.Top.bits <= r.bits {
		return l.Top
	}
	return r
}

// Above returns the rung after r, which has about twice the bits, if there is one.
func (l Ladder) Above(r Rung) (Rung, bool) {
	if r.bits < DoubleBits {
		return l.beyond(r, DoubleBits)
	}
	return l.beyond(r, max(FirstWideBits, 2*r.bits))
}

// Raise returns a rung that should make up the digits by which r's rounding fell
// short, if there is one. It at most triples the bits, in case that figure is wild.
func (l Ladder) Raise(r Rung, shortfall float64) (Rung, bool) {
	return l.beyond(r, r.bits+wordBits/2+BitsOf(min(max(shortfall, 0), 2*float64(r.bits)*math.Ln2/math.Ln10)))
}

func (l Ladder) beyond(r Rung, bits int) (Rung, bool) {
	next := l.AtLeast(bits)
	return next, next.bits > r.bits
}

// BitsOf returns the bits that hold so many decimal digits, rounded down.
func BitsOf(digits float64) int { return int(digits * (math.Ln10 / math.Ln2)) }

// AnswerBits returns the precision to try first for an answer of so many digits.
// Its margin of six digits covers the allowance that the check makes for rounding.
func AnswerBits(digits float64) int {
	const margin = 20
	return max(DoubleBits, BitsOf(digits)+margin)
}

// ImpliedDigits returns the digits that a cap of so many bits stands for; 0 bits is no cap.
func ImpliedDigits(bits int) int {
	const usual, bitsPerDigit = 8, 5
	if bits == 0 || bits == Float64Bits {
		return usual
	}
	return bits / bitsPerDigit
}
