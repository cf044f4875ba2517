package verdict

import (
	"cmp"
	"math/big"

	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/lp"
)

// Audit proves the true status and optimum, starting from somebody's claim. Its
// vectors have about so many right bits, and include the ray if it claims one.
func (p *Prover) Audit(meter work.Meter, claim Claim, vectors Exact, bits int) (lp.Status, Interval, error) {
	if v, _ := Crossed(p.Problem); v != nil {
		return v.Status(), Interval{}, nil
	}
	zeros := func(n int) *rational.Vector { return new(rational.FromRats(make([]*big.Rat, n))) }
	if claim != Infeasibility {
		vectors.Primal, vectors.Dual = cmp.Or(vectors.Primal, zeros(p.Problem.Columns)), cmp.Or(vectors.Dual, zeros(p.Problem.Rows))
	}
	rung := p.ladder().AtLeast(bits)
	round := func(v *rational.Vector) vec.Vector {
		if v == nil {
			return nil
		}
		return ladder.Dispatch(rung, v, rounded, rounded, rounded, rounded)
	}
	t, err := p.Prove(meter, Candidate{
		Claim: claim, Bits: rung.Bits(), OnFace: true,
		Primal: round(vectors.Primal), Dual: round(vectors.Dual), PrimalRay: round(vectors.PrimalRay), DualRay: round(vectors.DualRay),
	})
	if err != nil {
		return "", Interval{}, err
	}
	return t.claim.status(), t.bounds, nil
}
