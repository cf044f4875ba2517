package explain

import (
	"slices"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// moves holds a move for each column and then each row, with the signs of [lp.Move].
type moves []num.Number

// apply returns p with its sides moved.
func (m moves) apply(p *problem.Problem) *problem.Problem {
	return p.WithBounds(func(k int, lower, upper num.Number) (num.Number, num.Number) {
		switch m[k].Sign() {
		case -1:
			lower = lower.Add(m[k])
		case 1:
			upper = upper.Add(m[k])
		}
		return lower, upper
	})
}

// sizeAt returns the size of the side of p that move k moves.
func (m moves) sizeAt(p *problem.Problem, k int) num.Number {
	lower, upper := p.BoundsAt(k)
	if m[k].Sign() < 0 {
		return lower.Abs()
	}
	return upper.Abs()
}

// largest returns the largest move, relative to its side.
func (m moves) largest(p *problem.Problem) (largest rational.Fraction) {
	for k, move := range m {
		if move.IsZero() {
			continue
		}
		if share := rational.FromNumber(move.Abs()).Quo(rational.FromNumber(m.sizeAt(p, k))); share.Cmp(largest) > 0 {
			largest = share
		}
	}
	return largest
}

// mender finds the least move that makes an inquiry's problem feasible.
//
// Let t be the largest relative move. A Farkas ray of the problem with moves up to
// t withstands a larger one, which is the next t: that is Newton's method from
// below. Once there is no ray t is the least possible, and the simplex method has
// also made the moves' sum the least, so that no side moves without need.
type mender struct {
	*inquiry
	// first is the conflict that is known at the start, and obstacle the latest
	// that withstood a limit. Either may be nil.
	first, obstacle *found
	// basis is optimal for a slightly wider problem, or nil.
	basis   []simplex.Status
	started bool
}

// least returns nil if no move within the limit suffices.
func (m *mender) least(meter work.Meter, limit num.Number) (moves, error) {
	if m.obstacle.floor().Cmp(rational.FromNumber(limit)) > 0 {
		return nil, nil
	}
	if m.first.floor().Cmp(rational.FromNumber(limit)) > 0 {
		m.obstacle = m.first
		return nil, nil
	}
	// A move names one side, so crossed bounds meet at one of the two.
	for _, atUpper := range [...]bool{true, false} {
		first, crossed := uncross(m.Problem, atUpper)
		if !first.within(m.Problem, limit) {
			continue
		}
		more, err := m.stretch(meter, first.apply(m.Problem), limit)
		switch {
		case err != nil:
			return nil, err
		case more != nil && more.absorb(first) && more.within(m.Problem, limit):
			return m.shorten(more, limit)
		case !crossed:
			return nil, nil
		}
	}
	return nil, nil
}

// uncross returns the moves that take one of each pair of crossed bounds to the other.
func uncross(p *problem.Problem, atUpper bool) (m moves, crossed bool) {
	m = make(moves, p.Columns+p.Rows)
	for k := range m {
		lower, upper := p.BoundsAt(k)
		if lower.Cmp(upper) <= 0 {
			continue
		}
		if m[k], crossed = lower.Sub(upper), true; atUpper {
			m[k] = m[k].Neg()
		}
	}
	return m, crossed
}

func (m moves) within(p *problem.Problem, limit num.Number) bool {
	for k, move := range m {
		if !move.IsZero() && move.Abs().Cmp(limit.Mul(m.sizeAt(p, k))) > 0 {
			return false
		}
	}
	return true
}

// absorb adds other moves, and reports false if two go opposite ways.
func (m moves) absorb(others moves) bool {
	for k, other := range others {
		if other.Sign()*m[k].Sign() < 0 {
			return false
		}
		m[k] = m[k].Add(other)
	}
	return true
}

// shorten rounds the moves outwards, as far as the limit allows.
func (m *mender) shorten(exact moves, limit num.Number) (moves, error) {
	if !slices.ContainsFunc(exact, func(move num.Number) bool { return !move.IsZero() }) {
		return nil, errFeasible
	}
	for k, move := range exact {
		if !move.IsZero() {
			size := smaller(m.roundUp(rational.FromNumber(move.Abs())), limit.Mul(exact.sizeAt(m.Problem, k)))
			exact[k] = size.Mul(num.Int(int64(move.Sign())))
		}
	}
	return exact, nil
}

// roundUp keeps the digits that were asked for, and for an exact answer any short fraction.
func (m *mender) roundUp(f rational.Fraction) num.Number {
	const shortBits, leastDigits = 1000, 8
	if m.config.Exact {
		if r := f.Rat(); r.Denom().BitLen() <= shortBits {
			return num.FromRat(r)
		}
	}
	return f.Round(max(int(m.config.Digits), leastDigits), rational.Outward)
}

// stretch returns the least moves that make p feasible, or nil if they exceed the limit.
func (m *mender) stretch(meter work.Meter, p *problem.Problem, limit num.Number) (moves, error) {
	m.start(meter, p, limit)
	e, original := newElastic(p), m.session(p).Judge
	session, start := m.session(e.upTo(limit)), prove.Start{Basis: e.widen(m.basis), Means: prove.Fractions}
	var conflict *verdict.Conflict
	for floor := m.first.floor(); floor.Cmp(rational.FromNumber(limit)) <= 0; {
		session.Edit(e.upTo(smaller(m.roundUp(floor), limit)), nil)
		t, err := session.Prove(meter, start)
		if err != nil {
			return nil, err
		}
		if t.Claim() == verdict.Optimum {
			return e.movesAt(*t.Fractions().Primal), nil
		}
		conflict, err = original.Conflict(meter, *t.Fractions().DualRay)
		if conflict == nil {
			return nil, err
		}
		floor, start.Basis = conflict.Margin, nil
	}
	if m.Crossed < 0 { // else it is a conflict of moved bounds
		m.obstacle = &found{conflict, whole(p), original}
	}
	return nil, nil
}

// start finds the basis of a problem that is too large for the simplex method alone.
func (m *mender) start(meter work.Meter, p *problem.Problem, limit num.Number) {
	const smallEntries, digits = 5000, 8
	if m.started || p.Size() <= smallEntries {
		return
	}
	m.started = true
	if floor := m.first.floor(); floor.Sign() > 0 {
		limit = smaller(limit, floor.Round(1, rational.Outward).Mul(num.Int(1000)))
	}
	// Float64 must see room between the sides.
	if room := num.Decimal(1, -digits+1); limit.Cmp(room) < 0 {
		limit = room
	}
	wider := p.WithBounds(func(_ int, lower, upper num.Number) (num.Number, num.Number) {
		return lower.Sub(lower.Abs().Mul(limit)), upper.Add(upper.Abs().Mul(limit))
	})
	config := solve.Config{
		Request: prove.Request{Tolerance: verdict.Tolerance{Digits: digits, ObjectiveDigits: digits}, Threads: m.config.Threads, Ledger: m.config.Ledger},
		Options: m.config.Options, Effort: prove.NoProof, Vertex: true,
	}
	if answer, err := solve.Solve(m.ctx, wider, config); err == nil { // without a basis the search is only slower
		m.basis = answer.Basis
	}
}

// solveRepaired makes the repaired problem the one that is answered.
func (q *inquiry) solveRepaired(m moves, basis []simplex.Status) error {
	q.Repair = &lp.Repair{Largest: lp.MagnitudeOfDigits(m.largest(q.Problem).Digits())}
	for k, by := range m {
		list := &q.Repair.Rows
		if k < q.Problem.Columns {
			list = &q.Repair.Columns
		}
		if !by.IsZero() {
			*list = append(*list, lp.Move{Name: q.model.NameAt(k), By: public(by)})
		}
	}
	// It is feasible with next to no room, where a tolerance could say either.
	config := q.insisting()
	if basis != nil {
		config.Warm = solve.Warm{Basis: basis}
	}
	q.Problem = m.apply(q.Problem)
	return q.solve(config)
}

func smaller(x, y num.Number) num.Number {
	if y.Cmp(x) < 0 {
		return y
	}
	return x
}
