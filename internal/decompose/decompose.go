// Package decompose turns column generation into verdicts: it climbs in
// precision until an answer passes the same check as any other solution. It also
// holds the decomposition of a block-angular LP.
package decompose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

const (
	float64Bits, doubleBits = 53, 106
	// guardDigits are the digits of an arithmetic that column generation cannot use.
	guardDigits = 4
	// warmUpDigits is what float64 is asked for when it only finds a start.
	warmUpDigits = 8
	// maxAttempts bounds the arithmetics that are tried without a cap.
	maxAttempts = 5
)

// Options adjusts a solve. The fields mean what they do in xprec.Options.
type Options struct {
	// Precision caps the arithmetics; the zero value does not.
	Precision precision.Precision
	Pure      bool
	Digits    int
	Threads   int
	MaxRounds int
	// MaxMemory limits the factorization of a master.
	MaxMemory int64
	// OnRound gets bounds on the model's own objective, in either sense.
	OnRound func(arithmetic string, p dantzig.Progress)
}

// Method is one kind of decomposition.
type Method interface {
	// Attempt generates columns in p, and recovers the original variables.
	Attempt(ctx context.Context, p precision.Precision, opts dantzig.Options) (*Answer, error)
	// Check measures a on the original problem, computing in p.
	Check(p precision.Precision, threads int, a *Answer) (*Report, error)
	// Pattern returns the problem to find units for, and In a method that checks in those.
	Pattern() Pattern
	In(units problem.Units) Method
}

// Solve runs a method in rising precisions until its answer is proved.
// Solution.Iterations counts the rounds. The caller supplies the names.
func Solve(ctx context.Context, method Method, opts Options) (*lp.Solution[bigfloat.Float], error) {
	c := &climb{Options: opts, method: method, scaled: equilibrate(ctx, method), lower: math.Inf(-1), upper: math.Inf(1)}
	c.Threads, c.Digits = cmp.Or(c.Threads, runtime.GOMAXPROCS(0)), cmp.Or(c.Digits, ladder.ImpliedDigits(c.Precision.Bits()))
	if bits := c.Precision.Bits(); bits != 0 && float64(c.Digits) > vec.PrecisionDigits(bits) {
		return nil, fmt.Errorf("%w: %d digits do not fit in %d bits", xprec.ErrOptions, c.Digits, bits)
	}
	start := time.Now()
	solution, err := c.run(ctx)
	if err != nil {
		return nil, err
	}
	solution.Iterations, solution.Rungs, solution.Elapsed = c.rounds, c.rungs, time.Since(start)
	solution.Advice = map[lp.Status]string{
		lp.IterationLimit: "raise --max-iterations",
		lp.TimeLimit:      "raise --time-limit, or ask for fewer --digits",
		lp.Interrupted:    "solve again, and let it finish",
		lp.Stalled:        "leave out --prec if you gave it, or solve the model without decomposing it",
	}[solution.Status]
	if !solution.Status.IsVerdict() && !(math.IsInf(c.lower, 0) && math.IsInf(c.upper, 0)) {
		solution.Advice += fmt.Sprintf("; an optimum lies between %.9g and %.9g", c.lower, c.upper)
	}
	return solution, nil
}

// climb is one call of Solve.
type climb struct {
	Options
	method Method
	scaled *equilibrated
	start  []float64 // the best duals so far
	rounds int
	rungs  []lp.Rung

	lower, upper float64
}

func (c *climb) run(ctx context.Context) (*lp.Solution[bigfloat.Float], error) {
	goal, p := c.Digits+1, c.atLeast(float64Bits)
	var best *lp.Solution[bigfloat.Float]
	for attempts := 1; ; attempts++ {
		warm := c.start != nil
		answer, err := c.attempt(ctx, p, goal)
		if err == nil && warm && answer.Status == lp.Stalled {
			// Duals from a cheaper arithmetic may lie a rounding outside the blocks' domain, with no way in.
			c.start = nil
			answer, err = c.attempt(ctx, p, goal)
		}
		if err != nil {
			return nil, err
		}
		next := c.atLeast(max(2*p.Bits(), bitsFor(goal)))
		last := next == p || attempts == maxAttempts
		solution, shortfall, err := c.judge(answer, last && c.Precision.Bits() != 0)
		if err != nil {
			return nil, err
		}
		if !solution.Status.IsVerdict() && solution.Dual == nil && best != nil && best.Dual != nil {
			best.Status, solution = solution.Status, best
		}
		if best = solution; solution.Status != lp.Stalled || last {
			return solution, nil
		}
		if bitsFor(goal) <= p.Bits() {
			goal += 2 + int(min(max(shortfall, 0), zeroPlaces))
		}
		if (answer.PrimalRay != nil || answer.DualRay != nil) && c.Precision.Bits() == 0 {
			goal = max(goal, rayDigits+2)
		}
		p = next
	}
}

