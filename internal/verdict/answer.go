package verdict

import (
	"cmp"
	"context"

	"github.com/xprec/xprec/internal/number/ladder"
)

// Answer returns a proved verdict that has a solution or a ray of the proof's own,
// for a theorem that the candidate it started from does not live up to. No cap binds its precision.
func (p *Prover) Answer(ctx context.Context, t *Theorem, start Candidate) (*Verdict, error) {
	if v := p.witness(ctx, t); v != nil {
		return v, nil
	}
	t, err := p.ProveFrom(ctx, t.Basis(), start, true)
	if err != nil {
		return nil, err
	}
	if v := p.witness(ctx, t); v != nil {
		return v, nil
	}
	return nil, cmp.Or(ctx.Err(), ErrNoBasis)
}

// witness returns t's own in the least precision that passes, or nil.
func (p *Prover) witness(ctx context.Context, t *Theorem) *Verdict {
	const mostRaises = 6 // each up to three times the bits, which reaches the widest rung
	rung, more := p.ladder().AtLeast(ladder.AnswerBits(p.Digits)), true
	for range mostRaises {
		c, ok := t.Witness(ctx, rung)
		if !ok || !more || ctx.Err() != nil {
			break
		}
		v := p.Check(c)
		if p.Certify(v, t) {
			return v
		}
		rung, more = p.ladder().Raise(rung, v.Shortfall)
	}
	return nil
}
