package solve

import (
	"errors"
	"fmt"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// The answers that come from a basis of the original problem.

// goOnFromBasis lets the simplex method finish from a warm start. It returns nil if that fails.
func (j *job) goOnFromBasis() *verdict.Verdict {
	// A caller who chose the iteration, and gave no basis, wants that iteration.
	if j.Ladder.Pure || j.Warm.Basis == nil && (j.Warm.Primal == nil || j.Backend != nil || j.Algorithm != "") {
		return nil
	}
	found := j.pivotFromStart()
	if found == nil {
		return nil
	}
	effort := j.Effort
	if j.Exact {
		effort = Unlimited
	}
	ctx := work.Limited(j.ctx, effort.Budget(j.judge.Problem, 0, false))
	if found.Result == simplex.Optimal && !j.Exact {
		if v := j.acceptVertex(ctx, found); v != nil {
			return v
		}
	}
	return j.proveFromBasis(ctx, found.Basis)
}

// pivotFromStart returns nil if the pivots take more operations than a cold solve is likely to.
func (j *job) pivotFromStart() *vertex.Found {
	const operationsPerEntry, least = 1000, 1e7
	p := j.judge.Problem
	start := verdict.Candidate{Bits: ladder.Float64Bits}
	if j.Warm.Basis == nil {
		ops := vec.For(f64.Float(0))
		start.Primal, start.Dual = fromFloats(ops, j.Warm.Primal), fromFloats(ops, j.Warm.Dual)
	}
	search := j.prover(p).Search(start, j.Ladder.Uncapped())
	search.Basis = j.Warm.Basis
	budget := least + operationsPerEntry*float64(len(p.Index)+p.Rows+p.Columns)
	for found := range search.Bases(work.Limited(j.ctx, budget)) {
		return found // which is nil with an error
	}
	return nil
}

// acceptVertex is the usual, quick way: one basic solution serves as the answer, and
// as the point that the proof encloses. It returns nil if that is not enough.
func (j *job) acceptVertex(ctx work.Meter, found *vertex.Found) *verdict.Verdict {
	v := j.judge.AtVertex(work.Until(j.ctx), found, j.answerRung(ladder.AnswerBits(j.Digits)))
	if !j.proves() {
		if v.Passes() && v.Shortfall <= 0 {
			return v
		}
		return nil
	}
	if theorem, err := j.prover(j.judge.Problem).Enclose(ctx, v.Candidate); err == nil && j.judge.Certify(v, theorem) {
		return v
	}
	return nil
}

// proveFromBasis goes on in whatever precision the true verdict takes, or returns nil.
func (j *job) proveFromBasis(ctx work.Meter, basis []simplex.Status) *verdict.Verdict {
	theorem, err := j.prover(j.judge.Problem).ProveFrom(ctx, basis, verdict.Candidate{}, j.Exact)
	if err != nil {
		return nil
	}
	if j.Exact {
		return theorem.Exactly(j.answerRung(0))
	}
	for rung, tries := j.answerRung(ladder.AnswerBits(j.Digits)), 3; tries > 0; tries-- {
		v := theorem.Checked(work.Until(j.ctx), j.judge, rung)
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

// basisAtHand extends the proof's basis to the original problem, with the rows that
// presolve removed. Each reduction may cost a pivot, so after many it returns nil, for a crossover.
func (j *job) basisAtHand() []simplex.Status {
	const fewOneIn = 20
	p, r := j.judge.Problem, j.reduction
	if j.basis == nil || r.Problem == p {
		return j.basis
	}
	if lines := p.Columns + p.Rows; fewOneIn*(lines-len(j.basis)) > lines {
		return nil
	}
	basis := vertex.SlackBasis(p)
	for k, column := range r.Columns {
		basis[column] = j.basis[k]
	}
	for k, row := range r.Rows {
		basis[p.Columns+int(row)] = j.basis[len(r.Columns)+k]
	}
	return basis
}

// inFractions returns the exact answer, which may contradict the candidate that it starts from.
func (j *job) inFractions(near verdict.Candidate) (*verdict.Verdict, error) {
	theorem, err := j.prover(j.judge.Problem).ProveExactly(work.Until(j.ctx), j.basisAtHand(), near)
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
	v, err := j.prover(j.judge.Problem).Vertex(work.Until(j.ctx), interior, j.basisAtHand(), j.Ladder)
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
