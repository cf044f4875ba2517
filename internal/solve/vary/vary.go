// Package vary finds the least and the greatest value of each column over the
// solutions that are optimal, or nearly so. Every value is an exact fraction.
package vary

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Request says what to vary.
type Request struct {
	// Fraction is from 0 to 1. The objective may fall short of the optimum by 1 − Fraction of the optimum's size.
	Fraction num.Number
	Columns  []int
	Threads  int
	// OnProgress, if set, is told how many ends are done. Calls do not overlap.
	OnProgress func(done int)
}

// Range holds a column's least and greatest value.
type Range [2]End

// End is the zero value until it is proved.
type End struct {
	Proved bool
	// Value is nil if the column goes on without end.
	Value *rational.Fraction
}

// IsPoint reports whether r is proved to hold one value.
func (r Range) IsPoint() bool {
	return r[0].Value != nil && r[1].Value != nil && r[0].Value.Cmp(*r[1].Value) == 0
}

// run is how many columns a worker takes at once. Neighbours in a model tend to be
// extreme at nearby vertices, and in the same direction.
const run = 16

// Ranges returns that of each column asked for, given the exact optimal solution
// of p with its basis. An error, which may be that of ctx, comes with the ends that are proved.
func Ranges(ctx context.Context, p *problem.Problem, optimum *lp.Exact, basis *lp.Basis, request Request) ([]Range, error) {
	near, start := nearOptimal(p, optimum, request.Fraction), statusesOf(basis)
	if near.Rows > p.Rows {
		start = append(start, simplex.Basic)
	}
	region, ranges := newRegion(near, start), make([]Range, len(request.Columns))
	errs := make([]error, (len(ranges)+run-1)/run)
	var mutex sync.Mutex // of done, and of the calls that report it
	done := 0
	countEnd := func() {
		mutex.Lock()
		defer mutex.Unlock()
		if done++; request.OnProgress != nil {
			request.OnProgress(done)
		}
	}
	explorers := make([]*explorer, min(request.Threads, len(errs)))
	parallel.For(len(explorers), len(errs), func(worker, task int) {
		if explorers[worker] == nil {
			explorers[worker] = region.newExplorer()
		}
		for _, end := range []int{greatest, least} {
			for k := task * run; k < min((task+1)*run, len(ranges)) && ctx.Err() == nil; k++ {
				value, err := explorers[worker].extreme(work.Until(ctx), request.Columns[k], end)
				if errs[task] = cmp.Or(errs[task], err); err == nil {
					ranges[k][end] = End{true, value}
					countEnd()
				}
			}
		}
	})
	if done == 2*len(ranges) {
		return ranges, nil
	}
	return ranges, cmp.Or(ctx.Err(), cmp.Or(errs...))
}

func statusesOf(basis *lp.Basis) (statuses []simplex.Status) {
	if basis == nil {
		return nil // the model is empty
	}
	for _, word := range slices.Concat(basis.Columns, basis.Rows) {
		statuses = append(statuses, simplex.Status(slices.Index(verdict.BasisWords[:], word)))
	}
	return statuses
}

// nearOptimal returns the polyhedron of the solutions within a fraction of the optimum.
func nearOptimal(p *problem.Problem, optimum *lp.Exact, fraction num.Number) *problem.Problem {
	value := num.FromRat(optimum.Objective)
	loss := num.Int(1).Sub(fraction).Mul(value.Abs())
	if loss.IsZero() {
		return p.Face(optimum.ReducedCost.Numerators, optimum.Dual.Numerators)
	}
	q, side := *p, value.Sub(p.Offset)
	lower, upper := num.Inf(-1), side.Add(loss)
	if p.Maximize {
		lower, upper = side.Sub(loss), num.Inf(1)
	}
	q.Rows, q.RowLower, q.RowUpper = p.Rows+1, append(slices.Clip(p.RowLower), lower), append(slices.Clip(p.RowUpper), upper)
	q.Start, q.Index, q.Value = []int32{0}, nil, nil
	for j, cost := range p.Cost {
		rows, values := p.Column(j)
		if q.Index, q.Value = append(q.Index, rows...), append(q.Value, values...); !cost.IsZero() {
			q.Index, q.Value = append(q.Index, int32(p.Rows)), append(q.Value, cost)
		}
		q.Start = append(q.Start, int32(len(q.Index)))
	}
	return &q
}
