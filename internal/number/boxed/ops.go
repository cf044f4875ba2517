package boxed

import (
	"math/big"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

func init() {
	vec.Register(func(like Float) vec.Ops[Float] {
		loops := vec.Generic(like)
		return &ops{like.number.scalars(), loops, loops}
	})
}

// ops converts as the hidden type does, and loops over its methods.
type ops struct {
	vec.Scalars[Float]
	vec.Vectors[Float]
	vec.Sparse[Float]
}

func (o *ops) Pairs(hi, lo []float64, x []Float) {
	for i := range hi {
		if lo == nil {
			hi[i] = o.Float64(x[i])
		} else {
			hi[i], lo[i] = o.Pair(x[i])
		}
	}
}

// kind is a hidden type at one precision.
type kind[T arith.Field[T]] struct{ ops vec.Ops[T] }

func (k *kind[T]) box(x T) Float { return Float{&value[T]{x, k}} }

func (k *kind[T]) Precision() int                     { return k.ops.Precision() }
func (k *kind[T]) MaxExponent() int                   { return k.ops.MaxExponent() }
func (k *kind[T]) FromFloat64(f float64) Float        { return k.box(k.ops.FromFloat64(f)) }
func (k *kind[T]) FromPair(hi, lo float64) Float      { return k.box(k.ops.FromPair(hi, lo)) }
func (k *kind[T]) FromDecimal(c int64, exp int) Float { return k.box(k.ops.FromDecimal(c, exp)) }
func (k *kind[T]) FromInt(n *big.Int) Float           { return k.box(k.ops.FromInt(n)) }
func (k *kind[T]) FromBig(f *big.Float) Float         { return k.box(k.ops.FromBig(f)) }
func (k *kind[T]) Float64(x Float) float64            { return k.ops.Float64(unbox[T](x)) }
func (k *kind[T]) Pair(x Float) (hi, lo float64)      { return k.ops.Pair(unbox[T](x)) }
func (k *kind[T]) Big(x Float) *big.Float             { return k.ops.Big(unbox[T](x)) }
func (k *kind[T]) Finite(x Float) bool                { return k.ops.Finite(unbox[T](x)) }
func (k *kind[T]) Sign(x Float) int                   { return k.ops.Sign(unbox[T](x)) }
func (k *kind[T]) Log2(x Float) float64               { return k.ops.Log2(unbox[T](x)) }
func (k *kind[T]) Ldexp(x Float, exp int) Float       { return k.box(k.ops.Ldexp(unbox[T](x), exp)) }
