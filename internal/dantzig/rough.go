package dantzig

import (
	"cmp"
	"context"
	"math"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/ipm"
	"github.com/xprec/xprec/internal/machine"
	"github.com/xprec/xprec/internal/newton"
	"github.com/xprec/xprec/internal/standard"
	"github.com/xprec/xprec/internal/vec"
	"github.com/xprec/xprec/lp"
)

const (
	// roughDigits is what a master solved in float64 can be expected to reach.
	roughDigits = 10
	// roughIterations ends an iteration that is not converging.
	roughIterations = 80
)

// solveRoughly runs the interior-point method in float64. The primal solution
// is its last iterate. The duals are those of the first dual feasible iterate
// that has closed all but a share s.centring of the gap: they lie well inside
// the dual polyhedron and so move far less between rounds than a vertex would.
// It returns nil if the iteration fails.
func (s *search[T]) solveRoughly(ctx context.Context, r *restricted[T]) (*lp.Solution[T], error) {
	var like f64.Float
	ops, layout := vec.For(like), standard.New(ctx, &r.Problem)
	form := standard.Round(layout, ops)
	plan, err := newton.NewPlan(ctx, &layout.Pattern, newton.Auto, s.opts.Threads)
	if err != nil {
		return nil, err
	}
	if newton.Bytes(plan, like) > cmp.Or(s.opts.MaxMemory, machine.Memory()) {
		return nil, nil // the accurate solve says so
	}
	m := ipm.New(&form.Problem, like, newton.Open(plan, form.A, like), ipm.Config{})
	floor, base := s.ops.Float64(r.floor.Sub(r.base)), s.ops.Float64(r.base)
	var centred []f64.Float
	var best *lp.Solution[f64.Float]
	bestDigits := math.Inf(-1)
	err = m.Start(ctx)
	for range roughIterations {
		if err != nil {
			break
		}
		p := m.Progress
		primal, dual := layout.Objective(p.Objective), layout.Objective(p.DualObjective)
		gap := math.Abs(primal - dual)
		if centred == nil && p.Dual >= roughDigits && p.Primal >= 3 && gap <= s.centring*math.Abs(primal-floor) {
			centred = form.Dual(m.Point.Y)
		}
		digits := min(p.Primal, p.Dual, max(p.Gap, -math.Log10(gap/math.Abs(primal+base))), p.RelativeComplementarity)
		if digits > bestDigits {
			best, bestDigits = &lp.Solution[f64.Float]{Objective: f64.Float(primal), Primal: form.Primal(form.X(m.Point.Primal)), Dual: form.Dual(m.Point.Y)}, digits
		}
		if digits >= roughDigits+2 || bestDigits >= roughDigits-2 && digits < bestDigits || max(p.PrimalRay, p.DualRay) > roughDigits {
			break
		}
		if err = m.Predict(ctx); err == nil {
			err = m.Step(ctx)
		}
	}
	if bestDigits < roughDigits-2 || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if centred != nil {
		best.Dual = centred
	}
	widen := func(x ...f64.Float) []T { return vec.Loaded(s.ops, vec.Wrap(ops, x)) }
	return &lp.Solution[T]{Status: lp.Optimal, Objective: widen(best.Objective)[0].Add(r.base), Primal: widen(best.Primal...), Dual: widen(best.Dual...)}, nil
}
