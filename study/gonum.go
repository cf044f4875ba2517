package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

const (
	gonumName = "gonum"

	// gonum's simplex factors a dense basis at every pivot, and can cycle.
	gonumMaxRows, gonumMaxColumns = 250, 1000
	gonumTimeLimit                = 20 * time.Second
	gonumTolerance                = 1e-10
)

func (r *runner) tryGonum(ctx context.Context) Trial {
	trial := Trial{Name: gonumName}
	form, err := newStandardForm(&r.data.Problem)
	if err != nil {
		return trial.fail(err)
	}
	limit := gonumTimeLimit
	if r.TimeLimit > 0 {
		limit = r.TimeLimit
	}
	// gonum cannot be stopped, so at the limit it is left to run on its own copy.
	var c *claim.Claim
	start, done := time.Now(), make(chan error, 1)
	go func() {
		var err error
		c, err = form.solve()
		done <- err
	}()
	select {
	case err = <-done:
	case <-ctx.Done():
		err = ctx.Err()
	case <-time.After(limit):
		err = errors.New("the time limit was reached")
	}
	if trial.Seconds = time.Since(start).Seconds(); err != nil {
		return trial.fail(err)
	}
	return r.measure(trial, c)
}

// standardForm is a model as gonum takes it, in float64: min cost·v subject to
// Av = b and v ≥ 0.
type standardForm struct {
	cost, b []float64
	a       []map[int]float64 // by columns
	// Column j of the model is shift[j] plus the sum of its parts.
	shift []float64
	parts [][]part
}

type part struct {
	column int
	sign   float64
}

func newStandardForm(p *problem.Problem) (*standardForm, error) {
	tooLarge := fmt.Errorf("gonum's simplex is tried only up to %d rows and %d columns in standard form", gonumMaxRows, gonumMaxColumns)
	if p.Rows > gonumMaxRows || p.Columns > gonumMaxColumns {
		return nil, tooLarge
	}
	f := &standardForm{b: make([]float64, p.Rows)}
	for j := range p.Columns {
		entries := make(map[int]float64)
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			entries[int(p.Index[k])] = p.Value[k].Float64()
		}
		cost := p.Cost[j].Float64()
		if p.Maximize {
			cost = -cost
		}
		f.addVariable(entries, cost, p.Lower[j], p.Upper[j])
	}
	for i := range p.Rows { // its activity, as a variable
		f.addVariable(map[int]float64{i: -1}, 0, p.RowLower[i], p.RowUpper[i])
	}
	f.shift, f.parts = f.shift[:p.Columns], f.parts[:p.Columns]
	if len(f.b) > gonumMaxRows || len(f.cost) > gonumMaxColumns {
		return nil, tooLarge
	}
	return f, nil
}

func (f *standardForm) addVariable(entries map[int]float64, cost float64, lower, upper num.Number) {
	shift, signs := lower.Float64(), []float64{1}
	switch {
	case lower.IsInf() && upper.IsInf():
		shift, signs = 0, []float64{1, -1}
	case lower.IsInf():
		shift, signs = upper.Float64(), []float64{-1}
	case lower.Equal(upper):
		signs = nil
	}
	for i, entry := range entries {
		f.b[i] -= entry * shift
	}
	if len(signs) > 0 && !lower.IsInf() && !upper.IsInf() {
		entries[len(f.b)] = 1
		f.a, f.cost = append(f.a, map[int]float64{len(f.b): 1}), append(f.cost, 0)
		f.b = append(f.b, upper.Sub(lower).Float64())
	}
	var parts []part
	for _, sign := range signs {
		column := make(map[int]float64)
		for i, entry := range entries {
			column[i] = sign * entry
		}
		parts = append(parts, part{len(f.a), sign})
		f.a, f.cost = append(f.a, column), append(f.cost, sign*cost)
	}
	f.shift, f.parts = append(f.shift, shift), append(f.parts, parts)
}

func (f *standardForm) solve() (c *claim.Claim, err error) {
	defer func() {
		if cause := recover(); cause != nil { // such as more rows than columns
			err = fmt.Errorf("gonum's simplex panicked: %v", cause)
		}
	}()
	a := mat.NewDense(len(f.b), len(f.cost), nil)
	for j, column := range f.a {
		for i, entry := range column {
			a.Set(i, j, entry)
		}
	}
	_, v, err := simplex.Simplex(f.cost, a, f.b, gonumTolerance, nil)
	switch {
	case errors.Is(err, simplex.ErrInfeasible):
		return &claim.Claim{Status: lp.Infeasible}, nil
	case errors.Is(err, simplex.ErrUnbounded):
		return &claim.Claim{Status: lp.Unbounded}, nil
	case err != nil:
		return nil, err
	}
	primal := make([]*big.Rat, len(f.shift))
	for j, x := range f.shift {
		for _, p := range f.parts[j] {
			x += p.sign * v[p.column]
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, errors.New("gonum's solution is not finite")
		}
		primal[j] = new(big.Rat).SetFloat64(x)
	}
	return &claim.Claim{Status: lp.Optimal, Primal: new(rational.FromRats(primal))}, nil
}
