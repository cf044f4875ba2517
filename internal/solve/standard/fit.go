package standard

import (
	"context"
	"math"
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// fit chooses the scaling that brings all of a problem's numbers nearest to 1:
// it minimizes the weighted squares of their scaled logarithms, as Curtis and Reid
// do for the matrix. The costs count as one more row. The bounds' reciprocals are a
// last row and the right-hand sides a last column; those two are never scaled, so that
// loosely coupled blocks cannot drift apart. Numbers that stay far from 1 are then given
// less weight and the fit is repeated, since a negligible entry or an idle bound says
// nothing about units.
type fit struct {
	// weights has the pattern of that bordered matrix, and logs its entries before scaling.
	weights       sparse.Matrix[f64.Float]
	logs          []float32
	rows, columns axis
}

// axis holds the scales of the rows or the columns, and the diagonal and the residual of their normal equations.
type axis struct{ scale, diagonal, residual []f64.Float }

func newAxis(n int) axis {
	return axis{make([]f64.Float, n), make([]f64.Float, n), make([]f64.Float, n)}
}

// inverse returns 1 over the diagonal, and 0 for the lines that do not move: the empty ones and the last.
func (a axis) inverse() []f64.Float {
	inverse := make([]f64.Float, len(a.diagonal))
	for k, weight := range a.diagonal[:len(inverse)-1] {
		if weight > 0 {
			inverse[k] = 1 / weight
		}
	}
	return inverse
}

func (s *logScaler) fit(ctx context.Context, l *Layout) {
	const mostRefits = 2
	f := s.newFit(l)
	f.weigh(0)
	f.solve(ctx, l.threads)
	for k := 0; k < mostRefits && ctx.Err() == nil && f.weigh(1); k++ {
		f.solve(ctx, l.threads)
	}
	for k, scale := range slices.Concat(f.rows.scale[:s.p.Rows], f.columns.scale[:s.p.Columns]) {
		s.scale[k] = float64(scale)
	}
}

func (s *logScaler) newFit(l *Layout) *fit {
	p, widths := s.p, make([]num.Number, s.p.Columns)
	for j, width := range l.width {
		if v := l.variables[j]; !v.slack {
			widths[v.index] = width
		}
	}
	room := len(s.entry) + p.Columns + len(l.width) + p.Rows
	a := sparse.Pattern{Rows: p.Rows + 2, Columns: p.Columns + 1, Start: make([]int32, p.Columns+2), Index: make([]int32, 0, room)}
	logs := make([]float32, 0, room)
	border := func(row int, x num.Number, sign float64) {
		if !x.IsZero() {
			a.Index, logs = append(a.Index, int32(row)), append(logs, float32(sign*x.Log2()))
		}
	}
	for j, cost := range p.Cost {
		index, entries := s.column(j)
		a.Index, logs = append(a.Index, index...), append(logs, entries...)
		border(p.Rows, cost, 1)
		border(p.Rows+1, widths[j], -1)
		a.Start[j+1] = int32(len(logs))
	}
	for i, b := range l.rhs {
		border(i, b, 1)
	}
	a.Start[a.Columns] = int32(len(logs))
	return &fit{sparse.Matrix[f64.Float]{Pattern: a, Value: make([]f64.Float, len(logs))}, logs, newAxis(a.Rows), newAxis(a.Columns)}
}

// weigh sets the weights, with a discount of 0 or 1 for the numbers that are far from 1, and
// the normal equations at the present scales. It reports whether any number is an outlier.
func (f *fit) weigh(discount f64.Float) (outliers bool) {
	// Numbers further from 1 than near, in factors of two, lose weight; those further than far are outliers.
	const near, far = 3, 16
	a, rows := &f.weights, f.rows
	clear(rows.diagonal)
	clear(rows.residual)
	for j, scale := range f.columns.scale {
		var diagonal, residual f64.Float
		for k := a.Start[j]; k < a.Start[j+1]; k++ {
			i := int(a.Index[k])
			misfit := f64.Float(f.logs[k]) + scale + rows.scale[i]
			weight := near * near / (near*near + discount*misfit*misfit)
			if i >= a.Rows-2 || j == a.Columns-1 {
				weight /= 2 // a cost, side or bound counts half as much as an entry
			}
			a.Value[k], outliers = weight, outliers || misfit*misfit > far*far
			diagonal, residual = diagonal+weight, residual-weight*misfit
			rows.diagonal[i] += weight
			rows.residual[i] -= weight * misfit
		}
		f.columns.diagonal[j], f.columns.residual[j] = diagonal, residual
	}
	return outliers
}

// solve improves the rows by conjugate gradients. The columns are eliminated: they follow each move of the rows.
func (f *fit) solve(ctx context.Context, threads int) {
	const mostIterations, closeEnough = 50, 1e-3 // a mean squared change in the logarithms
	ops, weights, rows, columns := vec.For(f64.Float(0)), sparse.NewOperator(&f.weights, 0, threads), f.rows, f.columns
	rowInverse, columnInverse := rows.inverse(), columns.inverse()
	search, image, absorbed := make([]f64.Float, len(rows.scale)), make([]f64.Float, len(rows.scale)), columns.residual
	// First each column is fitted to the rows as they are.
	ops.Mul(absorbed, columns.residual, columnInverse)
	ops.Add(columns.scale, columns.scale, absorbed)
	weights.Multiply(image, absorbed)
	ops.Sub(rows.residual, rows.residual, image)

	enough, previous := closeEnough*total(rows.diagonal[:len(search)-1]), f64.Float(math.Inf(1))
	for range mostIterations {
		ops.Mul(image, rows.residual, rowInverse)
		norm := ops.Dot(rows.residual, image)
		if norm <= enough || ctx.Err() != nil {
			break
		}
		ops.AddScaled(search, image, norm/previous, search)
		weights.MultiplyTransposed(absorbed, search)
		ops.Mul(absorbed, absorbed, columnInverse)
		weights.Multiply(image, absorbed)
		ops.SubMul(image, image, rows.diagonal, search)
		curvature := -ops.Dot(search, image)
		if !(curvature > 0) {
			break
		}
		length := norm / curvature
		ops.AddScaled(rows.scale, rows.scale, length, search)
		ops.AddScaled(columns.scale, columns.scale, -length, absorbed)
		ops.AddScaled(rows.residual, rows.residual, length, image)
		previous = norm
	}
}
