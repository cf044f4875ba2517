package solve

import (
	"errors"
	"fmt"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// The answers that come from a basis of the original problem.

// goOnFromBasis lets the simplex method finish from a warm start, for about as many
// operations as a cold solve would take. It returns nil if that is not enough.
func (j *job) goOnFromBasis() *verdict.Verdict {
	const operationsPerEntry, least = 1000, 1e7
	p, warm := j.judge.Problem, j.Warm
	// A caller who chose the iteration, and gave no basis, wants that iteration.
	if j.Ladder.Pure || warm.Basis == nil && (warm.Primal == nil || j.Backend != nil || j.Algorithm != "") {
		return nil
	}
	ctx := work.With(j.ctx, &work.Budget{Left: least + operationsPerEntry*float64(len(p.Index)+p.Rows+p.Columns)})
	ops := vec.For(f64.Float(0))
	start := verdict.Candidate{Bits: ladder.Float64Bits}
	if warm.Basis == nil {
		start.Primal, start.Dual = fromFloats(ops, warm.Primal), fromFloats(ops, warm.Dual)
	}
	theorem, err := j.prover(p).ProveFrom(ctx, warm.Basis, start, j.Exact)
	if err != nil {
		return nil
	}
	if j.Exact {
		return theorem.Exactly(j.answerRung(0))
	}
	for rung, tries := j.answerRung(ladder.AnswerBits(j.Digits)), 3; tries > 0; tries-- {
		v := theorem.Checked(j.ctx, j.judge, rung)
		if j.judge.Certify(v, theorem) {
			return v
		}
		rung, _ = j.Ladder.Raise(rung, v.Shortfall)
	}
	return nil
}

func fromFloats(ops vec.Ops[f64.Float], x []float64) vec.Vector {
	converted := make([]f64.Float, len(x))
	ops.FromPairs(converted, x, nil)
	return vec.Wrap(ops, converted)
}

// answerRung returns the cap, or else a rung of at least so many bits and double-double's.
func (j *job) answerRung(bits int) ladder.Rung {
	if j.Ladder.Capped() {
		return j.Ladder.Top
	}
	return j.Ladder.AtLeast(max(bits, ladder.DoubleBits))
}

// inFractions returns the exact answer, which may contradict the candidate that it starts from.
func (j *job) inFractions(near verdict.Candidate) (*verdict.Verdict, error) {
	theorem, err := j.prover(j.judge.Problem).ProveExactly(j.ctx, near)
	if err != nil {
		return nil, err
	}
	return theorem.Exactly(j.answerRung(near.Bits)), nil
}

// exactly answers in fractions. A stalled iterate will do as the start. If that
// fails, it returns the finding's verdict with a warning.
func (j *job) exactly(f *finding) *verdict.Verdict {
	if f.Exact != nil {
		return f.Verdict
	}
	if f.stop != "" && f.stop != lp.Stalled {
		return j.unproved(f, nil)
	}
	j.log("crossing over")
	v, err := j.inFractions(f.Candidate)
	if err == nil {
		return v
	}
	if f.stop == "" {
		j.warnOfLesser("exact", reasonOf(err))
	}
	return j.unproved(f, nil)
}

// vertex turns an optimum into a basic solution. If it cannot, it returns the optimum with a warning.
func (j *job) vertex(interior *verdict.Verdict) *verdict.Verdict {
	j.log("crossing over")
	v, err := j.prover(j.judge.Problem).Vertex(j.ctx, interior, j.Ladder)
	if errors.Is(err, verdict.ErrNoOptimum) {
		// The simplex method has refuted the optimum, so that is no answer to give.
		if v, err = j.inFractions(interior.Candidate); err != nil {
			interior.Stop(lp.Interrupted, verdict.Interval{})
			return interior
		}
	}
	switch {
	case err == nil:
		return v
	case errors.Is(err, verdict.ErrNoBasis) && j.Ladder.Capped():
		j.warnOfLesser("a vertex", fmt.Sprintf("%v in %d bits", err, j.Ladder.Top.Bits()))
	default:
		j.warnOfLesser("a vertex", reasonOf(err))
	}
	return interior
}

func (j *job) warnOfLesser(wanted, reason string) {
	j.warnings = append(j.warnings, fmt.Sprintf("the answer is not %s, only verified to %v: %s", wanted, lp.MagnitudeOfDigits(j.Digits), reason))
}
