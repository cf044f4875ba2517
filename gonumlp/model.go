// Package gonumlp connects xprec with gonum: it builds models from gonum's
// matrices, shows sparse matrices to gonum, and stands in for gonum's simplex
// method. A program that solves models without this package does not link gonum.
package gonumlp

import (
	"fmt"
	"reflect"

	"gonum.org/v1/gonum/mat"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

// FromMatrix is [lp.FromDense] for any gonum matrix, and likewise reads each
// float64 as its shortest decimal. It visits only the nonzeros of a
// [mat.NonZeroDoer] or of its transpose.
func FromMatrix(cost []float64, a mat.Matrix, rows, columns []lp.Bounds) (*lp.Model, error) {
	if isNil(a) {
		return nil, invalid("nil matrix")
	}
	height, width := a.Dims()
	if height != len(rows) || width != len(cost) {
		return nil, invalid("a %d×%d matrix for %d rows and %d costs", height, width, len(rows), len(cost))
	}
	var entries []sparse.Triplet[f64.Float]
	eachNonzero(a, func(i, j int, v float64) {
		entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: j, Value: f64.Float(v)})
	})
	compressed, err := sparse.Assemble(height, width, entries)
	if err != nil {
		return nil, invalid("%w", err)
	}
	costs := make([]f64.Float, len(cost))
	for j, c := range cost {
		costs[j] = f64.Float(c)
	}
	return lp.FromSparse(costs, compressed, rows, columns)
}

func isNil(a mat.Matrix) bool {
	if t, ok := a.(mat.Transpose); ok {
		return isNil(t.Matrix)
	}
	v := reflect.ValueOf(a)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

func eachNonzero(a mat.Matrix, visit func(i, j int, v float64)) {
	switch a := a.(type) {
	case mat.Transpose:
		eachNonzero(a.Matrix, func(i, j int, v float64) { visit(j, i, v) })
	case mat.NonZeroDoer:
		a.DoNonZero(visit)
	default:
		height, width := a.Dims()
		for i := range height {
			for j := range width {
				if v := a.At(i, j); v != 0 {
					visit(i, j, v)
				}
			}
		}
	}
}

func invalid(format string, args ...any) error {
	return &lp.Error{Err: fmt.Errorf("%w: %w", lp.ErrInvalid, fmt.Errorf(format, args...))}
}
