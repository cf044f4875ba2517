package explain

import (
	"math"
	"slices"

	"github.com/xprec/xprec/internal/basis/ranges"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// ranges returns those of an optimum's basis, or nil if it has no basis or is refuted.
func (q *inquiry) ranges() (*lp.Ranges, error) {
	e, err := q.exactVertex()
	if err != nil || q.Status() != lp.Optimal {
		return nil, err
	}
	request := ranges.Request{
		Problem: q.Problem, Basis: q.Basis, Primal: *e.Primal, Activity: *e.Activity, ReducedCost: *e.ReducedCost, Dual: *e.Dual,
		Ladder: ladder.Ladder{Wide: verdict.HasWideData(q.Problem)},
	}
	const small = 1e5 // rows times entries, up to which fractions take some milliseconds
	if !q.config.Exact && float64(q.Problem.Rows)*float64(q.Problem.Size()) > small {
		request.Digits = int(q.config.Digits)
	}
	costs, sides, err := ranges.Find(work.Until(q.ctx), request)
	if err != nil {
		return nil, err
	}
	return &lp.Ranges{Cost: q.describeRanges(costs), Side: q.describeRanges(sides)}, nil
}

// exactVertex returns the fractions of the answer's basis. If that is optimal only
// to the tolerance, it first moves the answer to one that truly is.
func (q *inquiry) exactVertex() (*verdict.Exact, error) {
	switch {
	case q.Exact != nil && q.Basis != nil:
		return q.Exact, nil
	case q.Basis == nil:
		return nil, prove.ErrNoBasis
	}
	session := prove.New(q.Problem, q.config.Request)
	proof, err := session.Prove(work.Until(q.ctx), prove.Start{Basis: q.Basis, Means: prove.Fractions})
	if err != nil {
		return nil, err
	}
	if !slices.Equal(proof.Basis(), q.Basis) || !session.Judge.Certify(q.Verdict, proof.Theorem) {
		v, err := session.Answer(q.ctx, proof, prove.Start{})
		if err != nil {
			return nil, err
		}
		q.Verdict = v
	}
	return proof.Fractions(), nil
}

func (q *inquiry) describeRanges(all []ranges.Range) []lp.Range {
	described := make([]lp.Range, len(all))
	for k, r := range all {
		isEnd := func(room ranges.Room) bool { return !room.IsEndless() && room.Size.Sign() == 0 }
		described[k] = lp.Range{
			Bounds: lp.Bounds{Lower: q.end(r.Value, -1, r.Fall), Upper: q.end(r.Value, 1, r.Rise)},
			Value:  public(r.Value), Degenerate: isEnd(r.Fall) || isEnd(r.Rise),
		}
	}
	return described
}

// end moves a value one way. It keeps the digits asked for of both the result and the move.
func (q *inquiry) end(value num.Number, way int, room ranges.Room) lp.Number {
	if room.IsEndless() {
		return public(num.Inf(way))
	}
	if room.Size.Sign() == 0 {
		return public(value)
	}
	move := room.Size
	if way < 0 {
		move = move.Neg()
	}
	end := rational.FromNumber(value).Add(move)
	if q.config.Exact {
		if whole := lp.Num(end.Rat()); whole.Rat() != nil { // it has a limit on digits
			return whole
		}
	}
	hidden := math.Floor(max(0, move.Digits()-end.Digits()))
	return public(end.Round(int(q.config.Digits+1+hidden), rational.Nearest))
}
