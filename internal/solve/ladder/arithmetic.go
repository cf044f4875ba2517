package ladder

import (
	"math"
	"strconv"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/solve/face"
	"github.com/xprec/xprec/kkt"
)

// Arithmetic is a number type at one precision. It lets the ladder, which is not
// generic, call code that is.
type Arithmetic interface {
	// Name is the one in lp.Rung.
	Name() string
	Bits() int

	open(s *search) rung
	roundRay(j *job, kind face.Kind, ray []num.Number) *Answer
}

const (
	float64Bits = 53
	doubleBits  = 106
	// firstWideBits is the first rung above double-double; each further one doubles it.
	firstWideBits = 256
	// mostBits bounds a ladder without a cap.
	mostBits = 1 << 15
)

// ImpliedDigits returns the digits that a cap of so many bits stands for; 0 bits is no cap.
func ImpliedDigits(bits int) int {
	if bits == 0 || bits == float64Bits {
		return 8
	}
	return bits / 5
}

// Of returns the arithmetic of like.
func Of[T arith.Field[T]](like T) Arithmetic { return &arithmetic[T]{like} }

type arithmetic[T arith.Field[T]] struct{ like T }

func (a *arithmetic[T]) Bits() int { return a.like.Precision() }

func (a *arithmetic[T]) Name() string {
	switch like := arith.Field[T](a.like).(type) {
	case interface{ Arithmetic() string }:
		return like.Arithmetic()
	case arith.Field[f64.Float]:
		return "float64"
	case arith.Field[double.Float]:
		return "double"
	}
	return strconv.Itoa(a.Bits())
}

// customSolver returns the user's back end if it is one for T.
func customSolver[T any](j *job) kkt.Custom[T] {
	open, _ := j.Backend.(kkt.Custom[T])
	return open
}

// atLeast returns the cheapest arithmetic with so many bits, or else the cap.
func (j *job) atLeast(bits int) Arithmetic {
	const word = 64
	wide := j.wideData || bits > doubleBits
	switch {
	case wide:
		bits = min((max(bits, doubleBits)+word-1)/word*word, mostBits)
	case bits <= float64Bits:
		bits = float64Bits
	default:
		bits = doubleBits
	}
	if j.Pure || j.Top != nil && j.Top.Bits() <= bits {
		return j.Top
	}
	return j.builtInOf(bits)
}

func (j *job) builtInOf(bits int) Arithmetic {
	if j.builtIn[bits] == nil {
		switch bits {
		case float64Bits:
			j.builtIn[bits] = Of(f64.Float(0))
		case doubleBits:
			j.builtIn[bits] = Of(double.Float{})
		default:
			j.builtIn[bits] = Of(bigfloat.Zero(bits))
		}
	}
	return j.builtIn[bits]
}

// above returns the rung after a, or nil.
func (j *job) above(a Arithmetic) Arithmetic {
	if a.Bits() < doubleBits {
		return j.beyond(a, doubleBits)
	}
	return j.beyond(a, max(firstWideBits, 2*a.Bits()))
}

// raise returns an arithmetic that should make up the digits by which a's rounding fell short, or nil.
func (j *job) raise(a Arithmetic, shortfall float64) Arithmetic {
	const margin = 32
	return j.beyond(a, a.Bits()+margin+int(min(digitsToBits(max(shortfall, 0)), float64(2*a.Bits()))))
}

func (j *job) beyond(a Arithmetic, bits int) Arithmetic {
	if next := j.atLeast(bits); next.Bits() > a.Bits() {
		return next
	}
	return nil
}

// finishBits returns the precision to try first for an answer of so many digits.
func finishBits(digits float64) int {
	const margin = 20
	return max(doubleBits, int(digitsToBits(digits))+margin)
}

func digitsToBits(digits float64) float64 { return digits * (math.Ln10 / math.Ln2) }
