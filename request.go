package xprec

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/ladder"
	"github.com/xprec/xprec/internal/sys/machine"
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
type request[T arith.Field[T]] struct {
	Options
	model      *problem.Named
	like       T
	config     ladder.Config
	start      time.Time
	iterations int
}

func newRequest[T arith.Field[T]](model *problem.Named, like T, options *Options) (*request[T], error) {
	r := &request[T]{model: model, like: like, start: time.Now()}
	if options != nil {
		r.Options = *options
	}
	if err := r.validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	r.Threads = cmp.Or(r.Threads, runtime.GOMAXPROCS(0))
	r.config = ladder.Config{
		Pure: r.Pure, Digits: float64(r.Digits), ObjectiveDigits: float64(r.Digits),
		Presolve: !r.NoPresolve, Homogeneous: r.Algorithm != MPC, Backend: r.KKT,
		MaxIterations: r.MaxIterations, MaxMemory: r.MaxMemory, Threads: r.Threads,
		OnIteration: r.report, Logger: r.Logger,
	}
	if r.capped() {
		r.config.Top = ladder.Of(like)
	}
	if r.Digits == 0 {
		r.Digits = ladder.ImpliedDigits(like.Precision())
		r.config.Digits, r.config.ObjectiveDigits = float64(r.Digits), float64(r.Digits)
		if r.capped() {
			r.config.ObjectiveDigits -= impliedSlack
		}
	}
	if r.MaxMemory == 0 {
		r.config.MaxMemory = machine.Memory()
	}
	if w := r.WarmStart; w != nil {
		r.config.WarmPrimal, r.config.WarmDual = lookUp(w.Primal, model.ColumnNames), lookUp(w.Dual, model.RowNames)
	}
	return r, nil
}

func (r *request[T]) capped() bool { return r.like.Precision() != 0 }

func (r *request[T]) validate() error {
	bits := r.like.Precision()
	_, uncappable := arith.Field[T](r.like).(arith.Field[bigfloat.Float])
	method, builtIn := r.KKT.(kkt.Method)
	switch {
	case bits < minPrecision && (bits != 0 || !uncappable):
		return fmt.Errorf("a precision of %d bits is below the least, %d", bits, minPrecision)
	case r.Pure && bits == 0:
		return fmt.Errorf("a pure solve needs a precision")
	case r.Digits < 0 || r.Digits > maxDigits:
		return fmt.Errorf("%d digits is outside 1 to %d", r.Digits, maxDigits)
	case bits != 0 && float64(r.Digits) > vec.PrecisionDigits(bits):
		return fmt.Errorf("%d digits do not fit in %d bits", r.Digits, bits)
	case r.TimeLimit < 0 || r.MaxIterations < 0 || r.MaxMemory < 0 || r.Threads < 0:
		return fmt.Errorf("a limit or the number of threads is negative")
	case r.Algorithm != "" && r.Algorithm != HSD && r.Algorithm != MPC:
		return fmt.Errorf("unknown algorithm %q", r.Algorithm)
	case builtIn && !slices.Contains(newton.Methods(), string(method)):
		return fmt.Errorf("unknown KKT method %q", method)
	}
	return nil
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
func (r *request[T]) report(arithmetic string, p ipm.Progress) {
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
