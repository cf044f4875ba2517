package sparse

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
)

// Mul returns a·x at the precision of like.
func Mul[T arith.Field[T]](a *Matrix[T], x []T, like T) ([]T, error) {
	if err := a.validateProduct(len(x), a.Columns); err != nil {
		return nil, err
	}
	product := make([]T, a.Rows)
	vec.For(like).Combine(product, x, a.Start, a.Start[1:], a.Index, a.Value)
	return product, nil
}

// MulTransposed returns aᵀ·y at the precision of like.
func MulTransposed[T arith.Field[T]](a *Matrix[T], y []T, like T) ([]T, error) {
	if err := a.validateProduct(len(y), a.Rows); err != nil {
		return nil, err
	}
	product := make([]T, a.Columns)
	vec.For(like).Dots(product, a.Start, a.Start[1:], a.Index, a.Value, y)
	return product, nil
}

// validateProduct checks everything that the kernels take on trust.
func (m *Matrix[T]) validateProduct(length, want int) error {
	if length != want {
		return invalid("a vector of length %d where %d is needed", length, want)
	}
	return m.Validate()
}
