package verdict

import (
	"cmp"

	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// Answer returns a proved verdict that has a solution or a ray of the proof's own,
// for a theorem that the candidate it started from does not live up to. No cap binds its precision.
func (p *Prover) Answer(meter work.Meter, t *Theorem, start Candidate) (*Verdict, error) {
	if v := p.witness(meter, t); v != nil {
		return v, nil
	}
	t, err := p.ProveFrom(meter, t.Basis(), start, true)
	if err != nil {
		return nil, err
	}
	if v := p.witness(meter, t); v != nil {
		return v, nil
	}
	return nil, cmp.Or(meter.Context().Err(), ErrNoBasis)
}

// witness returns t's own in the least precision that passes, or nil.
func (p *Prover) witness(meter work.Meter, t *Theorem) *Verdict {
	const mostRaises = 6 // each up to three times the bits, which reaches the widest rung
	rung, more := p.ladder().AtLeast(ladder.AnswerBits(p.Digits)), true
	for range mostRaises {
		c, ok := t.Witness(meter, rung)
		if !ok || !more || meter.Context().Err() != nil {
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
