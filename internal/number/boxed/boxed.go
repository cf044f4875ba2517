// Package boxed holds any number type behind one concrete type.
//
// Go compiles generic code again for each type in each package that names it,
// which for the whole solver takes many seconds. So the solver is compiled once
// for the three binary types and once for [Float], which serves all others at
// the price of an allocation for each operation.
package boxed

import (
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// Float is an arith.Field. Operands must box the same type. The zero value is 0.
type Float struct{ number number }

// number is a value of the hidden type, with the operations of its precision.
type number interface {
	apply(op operation, y Float) Float
	cmp(y Float) int
	precision() int
	fromRat(r *big.Rat) Float
	rat() *big.Rat
	scalars() vec.Scalars[Float]
}

type operation uint8

const (
	add operation = iota
	subtract
	multiply
	divide
	negate
	root
)

// Of boxes x. Numbers made from the result have the precision of x.
func Of[T arith.Field[T]](x T) Float { return (&kind[T]{vec.For(x)}).box(x) }

// Box sets dst to the elements of src, as numbers like the given one.
func Box[T arith.Field[T]](dst []Float, src []T, like Float) {
	k := like.number.(*value[T]).kind
	for i := range dst {
		dst[i] = k.box(src[i])
	}
}

// Unbox returns the numbers in x, or nil for nil.
func Unbox[T arith.Field[T]](x []Float) []T {
	if x == nil {
		return nil
	}
	plain := make([]T, len(x))
	for i := range plain {
		plain[i] = unbox[T](x[i])
	}
	return plain
}

func unbox[T arith.Field[T]](x Float) (plain T) {
	if x.number != nil {
		plain = x.number.(*value[T]).x
	}
	return plain
}

func (x Float) Add(y Float) Float { return x.apply(add, y) }
func (x Float) Sub(y Float) Float { return x.apply(subtract, y) }
func (x Float) Mul(y Float) Float { return x.apply(multiply, y) }
func (x Float) Quo(y Float) Float { return x.apply(divide, y) }
func (x Float) Neg() Float        { return x.apply(negate, Float{}) }
func (x Float) Sqrt() Float       { return x.apply(root, Float{}) }

func (x Float) apply(op operation, y Float) Float {
	switch {
	case x.number != nil:
		return x.number.apply(op, y)
	case y.number != nil:
		return y.number.scalars().FromFloat64(0).apply(op, y)
	}
	return Float{}
}

func (x Float) Cmp(y Float) int {
	switch {
	case x.number != nil:
		return x.number.cmp(y)
	case y.number != nil:
		return -y.number.cmp(x)
	}
	return 0
}

func (x Float) Precision() int {
	if x.number == nil {
		return 0
	}
	return x.number.precision()
}

// FromRat needs a receiver that came from [Of].
func (x Float) FromRat(r *big.Rat) Float { return x.number.fromRat(r) }

func (x Float) Rat() *big.Rat {
	if x.number == nil {
		return new(big.Rat)
	}
	return x.number.rat()
}

type value[T arith.Field[T]] struct {
	x    T
	kind *kind[T]
}

func (v *value[T]) apply(op operation, y Float) Float {
	x := v.x
	switch op {
	case add:
		x = x.Add(unbox[T](y))
	case subtract:
		x = x.Sub(unbox[T](y))
	case multiply:
		x = x.Mul(unbox[T](y))
	case divide:
		x = x.Quo(unbox[T](y))
	case negate:
		x = x.Neg()
	case root:
		x = x.Sqrt()
	}
	return v.kind.box(x)
}

func (v *value[T]) cmp(y Float) int             { return v.x.Cmp(unbox[T](y)) }
func (v *value[T]) precision() int              { return v.kind.Precision() }
func (v *value[T]) fromRat(r *big.Rat) Float    { return v.kind.box(v.kind.ops.FromFloat64(0).FromRat(r)) }
func (v *value[T]) rat() *big.Rat               { return v.x.Rat() }
func (v *value[T]) scalars() vec.Scalars[Float] { return v.kind }
