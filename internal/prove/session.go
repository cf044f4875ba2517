// Package prove holds the strategy of a proof. It shows the judge a candidate, and
// if that proves nothing, it lets the simplex method look for a basis that does, in
// rising precision and within a budget. No cap on the iteration binds it.
package prove

import (
	"context"
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/internal/verdict/enclose"
)

var (
	// ErrNoBasis reports that the simplex method failed in every precision allowed.
	ErrNoBasis = errors.New("no basis passed the check")
	// ErrContradicted is wrapped by the error of a proof that spoke against its candidate before it was cut short.
	ErrContradicted = errors.New("the proof contradicts the search")
)

// Reason words the error that ended a proof, for a warning.
func Reason(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit came first"
	case errors.Is(err, context.Canceled):
		return "the solve was interrupted"
	}
	return err.Error()
}

// Request says what answers are wanted.
type Request struct {
	verdict.Tolerance
	// Ladder binds an answer's numbers and the search for a vertex, but no proof.
	Ladder  ladder.Ladder
	Threads int
	Ledger  *work.Ledger
}

// Session turns candidates of a problem, whose bounds do not cross, into verdicts.
// It keeps the basis of its last proof, with its factors, for the next. Its errors
// are [ErrNoBasis] or a meter's. It is not safe for concurrent use.
type Session struct {
	Request
	Judge *verdict.Judge
	// last is the basis of the last proof, and wasExact reports that this was in fractions.
	last     *vertex.Found
	wasExact bool

	// Once the problem is reduced, proofs are the inner session's.
	inner     *Session
	reduction Reduction
}

// Reduction is a smaller problem with the same status and optimum, and the way back from it.
type Reduction struct {
	Problem *problem.Problem
	// Restore returns the candidate of the original problem, computed in a rung.
	Restore func(c verdict.Candidate, rung ladder.Rung) verdict.Candidate
	// Extend returns a basis of the original problem, or nil if a crossover is the quicker way to one.
	Extend func(basis []simplex.Status) []simplex.Status
}

// New returns a session for p.
func New(p *problem.Problem, r Request) *Session {
	s := &Session{Judge: verdict.New(p, r.Tolerance, r.Threads)}
	s.Ask(r)
	return s
}

// Ask begins another solve, of the original problem.
func (s *Session) Ask(r Request) {
	s.Request, s.inner, s.reduction = r, nil, Reduction{}
	s.Judge.Tolerance, s.Judge.Threads, s.Ladder.Wide = r.Tolerance, r.Threads, s.Judge.Ladder().Wide
}

// Reduce makes the solve's candidates from now on those of a reduced problem.
func (s *Session) Reduce(r Reduction) {
	s.reduction, s.inner = r, &Session{Request: s.Request, Judge: s.Judge}
	if r.Problem != s.Judge.Problem() {
		s.inner = New(r.Problem, s.Request)
	}
	s.inner.Ladder, s.Ladder.Wide = s.inner.Judge.Ladder(), s.Ladder.Wide || s.inner.Ladder.Wide
}

// Edit replaces the problem, and keeps all that stays true of the last proof. If the
// matrix is another, origin has each column's and row's old place, or -1 for a new one.
func (s *Session) Edit(p *problem.Problem, origin []int32) {
	s.Judge.Follow(p)
	if s.Ask(s.Request); s.last != nil {
		s.last.Follow(p, origin)
	}
}

// Adopt makes a basis of the original problem the last proof's, in the precision that it needs.
func (s *Session) Adopt(meter work.Meter, basis []simplex.Status) error {
	found, err := s.search(Start{Basis: basis}, s.Judge.Ladder()).Adopt(meter, s.pointRung(0).Bits())
	if err == nil {
		s.last, s.wasExact = found, false
	}
	return err
}

// Resumable returns the basis from which the next proof would go on, and its precision, or nil.
func (s *Session) Resumable() ([]simplex.Status, ladder.Rung) {
	if s.last == nil {
		return nil, ladder.Rung{}
	}
	return s.last.Basis, s.last.Rung
}

// prover returns the session whose problem the candidates belong to.
func (s *Session) prover() *Session {
	if s.inner != nil {
		return s.inner
	}
	return s
}

// Check has a candidate judged on the original problem, in a rung.
func (s *Session) Check(c verdict.Candidate, rung ladder.Rung) *verdict.Verdict {
	return s.Judge.Check(s.restore(c, rung))
}

func (s *Session) restore(c verdict.Candidate, rung ladder.Rung) verdict.Candidate {
	if s.inner == nil {
		return c
	}
	return s.reduction.Restore(c, rung)
}

// Bound returns what an iterate proves of the optimum, even after ctx has ended.
func (s *Session) Bound(ctx context.Context, c verdict.Candidate) verdict.Interval {
	return s.prover().Judge.Bound(work.Limited(context.WithoutCancel(ctx), BoundOperations), c)
}

// Candidate is a start for a proof, and what may be spent on it.
type Candidate struct {
	Start
	// Checked is the start's point or ray as [Session.Check] judges it, or nil.
	Checked *verdict.Verdict
	Budget  Budget
	// Unproved accepts the first basic solution without a proof, if it meets the tolerance.
	Unproved bool
}

// Settle proves the problem's status from a candidate, which may be wrong or rough. It
// returns an answer that goes with that: the candidate if it agrees, and else the proof's own.
func (s *Session) Settle(ctx context.Context, c Candidate) (*verdict.Verdict, error) {
	a := &attempt{session: s.prover(), Start: c.Start, meter: work.Limited(ctx, c.Budget.Operations), budget: c.Budget}
	if c.Unproved {
		if v, err := s.firstVertex(a); v != nil || err != nil {
			return v, err
		}
	}
	var v *verdict.Verdict
	proof, err := a.run()
	switch {
	case err != nil:
	case c.Checked != nil && s.Judge.Certify(c.Checked, proof.Theorem):
		return c.Checked, nil
	case c.Means == Fractions && s.inner == nil:
		return exactly(proof, s.answerRung(0)), nil
	case c.Means == Enclosure:
		err = enclose.ErrFailed
	default:
		start := Start{Bits: c.Bits}
		if a.contradicted = true; c.Checked != nil {
			start.Near = c.Checked.Candidate
		}
		v, err = s.Answer(ctx, proof, start)
	}
	if err != nil && a.contradicted {
		err = fmt.Errorf("%w, and %w", ErrContradicted, err)
	}
	return v, err
}
