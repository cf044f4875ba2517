package gonumlp

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/xprec/xprec/sparse"
)

// View returns a as a gonum matrix, which shares a's storage. It is also a
// [mat.NonZeroDoer] and a [mat.ColNonZeroDoer], and like gonum's own matrices
// it panics on an index out of range.
func View[F ~float64](a *sparse.Matrix[F]) (mat.Matrix, error) {
	if a == nil {
		return nil, invalid("nil matrix")
	}
	if err := a.Validate(); err != nil {
		return nil, invalid("%w", err)
	}
	return view[F]{a}, nil
}

type view[F ~float64] struct{ matrix *sparse.Matrix[F] }

func (v view[F]) Dims() (rows, columns int) { return v.matrix.Rows, v.matrix.Columns }

func (v view[F]) T() mat.Matrix { return mat.Transpose{Matrix: v} }

func (v view[F]) At(i, j int) float64 {
	if uint(i) >= uint(v.matrix.Rows) {
		panic(mat.ErrRowAccess)
	}
	rows, values := v.column(j)
	if k, found := slices.BinarySearch(rows, int32(i)); found {
		return float64(values[k])
	}
	return 0
}

func (v view[F]) DoNonZero(visit func(i, j int, value float64)) {
	for j := range v.matrix.Columns {
		v.DoColNonZero(j, visit)
	}
}

func (v view[F]) DoColNonZero(j int, visit func(i, j int, value float64)) {
	rows, values := v.column(j)
	for k, value := range values {
		if value != 0 {
			visit(int(rows[k]), j, float64(value))
		}
	}
}

func (v view[F]) column(j int) ([]int32, []F) {
	if uint(j) >= uint(v.matrix.Columns) {
		panic(mat.ErrColAccess)
	}
	return v.matrix.Column(j)
}
