// Package study shows how far an answer in one arithmetic is off, and why.
//
// [Run] solves a model purely in each of several arithmetics, and measures every
// answer in exact arithmetic, against the model and against a proved reference
// of more digits. Other solvers' answers can be measured with them.
package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/lp"
)

// Options adjusts [Run]. A nil pointer and the zero value give the defaults.
type Options struct {
	// Arithmetics lists what to try: "float64", "double", a number of bits, or
	// "decimal:" and a number of digits. The default is 53, 106, 128 and 256 bits.
	Arithmetics []string
	// Digits is the number of right digits that the conclusion looks for; 0 is 8.
	Digits int
	// Against lists solution files of other solvers, each of which becomes a trial.
	Against []string
	// Gonum adds a trial of gonum's simplex method, which takes only small models.
	Gonum bool

	// The limits and the threads apply to each solve, as in [xprec.Options].
	// MaxIterations does not apply to the reference.
	TimeLimit     time.Duration
	MaxIterations int
	MaxMemory     int64
	Threads       int

	// OnStage is called before each solve, with "reference" or a trial's name.
	OnStage func(name string)
}

// Study is what [Run] found out about one model.
type Study struct {
	// Name starts as the model's name, and may be changed.
	Name     string `json:"model"`
	Rows     int    `json:"rows"`
	Columns  int    `json:"columns"`
	Nonzeros int    `json:"nonzeros"`
	// Relaxed and Warnings say what the model's reader changed, as in [lp.Solution].
	Relaxed  int      `json:"relaxed,omitempty"`
	Warnings []string `json:"warnings,omitempty"`

	// Conclusion is a plain sentence or two.
	Conclusion string `json:"conclusion"`
	// Cheapest names the cheapest arithmetic that gave Digits right digits, or the
	// right verdict if there is no optimum. It is empty if none did.
	Cheapest string `json:"cheapest,omitempty"`
	Digits   int    `json:"digits"`

	Reference Reference `json:"reference"`
	Trials    []Trial   `json:"trials"`

	spread spread
}

// Reference is the answer that the trials are compared with.
type Reference struct {
	// Status is a verdict only if it is proved, and an optimum then has Digits right digits.
	Status    lp.Status `json:"status"`
	Digits    int       `json:"digits"`
	Objective string    `json:"objective,omitempty"`
	// Unique says whether only one point is optimal. It is nil if that is unknown.
	Unique *bool `json:"unique,omitempty"`
}

// Trial is one answer, measured.
type Trial struct {
	// Name is an arithmetic as in [lp.Rung], a file's path, or "gonum".
	Name string `json:"name"`
	// Precision is in bits, and 0 for another solver's answer.
	Precision int `json:"precision,omitempty"`
	// Status is what the solver said. It is empty if a file does not say.
	Status lp.Status `json:"status"`
	// Finding says what went wrong, such as a stall or a wrong verdict.
	Finding string `json:"finding,omitempty"`

	Objective string `json:"objective,omitempty"`
	// RightDigits is −log₁₀ of the objective's error, relative to the optimum
	// unless that is 0. It lies between 0 and the reference's digits, and is nil
	// unless both have an objective.
	RightDigits *float64 `json:"right_digits,omitempty"`
	// Errors holds those of "primal", "dual", "gap" and "ray" that could be
	// measured, as in [lp.Errors].
	Errors map[string]lp.Magnitude `json:"errors"`

	Iterations int     `json:"iterations"`
	Seconds    float64 `json:"seconds"`
	// Convergence has −log₁₀ of the solver's own largest error at each iteration.
	Convergence []float64 `json:"convergence,omitempty"`

	// Violated lists the rows and bounds with the largest primal errors.
	Violated []Fault `json:"violated,omitempty"`
	// Off lists the variables farthest from the reference, relative to it unless
	// it is 0. If the optimum is not known to be unique, only those variables
	// count that every optimum holds at a bound.
	Off []Fault `json:"off,omitempty"`
}

// Fault is an error in one row or column.
type Fault struct {
	// Kind is "row" or "column".
	Kind  string       `json:"kind"`
	Name  string       `json:"name"`
	Error lp.Magnitude `json:"error"`
	// Value and Reference are set for a variable that is off.
	Value     string `json:"value,omitempty"`
	Reference string `json:"reference,omitempty"`
}

const (
	defaultDigits = 8
	listedFaults  = 3
)

// Run studies a model. A trial that stalls or reaches a wrong verdict is no
// error, and neither is a reference that could not be found. An error wraps
// [xprec.ErrOptions], is about a file in Options.Against, or is that of ctx.
func Run(ctx context.Context, model *lp.Model, options *Options) (*Study, error) {
	r, err := newRunner(ctx, model, options)
	if err != nil {
		return nil, err
	}
	var files []*claim.Claim
	for _, path := range r.Against {
		c, err := claim.Read(r.data, path)
		if err != nil {
			return nil, err
		}
		files = append(files, c)
	}

	s := &Study{
		Name: r.data.Name, Rows: r.data.Rows, Columns: r.data.Columns, Nonzeros: len(r.data.Value),
		Relaxed: r.data.Integers(), Warnings: model.Warnings(), Digits: r.Digits, spread: spreadOf(&r.data.Problem),
	}
	r.OnStage("reference")
	if r.reference, err = r.findReference(ctx); err != nil {
		return nil, err
	}
	s.Reference = r.reference.Reference
	for _, arithmetic := range r.arithmetics {
		r.OnStage(arithmetic.String())
		s.Trials = append(s.Trials, r.tryArithmetic(ctx, arithmetic))
	}
	if r.Gonum {
		r.OnStage(gonumName)
		s.Trials = append(s.Trials, r.tryGonum(ctx))
	}
	for k, c := range files {
		s.Trials = append(s.Trials, r.measure(Trial{Name: r.Against[k]}, c))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.conclude()
	return s, nil
}

// runner is a call of Run, with its options checked and their defaults filled in.
type runner struct {
	Options
	arithmetics []precision.Precision
	model       *lp.Model
	data        *problem.Named
	checker     *claim.Checker
	reference   *reference
}

func newRunner(ctx context.Context, model *lp.Model, options *Options) (*runner, error) {
	if ctx == nil || model == nil {
		return nil, fmt.Errorf("%w: the context or the model is nil", xprec.ErrOptions)
	}
	r := &runner{data: (*problem.Store)(model).Snapshot()}
	r.model = (*lp.Model)(problem.NewStore(r.data)) // safe from the caller's changes
	if options != nil {
		r.Options = *options
	}
	if r.Digits < 0 || r.Digits > mostReferenceDigits || r.MaxIterations < 0 {
		return nil, fmt.Errorf("%w: the digits are outside 1 to %d, or a limit is negative", xprec.ErrOptions, mostReferenceDigits)
	}
	r.Digits = cmp.Or(r.Digits, defaultDigits)
	if r.OnStage == nil {
		r.OnStage = func(string) {}
	}
	if len(r.Arithmetics) == 0 {
		r.Arithmetics = []string{"53", "106", "128", "256"}
	}
	for _, word := range r.Arithmetics {
		arithmetic, err := precision.Parse(word)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", xprec.ErrOptions, err)
		}
		if !slices.Contains(r.arithmetics, arithmetic) {
			r.arithmetics = append(r.arithmetics, arithmetic)
		}
	}
	r.checker = claim.NewChecker(r.data, listedFaults)
	return r, nil
}

// limits returns the options that all solves share.
func (r *runner) limits() *xprec.Options {
	return &xprec.Options{TimeLimit: r.TimeLimit, MaxMemory: r.MaxMemory, Threads: r.Threads}
}
