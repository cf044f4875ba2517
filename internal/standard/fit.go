package standard

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/num"
)

// fit chooses the scaling that brings all of a problem's numbers nearest to 1:
// it minimizes the weighted squares of their scaled logarithms, as Curtis and Reid
// do for the matrix. The costs count as one more row; right-hand sides and bounds
// tie their rows and columns down, so that loosely coupled blocks cannot drift
// apart. Numbers that stay far from 1 are then given less weight and the fit is
// repeated, since a negligible entry or an idle bound says nothing about units.
type fit struct {
	start, index []int32 // the matrix, with the costs as its last row
	entries      []term
	rowTies      []term
	columnTies   []term // on the reciprocal of a bound

	row, column []float64
}

// term is the logarithm of a number before scaling. Its weight is 0 if it is absent.
type term struct{ log, weight, fullWeight float32 }

// newTerm returns the term of a cost, side or bound, which counts half as much as an entry.
func newTerm(x num.Number, sign float64) term {
	if x.IsZero() {
		return term{}
	}
	return term{float32(sign * x.Log2()), 0.5, 0.5}
}

func (s *logScaler) fit(ctx context.Context, l *Layout) {
	const mostRefits = 2
	f := s.newFit(l)
	f.solve(ctx)
	for k := 0; k < mostRefits && ctx.Err() == nil && f.reweigh(); k++ {
		f.solve(ctx)
	}
	copy(s.scale, f.row[:s.p.Rows])
}

func (s *logScaler) newFit(l *Layout) *fit {
	p, most := s.p, len(s.entry)+s.p.Columns
	f := &fit{
		start: make([]int32, 1, p.Columns+1), index: make([]int32, 0, most), entries: make([]term, 0, most),
		rowTies: make([]term, p.Rows+1), columnTies: make([]term, p.Columns),
		row: make([]float64, p.Rows+1), column: s.scale[p.Rows:],
	}
	for j, cost := range p.Cost {
		f.index = append(f.index, p.Index[p.Start[j]:p.Start[j+1]]...)
		for _, log := range s.entry[p.Start[j]:p.Start[j+1]] {
			f.entries = append(f.entries, term{log, 1, 1})
		}
		if !cost.IsZero() {
			f.index, f.entries = append(f.index, int32(p.Rows)), append(f.entries, newTerm(cost, 1))
		}
		f.start = append(f.start, int32(len(f.index)))
	}
	for i, b := range l.rhs {
		f.rowTies[i] = newTerm(b, 1)
	}
	for j, width := range l.width {
		if v := l.variables[j]; !v.slack {
			f.columnTies[v.index] = newTerm(width, -1)
		}
	}
	return f
}

// reweigh discounts the terms that are far from 1, and reports whether there are any.
func (f *fit) reweigh() (outliers bool) {
	const near, far = 3, 16 // in factors of two
	discount := func(t *term, scale float64) {
		misfit := float64(t.log) + scale
		t.weight = t.fullWeight / float32(1+misfit*misfit/(near*near))
		outliers = outliers || t.fullWeight > 0 && math.Abs(misfit) > far
	}
	for j, scale := range f.column {
		for k := f.start[j]; k < f.start[j+1]; k++ {
			discount(&f.entries[k], scale+f.row[f.index[k]])
		}
		discount(&f.columnTies[j], scale)
	}
	for i, scale := range f.row {
		discount(&f.rowTies[i], scale)
	}
	return outliers
}

// rowEquations returns the diagonal and the residual of the rows' normal equations, and the total weight.
func (f *fit) rowEquations() (diagonal, residual []float64, total float64) {
	diagonal, residual = make([]float64, len(f.row)), make([]float64, len(f.row))
	for i, tie := range f.rowTies {
		diagonal[i], residual[i] = float64(tie.weight)+math.SmallestNonzeroFloat32, -float64(tie.weight)*(float64(tie.log)+f.row[i])
	}
	for j, scale := range f.column {
		for k := f.start[j]; k < f.start[j+1]; k++ {
			i, weight := f.index[k], float64(f.entries[k].weight)
			diagonal[i] += weight
			residual[i] -= weight * (float64(f.entries[k].log) + scale + f.row[i])
			total += weight
		}
	}
	return diagonal, residual, total
}

// solve improves the rows by conjugate gradients, with the columns eliminated.
func (f *fit) solve(ctx context.Context) {
	const mostIterations, closeEnough = 50, 1e-3 // a mean squared change in the logarithms
	inverse := f.centreColumns()
	diagonal, residual, total := f.rowEquations()
	search, image, previous := make([]float64, len(f.row)), make([]float64, len(f.row)), math.Inf(1)
	for range mostIterations {
		var norm float64
		for i, r := range residual {
			norm += r * r / diagonal[i]
		}
		if norm <= closeEnough*total || ctx.Err() != nil {
			break
		}
		for i, r := range residual {
			search[i] = r/diagonal[i] + norm/previous*search[i]
			image[i] = diagonal[i] * search[i]
		}
		f.subtractColumns(image, search, inverse)
		var curvature float64
		for i := range image {
			curvature += search[i] * image[i]
		}
		if !(curvature > 0) {
			break
		}
		for i := range f.row {
			f.row[i] += norm / curvature * search[i]
			residual[i] -= norm / curvature * image[i]
		}
		previous = norm
	}
	f.centreColumns()
}

// centreColumns fits each column to the rows, and returns 1 over each one's total weight.
func (f *fit) centreColumns() (inverse []float64) {
	inverse = make([]float64, len(f.column))
	for j, tie := range f.columnTies {
		sum, weight := float64(tie.weight*tie.log), float64(tie.weight)
		for k := f.start[j]; k < f.start[j+1]; k++ {
			entry := f.entries[k]
			sum, weight = sum+float64(entry.weight)*(float64(entry.log)+f.row[f.index[k]]), weight+float64(entry.weight)
		}
		if weight > 0 {
			inverse[j] = 1 / weight
		}
		f.column[j] = -sum * inverse[j]
	}
	return inverse
}

// subtractColumns takes from image what the columns absorb when the rows move by search.
func (f *fit) subtractColumns(image, search, inverse []float64) {
	for j, scale := range inverse {
		rows := f.index[f.start[j]:f.start[j+1]]
		entries := f.entries[f.start[j]:][:len(rows)]
		var sum float64
		for k, i := range rows {
			sum += float64(entries[k].weight) * search[i]
		}
		sum *= scale
		for k, i := range rows {
			image[i] -= float64(entries[k].weight) * sum
		}
	}
}
