package ladder

import (
	"errors"
	"fmt"
	"log/slog"
	"math"

	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

// search climbs the ladder on p, the reduced problem or a costless copy of it.
func (j *job) search(p *problem.Problem, feasibility bool) (*Answer, error) {
	s := &search{job: j, layout: standard.New(j.ctx, p, j.Threads), feasibility: feasibility, levels: map[Arithmetic]rung{}, homogeneous: j.Homogeneous}
	s.bestDigits = math.Inf(-1)
	method, builtIn := j.Backend.(kkt.Method)
	if !builtIn {
		method = kkt.Auto
	}
	var err error
	if s.plan, err = newton.NewPlan(j.ctx, &s.layout.Pattern, string(method), j.Threads); err == nil {
		j.log("analysed", slog.String("kkt", s.plan.Method), slog.Float64("flops", s.plan.FactorFlops))
		err = s.climb()
	}
	return s.conclude(err)
}

// search is the state that the rungs of one climb share.
type search struct {
	*job
	layout *standard.Layout
	plan   *newton.Plan
	// feasibility asks for a feasible point alone.
	feasibility bool
	homogeneous bool
	levels      map[Arithmetic]rung

	// answer is the best candidate checked so far.
	answer *Answer
	// missedBy is the digits by which the latest face guessed had no point, or 0.
	missedBy float64
	// best is the iterate with the most digits, which bestRung holds.
	bestRung   rung
	bestDigits float64
}

var (
	errSettled        = errors.New("ladder: the answer is a verdict")
	errIterationLimit = errors.New("ladder: iteration limit")
)

// climb iterates on one rung after another. It returns nil if it runs out of them.
func (s *search) climb() error {
	var from handover
	for arithmetic := s.atLeast(0); arithmetic != nil; arithmetic = s.above(arithmetic) {
		s.clock.enter(arithmetic.Name())
		reached := from.reached
		var err error
		if from, err = s.level(arithmetic).iterate(from); err != nil {
			return err
		}
		if s.answer != nil && s.answer.Status.IsVerdict() && !s.worthConfirming(s.above(arithmetic)) {
			return errSettled
		}
		// A run that gains nothing from far more bits than it needs will not from yet more.
		if arithmetic.Bits() > 8*finishBits(s.Digits+s.layout.Spread) && !(from.reached > reached+1) && s.Top == nil {
			break
		}
	}
	return nil
}

// worthConfirming reports whether to go on for the optimal face in an arithmetic,
// although an interior point has passed every test. The face settles what the
// error estimate can miss, such as a better optimum very far away, so only a
// large problem does without it.
func (s *search) worthConfirming(a Arithmetic) bool {
	return a != nil && s.affordable(a.Bits()) && a.Bits() <= max(firstWideBits, 2*finishBits(s.depth()))
}

// affordable reports whether an iteration at so many bits takes a fraction of a second.
func (s *search) affordable(bits int) bool {
	const mostFlops = 3.2e9 // counted in float64
	words := float64(bits) / float64Bits
	return (s.plan.FactorFlops+100*s.plan.SolveFlops)*words*words*words < mostFlops
}

func (s *search) level(a Arithmetic) rung {
	if s.levels[a] == nil {
		s.levels[a] = a.open(s)
	}
	return s.levels[a]
}

// offer keeps a candidate if it is a verdict, or the nearest to one so far.
func (s *search) offer(a *Answer) {
	if s.answer == nil || a.rank() > s.answer.rank() || a.Status.IsVerdict() || a.rank() == s.answer.rank() && a.shortfall < s.answer.shortfall {
		s.answer = a
	}
}

func (a *Answer) rank() int {
	switch {
	case a.Status.IsVerdict():
		return 3
	case a.fallback != "":
		return 2
	case a.Primal != nil:
		return 1
	}
	return 0
}

// conclude returns the verdict if there is one, else the best iterate with the reason that climb gave.
func (s *search) conclude(err error) (*Answer, error) {
	if s.answer != nil && s.answer.Status.IsVerdict() {
		s.warnOfNearMiss()
		return s.answer, nil
	}
	status := lp.Stalled
	switch {
	case errors.Is(err, errSettled), err == nil && s.answer != nil && s.answer.fallback != "":
		s.answer.Status = s.answer.fallback
		return s.answer, nil
	case errors.Is(err, errIterationLimit):
		status = lp.IterationLimit
	case err != nil && s.ctx.Err() != nil:
		status = lp.Interrupted
	case err != nil:
		return nil, err
	}
	if s.bestRung == nil {
		s.bestRung = s.level(s.atLeast(0))
	}
	answer := s.bestRung.bestIterate()
	if s.answer != nil && s.answer.Primal != nil && s.answer.shortfall < answer.shortfall {
		answer = s.answer
	}
	answer.Status = status
	return answer, nil
}

// warnOfNearMiss notes that an optimum within the tolerance may have no exact counterpart.
func (s *search) warnOfNearMiss() {
	if a := s.answer; !a.OnFace && s.missedBy > s.Digits {
		a.Warnings = append(a.Warnings, fmt.Sprintf(
			"the constraints that look active conflict by about %v, below the tolerance; the model may be barely infeasible, which --digits=%.0f would settle",
			lp.MagnitudeOfDigits(math.Round(s.missedBy)), s.missedBy+confirmPlaces/2))
	}
}
