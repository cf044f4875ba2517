package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

type verifyFlags struct {
	tolerance *num.Number
	prove     xprec.Proof
	json      bool
}

func verifyCommand() *cobra.Command {
	flags := new(verifyFlags)
	cmd := &cobra.Command{
		Use:   "verify MODEL SOLUTION",
		Short: "Check a solution or a ray in exact arithmetic",
		Long: `Check SOLUTION against MODEL in exact arithmetic. SOLUTION is a file of xprec,
HiGHS, GLPK, Clp, SoPlex, SCIP, QSopt_ex, CPLEX, Gurobi or MIPLIB; its content
tells which.

A file with no error at all proves its status. One that only meets the tolerance
may still be wrong, so xprec starts from it to prove the true status and optimum.

The exit code is 3 if an error is above the tolerance, if the file has nothing
that backs its status, or if that proof refutes it.`,
		Example: `  xprec verify model.mps answer.json
  xprec verify --tolerance=1e-9 model.mps highs.sol`,
		Args: takesFiles("MODEL", "SOLUTION"),
		RunE: func(cmd *cobra.Command, args []string) error { return runVerify(cmd, flags, args[0], args[1]) },
	}
	addFlag(cmd, &flags.tolerance, "tolerance", "SIZE",
		"the largest error to accept (default: the file's own, else 1e-8 for xprec's files and 1e-6 for others)", parseTolerance)
	addChoice(cmd, &flags.prove, "prove", "test the file against a proof: within a budget, at any cost, or not (default auto)",
		string(xprec.ProveAuto), string(xprec.ProveOn), string(xprec.ProveOff))
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the report as JSON")
	return cmd
}

func parseTolerance(text string) (*num.Number, error) {
	x, err := num.Parse([]byte(text))
	if err != nil || x.Sign() < 0 || x.IsInf() {
		return nil, errors.New("expected a number of at least 0, such as 1e-9")
	}
	return &x, nil
}

func runVerify(cmd *cobra.Command, flags *verifyFlags, modelPath, solutionPath string) error {
	if modelPath == "-" && solutionPath == "-" {
		return usageErrorf("only one of MODEL and SOLUTION can be standard input")
	}
	model, err := readModel(cmd, modelPath)
	if err != nil {
		return err
	}
	v, err := interruptibly(cmd.Context(), func() (*verification, error) {
		return verify(cmd.Context(), dataOf(model), solutionPath, flags)
	})
	if err != nil {
		return err
	}
	text := v.String()
	if flags.json {
		encoded, err := json.MarshalIndent(v, "", "  ")
		if err != nil {
			return err
		}
		text = string(encoded) + "\n"
	}
	if err := printResult(cmd, text); err != nil || v.Accepted {
		return err
	}
	return errNoVerdict
}

// verification is what verify prints.
type verification struct {
	Accepted  bool                    `json:"accepted"`
	Proved    bool                    `json:"proved"` // by the file alone
	Result    string                  `json:"result"`
	Solver    string                  `json:"solver"`
	Status    lp.Status               `json:"status,omitempty"`
	Objective string                  `json:"objective,omitempty"`
	Tolerance string                  `json:"tolerance"`
	Errors    map[string]lp.Magnitude `json:"errors"`
	Worst     map[string][]violation  `json:"worst,omitempty"`
	Absent    int                     `json:"absent"`
	Unchecked []string                `json:"unchecked,omitempty"`
	Notes     []string                `json:"notes,omitempty"`
	RayShows  string                  `json:"ray_shows,omitempty"`
	// What xprec has proved, starting from the file.
	ProvedStatus    lp.Status `json:"proved_status,omitempty"`
	ObjectiveBounds []string  `json:"objective_bounds,omitempty"`

	errors []claim.Error
}

type violation struct {
	Kind string       `json:"kind"`
	Name string       `json:"name"`
	Size lp.Magnitude `json:"error"`
}

func verify(ctx context.Context, model *problem.Named, path string, flags *verifyFlags) (*verification, error) {
	const listed = 5
	c, err := claim.Read(model, path)
	if err != nil {
		return nil, err
	}
	var notes []string
	tolerance := flags.tolerance
	if tolerance == nil {
		if tolerance = defaultTolerance(c); tolerance.Cmp(usualTolerance) > 0 {
			notes = []string{"the tolerance is the file's own, and loose; --tolerance sets another"}
		}
	}
	report := claim.NewChecker(model, listed).Check(c)
	v := &verification{
		Solver: c.Solver, Status: c.Status, Tolerance: tolerance.String(), Absent: c.Absent, Unchecked: report.Unchecked,
		Errors: map[string]lp.Magnitude{}, Worst: map[string][]violation{}, errors: report.Errors,
	}
	if report.Objective != nil {
		v.Objective = claim.Text(*report.Objective, objectiveDigits(c))
	}
	var failed []claim.Error
	for _, e := range report.Errors {
		v.Errors[e.Name] = e.Magnitude()
		for _, w := range e.Worst {
			v.Worst[e.Name] = append(v.Worst[e.Name], violation{w.Kind, w.Name, claim.Magnitude(w.Size)})
		}
		if e.Exceeds(rational.FromNumber(*tolerance)) {
			failed = append(failed, e)
		}
	}
	v.Accepted, v.Proved, v.RayShows = len(failed) == 0 && len(report.Errors) > 0, report.Proves(), describeReach(c.Status, report.Reach)
	v.Notes = append(notes, explainFailures(model, c, report, failed)...)
	var objection string
	if v.Accepted && !v.Proved {
		objection = v.audit(ctx, &model.Problem, c, report, rational.FromNumber(*tolerance), flags.prove)
	}
	if v.Result = v.describeResult(failed); objection != "" {
		v.Accepted, v.Result = false, "rejected: "+objection
	}
	return v, ctx.Err()
}

