package standard

import (
	"context"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/internal/model/num"
)

// fit chooses the scaling that brings all of a problem's numbers nearest to 1:
// it minimizes the weighted squares of their scaled logarithms, as Curtis and Reid
// do for the matrix. The costs count as one more row; right-hand sides and bounds
// tie their rows and columns down, so that loosely coupled blocks cannot drift
// apart. Numbers that stay far from 1 are then given less weight and the fit is
// repeated, since a negligible entry or an idle bound says nothing about units.
type fit struct {
	*logScaler
	weights    []float32 // of the matrix's entries
	costs      []term
	rowTies    []term
	columnTies []term // on the reciprocal of a bound

	rows, columns []float64 // the costs are the last row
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
	copy(s.scale, f.rows[:s.p.Rows])
}

func (s *logScaler) newFit(l *Layout) *fit {
	p := s.p
	f := &fit{
		logScaler: s, weights: slices.Repeat([]float32{1}, len(s.entry)),
		costs: make([]term, p.Columns), rowTies: make([]term, p.Rows+1), columnTies: make([]term, p.Columns),
		rows: make([]float64, p.Rows+1), columns: s.scale[p.Rows:],
	}
	for j, cost := range p.Cost {
		f.costs[j] = newTerm(cost, 1)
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

func (f *fit) entries(j int) (index []int32, logs, weights []float32) {
	index, logs = f.column(j)
	return index, logs, f.weights[f.p.Start[j]:][:len(index)]
}

// Numbers further from 1 than near, in factors of two, lose weight; those further than far are outliers.
const near, far = 3, 16

func discount(misfit float64) float32 { return 1 / float32(1+misfit*misfit/(near*near)) }

// reweigh discounts t, and reports whether it is an outlier.
func (t *term) reweigh(scale float64) bool {
	misfit := float64(t.log) + scale
	t.weight = t.fullWeight * discount(misfit)
	return t.fullWeight > 0 && math.Abs(misfit) > far
}

// reweigh discounts the terms that are far from 1, and reports whether there are any.
func (f *fit) reweigh() bool {
	found := make([]bool, f.parts.Count)
	f.parts.Each(len(f.columns), func(part, first, last int) {
		outliers := false
		for j := first; j < last; j++ {
			index, logs, weights := f.entries(j)
			scale := f.columns[j]
			for k, i := range index {
				misfit := float64(logs[k]) + scale + f.rows[i]
				weights[k], outliers = discount(misfit), outliers || math.Abs(misfit) > far
			}
			cost, bound := f.costs[j].reweigh(scale+f.rows[f.p.Rows]), f.columnTies[j].reweigh(scale)
			outliers = outliers || cost || bound
		}
		found[part] = outliers
	})
	for i, scale := range f.rows {
		found[0] = f.rowTies[i].reweigh(scale) || found[0]
	}
	return slices.Contains(found, true)
}

// sumByRows sets sums to what body adds up over all columns.
func (f *fit) sumByRows(sums []float64, body func(sums []float64, first, last int)) {
	clear(sums)
	batch.Accumulate(f.parts, len(f.columns), sums, func(into, from []float64) {
		for i, term := range from {
			into[i] += term
		}
	}, body)
}

// rowEquations returns the diagonal and the residual of the rows' normal equations, and the total weight.
func (f *fit) rowEquations() (diagonal, residual []float64, weight float64) {
	n, costRow := len(f.rows), f.p.Rows
	both := make([]float64, 2*n)
	f.sumByRows(both, func(both []float64, first, last int) {
		diagonal, residual := both[:n], both[n:]
		for j := first; j < last; j++ {
			index, logs, weights := f.entries(j)
			scale, cost := f.columns[j], f.costs[j]
			for k, i := range index {
				diagonal[i] += float64(weights[k])
				residual[i] -= float64(weights[k]) * (float64(logs[k]) + scale + f.rows[i])
			}
			diagonal[costRow] += float64(cost.weight)
			residual[costRow] -= float64(cost.weight) * (float64(cost.log) + scale + f.rows[costRow])
		}
	})
	diagonal, residual, weight = both[:n], both[n:], total(both[:n])
	for i, tie := range f.rowTies {
		diagonal[i] += float64(tie.weight) + math.SmallestNonzeroFloat32
		residual[i] -= float64(tie.weight) * (float64(tie.log) + f.rows[i])
	}
	return diagonal, residual, weight
}

// solve improves the rows by conjugate gradients, with the columns eliminated.
func (f *fit) solve(ctx context.Context) {
	const mostIterations, closeEnough = 50, 1e-3 // a mean squared change in the logarithms
	inverse := f.centreColumns()
	diagonal, residual, weight := f.rowEquations()
	search, image, previous := make([]float64, len(f.rows)), make([]float64, len(f.rows)), math.Inf(1)
	for range mostIterations {
		var norm float64
		for i, r := range residual {
			norm += r * r / diagonal[i]
		}
		if norm <= closeEnough*weight || ctx.Err() != nil {
			break
		}
		for i, r := range residual {
			search[i] = r/diagonal[i] + norm/previous*search[i]
		}
		f.absorbed(image, search, inverse)
		var curvature float64
		for i := range image {
			image[i] = diagonal[i]*search[i] - image[i]
			curvature += search[i] * image[i]
		}
		if !(curvature > 0) {
			break
		}
		for i := range f.rows {
			f.rows[i] += norm / curvature * search[i]
			residual[i] -= norm / curvature * image[i]
		}
		previous = norm
	}
	f.centreColumns()
}

// centreColumns fits each column to the rows, and returns 1 over each one's total weight.
func (f *fit) centreColumns() (inverse []float64) {
	inverse = make([]float64, len(f.columns))
	f.parts.Each(len(f.columns), func(_, first, last int) {
		for j := first; j < last; j++ {
			tie, cost := f.columnTies[j], f.costs[j]
			sum := float64(tie.weight*tie.log) + float64(cost.weight)*(float64(cost.log)+f.rows[f.p.Rows])
			weight := float64(tie.weight + cost.weight)
			index, logs, weights := f.entries(j)
			for k, i := range index {
				sum, weight = sum+float64(weights[k])*(float64(logs[k])+f.rows[i]), weight+float64(weights[k])
			}
			if weight > 0 {
				inverse[j] = 1 / weight
			}
			f.columns[j] = -sum * inverse[j]
		}
	})
	return inverse
}

// absorbed sets image to what the columns absorb when the rows move by search.
func (f *fit) absorbed(image, search, inverse []float64) {
	f.sumByRows(image, func(image []float64, first, last int) {
		for j := first; j < last; j++ {
			index, _, weights := f.entries(j)
			cost := float64(f.costs[j].weight)
			sum := cost * search[f.p.Rows]
			for k, i := range index {
				sum += float64(weights[k]) * search[i]
			}
			sum *= inverse[j]
			for k, i := range index {
				image[i] += float64(weights[k]) * sum
			}
			image[f.p.Rows] += cost * sum
		}
	})
}
