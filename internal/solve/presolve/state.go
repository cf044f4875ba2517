package presolve

import (
	"context"
	"math"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// state is the problem during presolve. Rows and columns keep their indices.
type state struct {
	ctx      context.Context
	original *problem.Problem

	entries       []entry
	rows, columns axis
	cost          numbers
	sense         float64      // +1 to minimize, -1 to maximize
	offset        []num.Number // terms of the objective's constant
	activities    []activity   // by row

	journal journal
	// priced marks the columns whose reduced cost some step will need.
	priced []bool
	// A verdict is a ray with few nonzeros.
	dualRay, primalRay map[int32]num.Number

	work, checkpoint, budget int64
	edited, halted           bool
	degenerate               bool // a dependent or forcing row has gone
}

// none stands for no row, column or entry.
const none = -1

// Bounds on the work, in entries visited.
const (
	budgetPerEntry = 100
	budgetFloor    = 1 << 16
	checkInterval  = 1 << 16
)

func newState(ctx context.Context, p *problem.Problem) *state {
	s := &state{
		ctx: ctx, original: p, sense: 1,
		offset:     []num.Number{p.Offset},
		activities: make([]activity, p.Rows),
		priced:     make([]bool, p.Columns),
		journal:    journal{original: p.Value},
	}
	if p.Maximize {
		s.sense = -1
	}
	s.cost = s.newNumbers(p.Cost)
	s.rows.bounds = [2]numbers{s.newNumbers(p.RowLower), s.newNumbers(p.RowUpper)}
	s.columns.bounds = [2]numbers{s.newNumbers(p.Lower), s.newNumbers(p.Upper)}
	s.loadMatrix(p)
	s.budget = s.work + budgetFloor + budgetPerEntry*(int64(len(p.Index))+int64(p.Rows)+int64(p.Columns))
	return s
}

func (s *state) spend(work int) { s.work += int64(work) }

// stopped reports whether presolve is over. Rules start only while it is not.
func (s *state) stopped() bool {
	if s.work >= s.checkpoint {
		s.checkLimits()
	}
	return s.halted
}

func (s *state) checkLimits() {
	s.checkpoint = s.work + checkInterval
	crowded := max(len(s.rows.pool), len(s.columns.pool), len(s.journal.terms)) > math.MaxInt32/4
	s.halted = s.halted || crowded || s.work > s.budget || s.ctx.Err() != nil
}

func (s *state) proveInfeasible(ray map[int32]num.Number) { s.dualRay, s.halted = ray, true }

func (s *state) proveImproving(ray map[int32]num.Number) { s.primalRay, s.halted = ray, true }

// slope returns column j's approximate cost as if the problem were minimized.
func (s *state) slope(j int32) float64 { return s.sense * s.cost.approx[j] }

// addOffset adds a·b to the objective's constant.
func (s *state) addOffset(a, b num.Number) {
	if !a.IsZero() && !b.IsZero() {
		s.offset = append(reserve(s.offset, 1), a.Mul(b))
	}
}

// shiftRow lowers both sides of row i by amount.
func (s *state) shiftRow(i int32, amount num.Number) {
	bounds := &s.rows.bounds
	if s.rows.isPoint(i) {
		s.subtract(&bounds[lower], i, amount)
		s.set(&bounds[upper], i, bounds[lower].exact(i))
		return
	}
	s.subtract(&bounds[lower], i, amount)
	s.subtract(&bounds[upper], i, amount)
}

// interval is a lower and an upper side.
type interval [2]num.Number

func (v interval) times(a num.Number) interval {
	if a.Sign() < 0 {
		return interval{v[upper].Mul(a), v[lower].Mul(a)}
	}
	return interval{v[lower].Mul(a), v[upper].Mul(a)}
}

func (v interval) over(a num.Number) interval {
	if a.Sign() < 0 {
		return interval{v[upper].Quo(a), v[lower].Quo(a)}
	}
	return interval{v[lower].Quo(a), v[upper].Quo(a)}
}

func (v interval) plus(w interval) interval {
	return interval{v[lower].Add(w[lower]), v[upper].Add(w[upper])}
}

// above reports whether all of v lies above all of w.
func (v interval) above(w interval) bool { return v[lower].Cmp(w[upper]) > 0 }

// nearestZero returns the point of v that is least in magnitude.
func (v interval) nearestZero() num.Number {
	switch {
	case v[lower].Sign() > 0:
		return v[lower]
	case v[upper].Sign() < 0:
		return v[upper]
	}
	return num.Number{}
}

// tighten intersects line i's bounds with v, and returns which of them moved.
func (s *state) tighten(a *axis, i int32, v interval) (moved [2]bool) {
	for _, d := range sides {
		if moved[d] = v[d].Cmp(a.bounds[d].exact(i)) == -d.sign(); moved[d] {
			s.set(&a.bounds[d], i, v[d])
		}
	}
	a.noteBounds(i)
	return moved
}

// setBounds replaces line i's bounds.
func (s *state) setBounds(a *axis, i int32, v interval) {
	s.set(&a.bounds[lower], i, v[lower])
	s.set(&a.bounds[upper], i, v[upper])
	a.noteBounds(i)
}