func describeReach(status lp.Status, reach *int) string {
	switch {
	case reach == nil:
		return ""
	case status == lp.Infeasible:
		return fmt.Sprintf("no solution is smaller than 1e%d", *reach)
	}
	return fmt.Sprintf("no dual solution is smaller than 1e%d", *reach)
}

// usualTolerance is the loosest default of the solvers whose files are read.
var usualTolerance = num.Decimal(1, -6)

func defaultTolerance(c *claim.Claim) *num.Number {
	switch {
	case c.Tolerance != nil:
		return c.Tolerance
	case c.Solver == claim.Xprec:
		return new(num.Decimal(1, -8))
	}
	return &usualTolerance
}

func objectiveDigits(c *claim.Claim) int {
	const fewest, most = 8, 40
	if c.Digits == 0 {
		return most
	}
	return min(max(c.Digits, fewest), most)
}

func (v *verification) describeResult(failed []claim.Error) string {
	_, hasPrimal := v.Errors[claim.Primal]
	_, hasDual := v.Errors[claim.Dual]
	switch {
	case len(v.errors) == 0:
		return "rejected: the file has nothing that backs its status"
	case len(failed) > 0 && failed[0].Infinite:
		return "rejected: the certificate proves nothing"
	case len(failed) > 0:
		return "rejected: above the tolerance: " + words.List(failed, func(e claim.Error) string { return e.Name })
	case v.RayShows != "" && v.ProvedStatus == "":
		return "accepted: the ray meets the tolerance"
	case v.Status == lp.Infeasible:
		return "accepted: the model is infeasible"
	case v.Status == lp.Unbounded && (hasPrimal || v.ProvedStatus != ""):
		return "accepted: the model is unbounded"
	case v.Status == lp.Unbounded:
		return "accepted: the model is unbounded if it is feasible"
	case hasPrimal && hasDual && !v.Proved && v.ProvedStatus == "":
		return "accepted: the solution is optimal to the tolerance"
	case hasPrimal && hasDual:
		return "accepted: the solution is optimal"
	case hasPrimal:
		return "accepted: the solution is feasible"
	}
	return "accepted: the duals are feasible"
}

// explainFailures names the causes that lie in the file and not in the solver.
func explainFailures(model *problem.Named, c *claim.Claim, report *claim.Report, failed []claim.Error) (notes []string) {
	// A file of round numbers says nothing about how many digits its format has.
	const fewestPrinted = 5
	worst := math.Inf(1)
	for _, e := range failed {
		worst = min(worst, e.Magnitude().Digits())
	}
	if len(failed) > 0 && c.Digits >= fewestPrinted && worst > float64(c.Digits-2) {
		notes = append(notes, fmt.Sprintf("the file's values have at most %d digits, which alone can cause such errors", c.Digits))
	}
	if !model.Offset.IsZero() && slices.ContainsFunc(failed, func(e claim.Error) bool { return e.Name == claim.Objective }) {
		offset := rational.FromNumber(model.Offset)
		without := report.Objective.Sub(offset)
		for _, other := range []rational.Fraction{without, without.Sub(offset)} {
			if other.Sub(*c.Objective).Digits() > offset.Digits()+fewestPrinted {
				notes = append(notes, "the solver left out the objective's constant, or read it with the opposite sign")
			}
		}
	}
	return notes
}

func (v *verification) String() string {
	var out summary
	out.add("format", "%s", v.Solver)
	if v.Status != "" {
		out.add("claim", "%s", v.Status)
	}
	if v.Objective != "" {
		out.add("objective", "%s", v.Objective)
	}
	if len(v.errors) > 0 {
		list := words.List(v.errors, func(e claim.Error) string { return e.Name + " " + e.Magnitude().String() })
		out.add("errors", "%s (tolerance %s)", list, v.Tolerance)
	}
	label := "worst"
	for _, e := range v.errors {
		for _, w := range v.Worst[e.Name] {
			out.add(label, "%-6s %-8s %s %s", e.Name, w.Size, w.Kind, w.Name)
			label = ""
		}
	}
	if v.Absent > 0 {
		out.add("absent", "%s, taken as 0", words.Plural(v.Absent, "value"))
	}
	for _, what := range v.Unchecked {
		out.add("not checked", "%s", what)
	}
	if v.RayShows != "" {
		out.add("ray", "it has a violation, so it shows only that %s", v.RayShows)
	}
	if text := v.describeProof(); text != "" {
		out.add("proof", "%s", text)
	}
	for _, note := range v.Notes {
		out.add("note", "%s", note)
	}
	out.add("result", "%s", v.Result)
	return out.String()
}