// judge checks an answer in the problem's units and in equilibrated ones.
func (c *climb) judge(a *Answer, lenient bool) (s *lp.Solution[bigfloat.Float], shortfall float64, err error) {
	finer := c.ofBits(a.Bits + float64Bits)
	report, err := c.method.Check(finer, c.Threads, a)
	if err != nil {
		return nil, 0, err
	}
	if s, shortfall = report.solution(a, c.Digits, lenient); !s.Status.IsVerdict() {
		return s, shortfall, nil
	}
	if shortfall, err = c.scaled.shortfall(finer, a, s.Status, c.Options); shortfall > 0 {
		s.Status = lp.Stalled
	}
	return s, shortfall, err
}

func (c *climb) attempt(ctx context.Context, p precision.Precision, goal int) (*Answer, error) {
	opts := dantzig.Options{Digits: goal, Threads: c.Threads, MaxMemory: c.MaxMemory, Start: c.start}
	if bitsFor(goal) > p.Bits() {
		opts.Digits = min(goal, max(c.Digits, warmUpDigits), int(vec.PrecisionDigits(p.Bits()))-1)
		if p != c.Precision {
			opts.Digits = warmUpDigits
		}
	}
	if c.MaxRounds > 0 {
		opts.MaxRounds = max(1, c.MaxRounds-c.rounds)
	}
	if c.start != nil {
		opts.Penalty = dantzig.Radius(c.start, 1e-4)
	}
	start, before := time.Now(), c.rounds
	opts.OnRound = func(progress dantzig.Progress) {
		c.rounds++
		c.lower, c.upper = max(c.lower, progress.Lower), min(c.upper, progress.Upper)
		if progress.Number = c.rounds; c.OnRound != nil {
			c.OnRound(p.String(), progress)
		}
	}
	answer, err := c.method.Attempt(ctx, p, opts)
	if err != nil {
		return nil, err
	}
	if len(c.rungs) == 0 || c.rungs[len(c.rungs)-1].Arithmetic != p.String() {
		c.rungs = append(c.rungs, lp.Rung{Arithmetic: p.String()})
	}
	rung := &c.rungs[len(c.rungs)-1]
	rung.Iterations, rung.Elapsed = rung.Iterations+c.rounds-before, rung.Elapsed+time.Since(start)
	if answer.Bits = p.Bits(); answer.Start != nil {
		c.start = answer.Start
	}
	return answer, nil
}

// atLeast returns the cheapest arithmetic with so many bits, or else the cap.
func (c *climb) atLeast(bits int) precision.Precision {
	p := c.ofBits(bits)
	if limit := c.Precision.Bits(); limit != 0 && (c.Pure || limit <= p.Bits()) {
		return c.Precision
	}
	return p
}

func (c *climb) ofBits(bits int) precision.Precision {
	const word = 64
	if c.scaled.wide {
		bits = max(bits, doubleBits+1)
	}
	switch {
	case bits <= float64Bits:
		bits = float64Bits
	case bits <= doubleBits:
		bits = doubleBits
	default:
		bits = min((bits+word-1)/word*word, precision.MaxBits)
	}
	p, _ := precision.Parse(strconv.Itoa(bits)) // in range by now
	return p
}

// bitsFor returns the precision in which column generation reaches so many digits.
func bitsFor(digits int) int { return int(float64(digits+guardDigits) / vec.PrecisionDigits(1)) }

// Conclude returns the status of an attempt that err ended early, or else err.
func Conclude(ctx context.Context, err error) (lp.Status, error) {
	switch {
	case ctx.Err() != nil:
		return dantzig.StatusOf(ctx), nil
	case errors.Is(err, dantzig.ErrStalled):
		return lp.Stalled, nil
	}
	return "", err
}
