package ladder

import (
	"strconv"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/boxed"
	"github.com/xprec/xprec/internal/number/vec"
)

// Rung is a number type at one precision, for code that is not generic. Rungs can be compared.
type Rung struct {
	kind  kind
	bits  int
	other *other
}

type kind uint8

const (
	wide kind = iota
	single
	doubled
	foreign
)

// other is a type that the solver is not compiled for.
type other struct {
	like boxed.Float
	name string
}

// Of returns the rung of like, which for the zero bigfloat.Float is the zero Rung.
func Of[T arith.Field[T]](like T) Rung {
	r, name := Rung{bits: like.Precision()}, ""
	if named, ok := arith.Field[T](like).(interface{ Arithmetic() string }); ok {
		name = named.Arithmetic()
	}
	switch any(like).(type) {
	case f64.Float:
		r.kind = single
	case double.Float:
		r.kind = doubled
	case bigfloat.Float:
	default:
		r.kind, r.other = foreign, &other{boxed.Of(like), name}
	}
	return r
}

// Bits returns the precision.
func (r Rung) Bits() int { return r.bits }

// Name returns the one in lp.Rung.
func (r Rung) Name() string {
	switch {
	case r.kind == single:
		return "float64"
	case r.kind == doubled:
		return "double"
	case r.kind == foreign && r.other.name != "":
		return r.other.name
	}
	return strconv.Itoa(r.bits)
}

// Boxed returns a number of r, if its type is one that runs in a box.
func (r Rung) Boxed() (like boxed.Float, ok bool) {
	if r.kind != foreign {
		return like, false
	}
	return r.other.like, true
}

// Price returns what a scalar multiply-add costs in r, with float64's as 1. The
// figures are rounded from benchmarks of the sparse LU; only budgets use them.
func (r Rung) Price() float64 {
	switch words := float64(r.bits) / wordBits; r.kind {
	case single:
		return 1
	case doubled:
		return 4
	default:
		return 12 + words*words
	}
}

// Dispatch calls the one function that takes r's number type, with a number of
// that precision. Go cannot pass a generic function, so name it four times:
//
//	ladder.Dispatch(r, arg, open, open, open, open)
func Dispatch[A, R any](r Rung, arg A,
	inFloat64 func(f64.Float, A) R, inDouble func(double.Float, A) R, inBigfloat func(bigfloat.Float, A) R, inBox func(boxed.Float, A) R,
) R {
	switch r.kind {
	case single:
		return inFloat64(0, arg)
	case doubled:
		return inDouble(double.Float{}, arg)
	case foreign:
		return inBox(r.other.like, arg)
	}
	return inBigfloat(bigfloat.Zero(r.bits), arg)
}

// Round returns v rounded to r, or nil for nil.
func (r Rung) Round(v vec.Vector) vec.Vector {
	if v == nil {
		return nil
	}
	return Dispatch(r, v, round, round, round, round)
}

func round[T arith.Field[T]](like T, v vec.Vector) vec.Vector {
	ops := vec.For(like)
	return vec.Wrap(ops, vec.View(ops, v))
}

// Load returns v in T, or nil for nil. The rung is that of like. It may share v's storage.
func Load[T arith.Field[T]](r Rung, like T, v vec.Vector) []T {
	switch box, ok := r.Boxed(); {
	case v == nil:
		return nil
	case ok:
		return boxed.Unbox[T](vec.View(vec.For(box), v))
	}
	return vec.View(vec.For(like), v)
}
