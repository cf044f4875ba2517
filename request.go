package xprec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/solve"
	"github.com/xprec/xprec/internal/solve/explain"
	"github.com/xprec/xprec/internal/solve/path"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

const (
	maxDigits    = 4900
	minPrecision = 24
	// impliedSlack is how many fewer digits than the tolerance an objective may
	// have, when the tolerance came from a cap and the cap allows no more.
	impliedSlack = 2
)

// request is a call of Solve, with its options checked and their defaults filled in.
type request struct {
	Options
	model      *problem.Named
	warnings   []string // of the model's file
	config     solve.Config
	start      time.Time
	iterations int
	// unusedBackend reports a custom one that has not been called.
	unusedBackend bool
}

func newRequest(ctx context.Context, model *lp.Model, top ladder.Rung, options *Options, memory *solve.Memory) (*request, error) {
	if ctx == nil || model == nil {
		return nil, fmt.Errorf("%w: the context or the model is nil", ErrOptions)
	}
	r := &request{model: (*problem.Store)(model).Snapshot(), warnings: model.Warnings(), start: time.Now()}
	if options != nil {
		r.Options = *options
	}
	if err := r.validate(top); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	slack := 0
	if r.Digits == 0 && top.Bits() != 0 {
		slack = impliedSlack
	}
	r.Digits = cmp.Or(r.Digits, ladder.ImpliedDigits(top.Bits()))
	r.config = solve.Config{
		Request: prove.Request{
			Tolerance: verdict.Tolerance{Digits: float64(r.Digits), ObjectiveDigits: float64(r.Digits - slack)},
			Ladder:    ladder.Ladder{Top: top, Pure: r.Pure}, Threads: cmp.Or(r.Threads, runtime.GOMAXPROCS(0)), Ledger: work.NewLedger(r.Logger, r.OnPivots),
		},
		Options: path.Options{
			Algorithm: ipm.Algorithm(r.Algorithm), MaxIterations: r.MaxIterations, MaxMemory: cmp.Or(r.MaxMemory, machine.Memory()), OnIteration: r.report,
		},
		Effort: prove.EffortOf(string(r.Prove), r.Pure), Vertex: r.Vertex || r.Ranges, Exact: r.Exact, NoPresolve: r.NoPresolve, Warm: r.warm(),
	}
	if r.Algorithm == Simplex {
		r.config.Algorithm, r.config.Simplex = "", true
	}
	if memory != nil {
		memory.Follow(r.model)
		r.config.Memory, r.config.Vertex = memory, true
	}
	return r, nil
}

func (r *request) validate(top ladder.Rung) error {
	bits := top.Bits()
	method, builtIn := r.KKT.(kkt.Method)
	switch {
	case bits < minPrecision && top != ladder.Rung{}:
		return fmt.Errorf("a precision of %d bits is below the least, %d", bits, minPrecision)
	case r.Pure && bits == 0:
		return fmt.Errorf("a pure solve needs a precision")
	case r.Digits < 0 || r.Digits > maxDigits:
		return fmt.Errorf("%d digits is outside 1 to %d", r.Digits, maxDigits)
	case bits != 0 && float64(r.Digits) > vec.PrecisionDigits(bits):
		return fmt.Errorf("%d digits do not fit in %d bits", r.Digits, bits)
	case r.TimeLimit < 0 || r.MaxIterations < 0 || r.MaxMemory < 0 || r.Threads < 0:
		return fmt.Errorf("a limit or the number of threads is negative")
	case !(r.Repair >= 0) || math.IsInf(r.Repair, 1):
		return fmt.Errorf("a repair of %v is not a finite number of at least 0", r.Repair)
	case !slices.Contains([]Algorithm{"", HSD, MPC, Simplex}, r.Algorithm):
		return fmt.Errorf("unknown algorithm %q", r.Algorithm)
	case !slices.Contains([]Proof{"", ProveAuto, ProveOn, ProveOff}, r.Prove):
		return fmt.Errorf("unknown effort of proof %q", r.Prove)
	case builtIn && !slices.Contains(newton.Methods(), string(method)):
		return fmt.Errorf("unknown KKT method %q", method)
	}
	return nil
}

