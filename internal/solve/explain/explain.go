// Package explain solves a problem and says why its answer is what it is: which
// constraints conflict and by how much, what least move would mend them, which
// columns run away, and how far the data may change before the basis does.
//
// Its searches use any heuristic. What it reports as proved, package verdict has checked.
package explain

import (
	"context"
	"errors"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Questions is what a caller asks for beyond a verdict and its brief reasons.
type Questions struct {
	// Repair is how far a side may move, relative to its size.
	Repair           num.Number
	Conflict, Ranges bool
	// KeepNoise spares the work of tidying an optimum.
	KeepNoise bool
}

// Answer is a solution with its explanations, which are as in [lp.Solution].
type Answer struct {
	*solve.Answer
	// Problem is the one that was solved: the caller's, or the repaired one.
	Problem  *problem.Problem
	Repair   *lp.Repair
	Margin   *lp.Margin
	Conflict *lp.Conflict
	Runaway  []lp.Runaway
	Ranges   *lp.Ranges
}

// inquiry is one call of Solve.
type inquiry struct {
	Answer
	ctx       context.Context
	model     *problem.Named
	config    solve.Config
	questions Questions
}

// Solve is [solve.Solve] with explanations. One that the end of ctx cuts short
// leaves the verdict as it is, with a warning.
func Solve(ctx context.Context, model *problem.Named, config solve.Config, questions Questions) (*Answer, error) {
	q := &inquiry{Answer: Answer{Problem: &model.Problem}, ctx: ctx, model: model, config: config, questions: questions}
	err := q.solve(config)
	if err == nil && q.Status() == lp.Infeasible {
		err = q.explainInfeasible()
	}
	if err != nil {
		return nil, err
	}
	if q.Status() == lp.Optimal && questions.Ranges {
		if q.Ranges, err = q.ranges(); err != nil {
			q.warn("there are no ranges", err)
		}
	}
	if !config.Ladder.Pure && !questions.KeepNoise {
		q.Verdict = q.tidy()
	}
	if q.Status() == lp.Unbounded {
		q.Runaway = q.runaway()
	}
	return &q.Answer, nil
}

// solve answers q.Problem.
func (q *inquiry) solve(config solve.Config) (err error) {
	q.Answer.Answer, err = solve.Solve(q.ctx, q.Problem, config)
	return err
}

// insisting returns the configuration for a solve whose verdict must be true.
func (q *inquiry) insisting() solve.Config {
	config := q.config
	config.Effort, config.Memory = prove.Unlimited, nil
	return config
}

// errFeasible reports that a problem is feasible, against a verdict that was not proved.
var errFeasible = errors.New("the model is feasible")

func (q *inquiry) explainInfeasible() error {
	found, err := q.conflict()
	if errors.Is(err, errFeasible) {
		return q.overturn()
	}
	mender := &mender{inquiry: q, first: found}
	if q.questions.Repair.Sign() > 0 {
		switch moves, err := mender.least(work.Until(q.ctx), q.questions.Repair); {
		case errors.Is(err, errFeasible):
			return q.overturn()
		case err != nil:
			q.warn("no repair was found", err)
		case moves != nil:
			return q.solveRepaired(moves, mender.basis)
		}
	}
	found, q.Margin = q.measure(q.shrink(found), mender)
	if found != nil {
		q.CertifyByPart(found.Conflict)
	}
	if q.questions.Conflict {
		q.Conflict = q.describeConflict(found, err)
	}
	return nil
}

// overturn replaces a verdict that an explanation has refuted by the true one.
func (q *inquiry) overturn() error { return q.solve(q.insisting()) }

// briefly returns a meter with so many operations for each entry of the problem,
// which counts as having at least those of one that solves in a blink.
func (q *inquiry) briefly(effort float64) work.Meter {
	const least = 50_000
	return work.Limited(q.ctx, effort*float64(least+q.Problem.Size()))
}

// session returns one for a problem that serves only to explain the inquiry's.
func (q *inquiry) session(p *problem.Problem) *prove.Session {
	return prove.New(p, prove.Request{Threads: q.config.Threads, Ledger: q.config.Ledger})
}

func (q *inquiry) tidy() *verdict.Verdict {
	if q.Basis != nil { // a vertex has no noise
		return q.Verdict
	}
	s := prove.New(q.Problem, q.config.Request)
	s.Judge.ZeroDigits = s.Digits
	return s.Judge.Tidy(q.Verdict, s.Ladder.AtLeast(q.Bits))
}

func (q *inquiry) warn(what string, err error) {
	q.Warnings = append(q.Warnings, what+": "+prove.Reason(err))
}

func public(x num.Number) lp.Number { return lp.Num(x.String()) }
