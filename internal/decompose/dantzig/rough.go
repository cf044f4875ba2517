package dantzig

import (
	"cmp"
	"context"
	"math"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

const (
	// roughDigits is what a master solved in float64 can be expected to reach.
	roughDigits = 10
	// centredDigits is how small residuals must be before the gap says anything.
	centredDigits = 3
	// roughIterations ends an iteration that is not converging.
	roughIterations = 80
)

// roughMaster is a master on its way through the interior-point method in float64.
type roughMaster struct {
	*ipm.Method[f64.Float]
	ops    vec.Ops[f64.Float]
	layout *standard.Layout
	form   *standard.Form[f64.Float]
	// unit divides the form's costs. Reduced costs near 0 pull down the geometric
	// mean by which the form is scaled, so their plain mean is brought to 1.
	unit f64.Float
}

// newRoughMaster returns nil if the factorization does not fit.
func newRoughMaster(ctx context.Context, p problem.Problem, opts Options) (*roughMaster, error) {
	var like f64.Float
	p.Offset = num.Number{}
	m := &roughMaster{ops: vec.For(like), layout: standard.New(ctx, &p, opts.Threads), unit: 1}
	m.form = standard.Round(m.layout, m.ops)
	plan, err := newton.NewPlan(ctx, &m.layout.Pattern, newton.Auto, opts.Threads)
	if err != nil || newton.Bytes(plan, like) > cmp.Or(opts.MaxMemory, machine.Memory()) {
		return nil, err
	}
	for _, cost := range m.form.C {
		m.unit += max(cost, -cost) / f64.Float(len(m.form.C))
	}
	m.ops.Scale(m.form.C, 1/m.unit, m.form.C)
	m.form.Offset /= m.unit
	open := func(a *sparse.Matrix[f64.Float], like f64.Float) (kkt.Solver[f64.Float], error) {
		return newton.Open(plan, a, like), nil
	}
	m.Method, err = ipm.New(ctx, &m.form.Problem, like, &ipm.Options{Algorithm: ipm.MPC, KKT: kkt.Custom[f64.Float](open), Corrections: 1, Threads: opts.Threads})
	if err != nil {
		return nil, err
	}
	return m, nil
}

func (m *roughMaster) objectives() (primal, dual float64) {
	return float64(m.unit) * m.layout.Objective(m.Progress.Objective), float64(m.unit) * m.layout.Objective(m.Progress.DualObjective)
}

func (m *roughMaster) primal() vec.Vector {
	return vec.Wrap(m.ops, m.form.Primal(m.form.X(m.Point.Primal)))
}

func (m *roughMaster) dual() vec.Vector {
	y := m.form.Dual(m.Point.Y)
	m.ops.Scale(y, m.unit, y)
	return vec.Wrap(m.ops, y)
}

// solveRoughly runs the interior-point method in float64, and returns nil if
// that fails. The primal solution is its last iterate. The duals are those of the
// first iterate that is dual feasible and has closed all but a share s.centring
// of the gap: being well centred, they move far less between rounds than a vertex.
func (s *search[T]) solveRoughly(ctx context.Context, r *restricted[T]) (*solved[T], error) {
	m, err := newRoughMaster(ctx, r.Problem, s.opts)
	if m == nil {
		return nil, err
	}
	floor, base := s.ops.Float64(r.floor.Sub(r.base)), s.ops.Float64(r.base)
	var best *solved[T]
	var centred []T
	bestDigits := float64(roughDigits - 2)
	for n, err := 0, m.Start(ctx); n < roughIterations && err == nil; n, err = n+1, m.Step(ctx, nil) {
		m.Measure()
		p := m.Progress
		primal, dual := m.objectives()
		gap := math.Abs(primal - dual)
		if centred == nil && min(p.Primal, p.Dual) >= centredDigits && gap <= s.centring*math.Abs(primal-floor) {
			centred = s.ifDualFeasible(vec.Loaded(s.ops, m.dual()))
		}
		digits := min(p.Primal, p.Dual, max(p.Gap, -math.Log10(gap/math.Abs(primal+base))), p.RelativeComplementarity)
		if digits > bestDigits {
			bestDigits, best = digits, &solved[T]{result: simplex.Optimal, objective: s.ops.FromFloat64(primal).Add(r.base),
				primal: vec.Loaded(s.ops, m.primal()), dual: vec.Loaded(s.ops, m.dual())}
		}
		stuck := best != nil && digits < bestDigits || p.RelativeComplementarity > 2*roughDigits
		if digits >= roughDigits+2 || stuck || max(p.PrimalRay, p.DualRay) > roughDigits {
			break
		}
	}
	if best != nil && centred != nil {
		best.dual = centred
	}
	return best, ctx.Err()
}

// ifDualFeasible returns a master's duals if they can give a bound, or else nil.
func (s *search[T]) ifDualFeasible(step []T) []T {
	prices := Prices[T]{s.fromCentre(step), s.costless}
	for _, c := range s.rays {
		if reduced, size := s.reducedCost(c, prices); s.links.excess(reduced.Neg()) > s.noise.times(size) {
			return nil
		}
	}
	if s.links.lagrangian(prices).violation > roughTolerance.over(4) {
		return nil
	}
	return step
}
