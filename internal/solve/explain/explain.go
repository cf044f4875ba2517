// Package explain solves a problem and says why its answer is what it is: which
// constraints conflict and by how much, what least move would mend them, which
// columns run away, and how far the data may change before the basis does.
//
// Its searches use any heuristic. What it reports as proved, package verdict has checked.
package explain

import (
	"context"
	"errors"
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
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

type unreadKey struct{}

// WithoutValues returns a context for a solve whose vectors nobody will read, so
// that their noise need not be removed. The public options have no such field.
func WithoutValues(ctx context.Context) context.Context {
	return context.WithValue(ctx, unreadKey{}, true)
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
	if !config.Ladder.Pure && ctx.Value(unreadKey{}) == nil {
		q.Verdict = q.judge().Tidy(q.Verdict, q.rung())
	}
	if q.Status() == lp.Unbounded {
		q.Runaway = q.runaway()
	}
	return &q.Answer, nil
}

// solve answers q.Problem, and keeps the accounts of any earlier solve.
func (q *inquiry) solve(config solve.Config) error {
	var earlier []lp.Rung
	if q.Answer.Answer != nil {
		earlier = q.Rungs
	}
	for _, rung := range earlier {
		if config.MaxIterations > 0 {
			config.MaxIterations = max(1, config.MaxIterations-rung.Iterations)
		}
	}
	answer, err := solve.Solve(q.ctx, q.Problem, config)
	if err != nil {
		return err
	}
	answer.Rungs = addRungs(earlier, answer.Rungs)
	q.Answer.Answer = answer
	return nil
}

func addRungs(sum, more []lp.Rung) []lp.Rung {
	for _, rung := range more {
		k := slices.IndexFunc(sum, func(r lp.Rung) bool { return r.Arithmetic == rung.Arithmetic })
		if k < 0 {
			sum = append(sum, rung)
			continue
		}
		sum[k].Iterations += rung.Iterations
		sum[k].Elapsed += rung.Elapsed
	}
	return sum
}

// insisting returns the configuration for a solve whose verdict must be true.
func (q *inquiry) insisting() solve.Config {
	config := q.config
	config.Effort = solve.Unlimited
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
	return work.Limited(q.ctx, effort*float64(least+entriesOf(q.Problem)))
}

func entriesOf(p *problem.Problem) int { return len(p.Index) + p.Rows + p.Columns }

func (q *inquiry) prover(p *problem.Problem) *verdict.Prover {
	return verdict.NewProver(p, q.config.Threads)
}

// judge returns one with the solve's tolerance.
func (q *inquiry) judge() *verdict.Judge {
	judge := q.prover(q.Problem).Judge
	judge.Digits, judge.ObjectiveDigits, judge.ZeroDigits = q.config.Digits, q.config.ObjectiveDigits, q.config.Digits
	return judge
}

// rung returns the arithmetic of the answer's numbers.
func (q *inquiry) rung() ladder.Rung {
	l := q.config.Ladder
	l.Wide = verdict.HasWideData(q.Problem)
	return l.AtLeast(q.Bits)
}

func (q *inquiry) warn(what string, err error) {
	reason := err.Error()
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		reason = "the time limit came first"
	case errors.Is(err, context.Canceled):
		reason = "the solve was interrupted"
	}
	q.Warnings = append(q.Warnings, what+": "+reason)
}
