package study

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// pureSolve is a trial under way.
type pureSolve struct {
	ctx context.Context
	*runner
	trial *Trial
}

func (r *runner) tryArithmetic(ctx context.Context, arithmetic precision.Precision) Trial {
	trial := Trial{Name: arithmetic.String(), Precision: arithmetic.Bits()}
	c, err := precision.Dispatch(arithmetic, pureSolve{ctx, r, &trial}, solveIn, solveIn, solveIn, solveIn)
	if err != nil {
		return trial.fail(err)
	}
	return r.measure(trial, c)
}

func (t Trial) fail(err error) Trial {
	t.Status, t.Finding, t.Errors = failed, "no answer: "+err.Error(), map[string]lp.Magnitude{}
	return t
}

func solveIn[T arith.Field[T]](like T, p pureSolve) (*claim.Claim, error) {
	options := p.limits()
	options.Pure, options.MaxIterations, options.OnIteration = true, p.MaxIterations, p.record
	s, err := xprec.Solve(p.ctx, p.model, like, options)
	if err != nil {
		return nil, err
	}
	p.trial.Iterations, p.trial.Seconds = s.Iterations, s.Elapsed.Seconds()
	return claim.Of(s), nil
}

// record notes the iterate's distance from what the reference says there is to find.
func (p pureSolve) record(it xprec.Iteration) {
	const worst = -99
	digits := min(it.Errors.Primal.Digits(), it.Errors.Dual.Digits(), it.Errors.Gap.Digits())
	if status := p.reference.Status; status == lp.Infeasible || status == lp.Unbounded {
		digits = it.Errors.Ray.Digits()
	}
	digits = min(max(digits, worst), vec.PrecisionDigits(p.trial.Precision))
	p.trial.Convergence = append(p.trial.Convergence, hundredths(digits))
}

func hundredths(x float64) float64 { return math.Floor(100*x) / 100 }

// measure completes a trial from its answer.
func (r *runner) measure(trial Trial, c *claim.Claim) Trial {
	report := r.checker.Check(c)
	trial.Status, trial.Finding, trial.Errors = c.Status, r.finding(c, report), map[string]lp.Magnitude{}
	for _, e := range report.Errors {
		if e.Name == claim.Primal {
			trial.Violated = faultsOf(e.Worst)
		}
		// As in lp.Errors, the gap covers the objective claimed.
		if gap, ok := trial.Errors[claim.Gap]; e.Name != claim.Objective {
			trial.Errors[e.Name] = e.Magnitude()
		} else if ok && e.Magnitude().Digits() < gap.Digits() {
			trial.Errors[claim.Gap] = e.Magnitude()
		}
	}
	if report.Objective == nil {
		return trial
	}
	objective := report.Objective
	if c.Objective != nil {
		objective = c.Objective
	}
	const fileDigits = 17
	shown := max(int(vec.PrecisionDigits(trial.Precision))+2, c.Digits)
	if trial.Precision == 0 {
		shown = max(c.Digits, fileDigits)
	}
	trial.Objective = claim.Text(*objective, shown)
	if ref := r.reference; ref.Status == lp.Optimal {
		trial.RightDigits = new(hundredths(min(max(distance(*objective, ref.objective).Digits(), 0), float64(ref.Digits))))
		trial.Off = r.mostOff(*c.Primal)
	}
	return trial
}

func (r *runner) finding(c *claim.Claim, report *claim.Report) string {
	switch truth := r.reference.Status; {
	case c.Status.IsVerdict() && truth.IsVerdict() && c.Status != truth:
		return fmt.Sprintf("wrong verdict: the model %s", describeVerdict(truth))
	case c.Status != "" && !c.Status.IsVerdict():
		return "no verdict"
	case len(report.Unchecked) > 0:
		return "not checked: " + strings.Join(report.Unchecked, "; ")
	}
	return ""
}

func faultsOf(violations []claim.Violation) (faults []Fault) {
	for _, v := range violations {
		faults = append(faults, Fault{Kind: v.Kind, Name: v.Name, Error: claim.Magnitude(v.Size)})
	}
	return faults
}

// mostOff lists the settled variables that are farthest from the reference.
func (r *runner) mostOff(primal rational.Vector) []Fault {
	ref := r.reference
	truth := func(j int) rational.Fraction {
		if x := ref.primal.At(j); !ref.negligible(x.Digits()) {
			return x
		}
		return rational.Fraction{}
	}
	distances := make([]rational.Fraction, len(ref.settled))
	for j, settled := range ref.settled {
		if d := distance(primal.At(j), truth(j)); settled && !ref.negligible(d.Digits()) {
			distances[j] = d
		}
	}
	worst := claim.Largest(nil, listedFaults, "column", r.data.ColumnNames, distances)
	faults := faultsOf(worst)
	for k, v := range worst {
		// Enough digits to see where the two part.
		shown := 3 + int(max(v.Size.Digits(), 0))
		if truth(v.Index).Sign() == 0 {
			shown = 3
		}
		faults[k].Value, faults[k].Reference = claim.Text(primal.At(v.Index), shown), claim.Text(truth(v.Index), shown)
	}
	return faults
}