// solve is not inlined, so that no caller compiles any of the solver again.
//
//go:noinline
func (r *request) solve(ctx context.Context) (*explain.Answer, error) {
	if r.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.TimeLimit)
		defer cancel()
	}
	answer, err := r.answer(ctx)
	if err == nil && answer.Status() == lp.Interrupted && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		answer.Stop(lp.TimeLimit, answer.Bounds())
	}
	if err == nil && r.unusedBackend {
		answer.Warnings = append(answer.Warnings, "the custom KKT back end was never called, as no iteration ran in its number type; Options.Pure runs all in one")
	}
	return answer, err
}

func (r *request) answer(ctx context.Context) (*explain.Answer, error) {
	if ctx.Err() != nil {
		return explain.Unstarted(&r.model.Problem), nil
	}
	return explain.Solve(ctx, r.model, r.config, explain.Questions{Repair: num.Shortest(r.Repair), Conflict: r.Conflict, Ranges: r.Ranges, KeepNoise: r.KeepNoise})
}

// warm puts the warm start in the model's order.
func (r *request) warm() (warm solve.Warm) {
	w, m := r.WarmStart, r.model
	if w == nil {
		return warm
	}
	hasBasis := w.ColumnBasis != nil || w.RowBasis != nil
	if hasBasis {
		warm.Basis = appendStatuses(appendStatuses([]simplex.Status{}, w.ColumnBasis, m.ColumnNames, simplex.AtLower), w.RowBasis, m.RowNames, simplex.Basic)
	}
	if !hasBasis || w.Primal != nil || w.Dual != nil {
		warm.Primal, warm.Dual = lookUp(w.Primal, m.ColumnNames), lookUp(w.Dual, m.RowNames)
	}
	return warm
}

func appendStatuses(list []simplex.Status, statuses map[string]lp.BasisStatus, names []string, absent simplex.Status) []simplex.Status {
	for _, name := range names {
		status := absent
		if k := slices.Index(verdict.BasisWords[:], statuses[name]); k >= 0 {
			status = simplex.Status(k)
		}
		list = append(list, status)
	}
	return list
}

// lookUp lists the values of the names, with 0 for what is absent or not finite.
func lookUp(values map[string]float64, names []string) []float64 {
	list := make([]float64, len(names))
	for k, name := range names {
		if value := values[name]; !math.IsNaN(value) && !math.IsInf(value, 0) {
			list[k] = value
		}
	}
	return list
}

// report passes an iteration on to the caller.
func (r *request) report(arithmetic string, p ipm.Progress) {
	r.iterations++
	it := Iteration{
		Number: r.iterations, Arithmetic: arithmetic, Elapsed: time.Since(r.start), Objective: p.Objective, Step: p.Step,
		Errors: lp.Errors{
			Primal: lp.MagnitudeOfDigits(p.Primal), Dual: lp.MagnitudeOfDigits(p.Dual), Gap: lp.MagnitudeOfDigits(p.Gap),
			Ray: lp.MagnitudeOfDigits(max(p.DualRay, p.PrimalRay)),
		},
	}
	if r.Logger != nil {
		r.Logger.LogAttrs(context.Background(), slog.LevelDebug, "iteration",
			slog.Int("number", it.Number), slog.String("arithmetic", arithmetic), slog.Float64("objective", it.Objective),
			slog.Any("primal", it.Errors.Primal), slog.Any("dual", it.Errors.Dual), slog.Any("gap", it.Errors.Gap), slog.Float64("step", it.Step))
	}
	if r.OnIteration != nil {
		r.OnIteration(it)
	}
}
