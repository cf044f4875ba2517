package dantzig

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/lp"
)

// accuracy is how closely masters are solved. It rises when progress ends.
type accuracy int

const (
	rough  accuracy = iota // in float64, priced at well-centred duals short of the optimum
	fine                   // at a vertex, in the number type
	finest                 // to all its digits, in whatever precision that takes
)

const (
	// roughTolerance is what a rough master can be expected to reach.
	roughTolerance = 0x1p-32
	// centring is the share of the gap that a rough master leaves open at first.
	centring = 0.2
	// maxFutile is how many rounds beyond one for each linking row may change nothing.
	maxFutile = 50
	// suspectGrowth is the growth of the penalties after which feasibility is in doubt.
	suspectGrowth = 1e6
	// hopelessGrowth ends a search whose penalties would soon overflow.
	hopelessGrowth = 1e100
)

// search maximizes the Lagrangian bound. A costless one ignores the objective,
// and ends once it has a feasible solution or a positive bound.
type search[T arith.Field[T]] struct {
	*generator[T]
	costless  bool
	tolerance float64
	accuracy  accuracy
	centring  float64

	centre  []T // the duals of bound, or the first guess
	penalty []float64
	growth  float64

	bound  *Bound[T]
	primal *Mix[T]
	// feasible reports that some primal has met the tolerance.
	feasible bool
	size     float64 // the largest sum of a bound's terms

	// support is the last master's basis on the links' columns, and then on the slacks.
	support []simplex.Status
	// relaxed adds a rounding error to each ray's cost, so that no cycle of rays seems to gain.
	relaxed bool

	// futile counts the rounds since the bound rose or the master's objective fell.
	futile   int
	previous T
}

func (g *generator[T]) newSearch(costless bool) *search[T] {
	s := &search[T]{generator: g, costless: costless, tolerance: math.Pow(10, -float64(g.opts.Digits)), centring: centring,
		centre: make([]T, g.links.Rows), penalty: make([]float64, g.links.Rows), growth: 1}
	for i := range s.penalty {
		s.penalty[i] = 1
	}
	if !costless && g.opts.Start != nil {
		g.ops.FromPairs(s.centre, g.opts.Start, nil)
	}
	return s
}

// run alternates between the master and pricing until it has a status.
func (s *search[T]) run(ctx context.Context) (lp.Status, error) {
	if !s.costless {
		if err := s.start(ctx); err != nil {
			return "", err
		}
	}
	for {
		m, err := s.solveMaster(ctx)
		if err != nil {
			return "", err
		}
		var status lp.Status
		switch m.status {
		case lp.Optimal:
			status, err = s.round(ctx, m)
		case lp.Unbounded:
			status, err = s.examineUnbounded(ctx)
		default:
			status = s.sharpen()
		}
		if status == "" && err == nil && s.growth > suspectGrowth && !s.feasible && !s.costless {
			status, err = s.establishFeasibility(ctx)
		}
		if status != "" || err != nil {
			return status, err
		}
		if s.growth > hopelessGrowth {
			return lp.Stalled, nil
		}
	}
}

// start gives every group a point, and sets the first penalties.
func (s *search[T]) start(ctx context.Context) error {
	added, bound, err := s.price(ctx, Prices[T]{Dual: s.centre})
	if err != nil {
		return err
	}
	if err := s.seedGroups(ctx); err != nil {
		return err
	}
	s.improveBound(bound)
	penalty := s.opts.Penalty
	if penalty == 0 {
		penalty = s.typicalDual()
	}
	for i := range s.penalty {
		s.penalty[i] = penalty
	}
	s.report(added)
	return nil
}

// typicalDual guesses the duals' size as the generated cost of a unit of usage.
func (s *search[T]) typicalDual() float64 {
	var cost, usage float64
	for _, c := range s.columns() {
		cost += s.links.abs(c.cost)
		for _, u := range c.usage {
			usage += s.links.abs(u)
		}
	}
	if ratio := cost / usage; ratio > 0 && !math.IsInf(ratio, 0) {
		return ratio
	}
	return 1
}

// round takes in a master's solution and prices at its duals.
func (s *search[T]) round(ctx context.Context, m *master[T]) (lp.Status, error) {
	feasible := m.mix.violation() <= s.leeway()
	if feasible {
		s.primal, s.feasible = m.mix, s.feasible || m.mix.violation() <= s.tolerance
	}
	if status := s.verdict(); status != "" {
		return status, nil
	}
	if s.opts.MaxRounds > 0 && s.result.Rounds >= s.opts.MaxRounds {
		return lp.IterationLimit, nil
	}
	promised := math.Inf(1)
	if s.bound != nil {
		promised = s.ops.Float64(m.objective.Sub(s.bound.Value))
	}
	if promised <= s.resolution(m) || s.costless && feasible {
		return s.escape(m, feasible), nil
	}

	added, bound, err := s.price(ctx, Prices[T]{s.stepTowards(m, promised), s.costless})
	if err != nil {
		return "", err
	}
	gain := s.improveBound(bound)
	s.report(added)
	if status := s.verdict(); status != "" {
		return status, nil
	}
	if b := s.bound; s.costless && s.accuracy == rough && b != nil && s.ops.Float64(b.Value) > s.leeway()*b.size {
		return s.sharpen(), nil // a contradiction, whose ray only lacks digits
	}
	return s.adapt(m, feasible, added, gain, promised), nil
}

// stepTowards returns the duals to price at. Those of an accurate master lie on
// the face of its rays, where rounding can make an oracle repeat one, so they
// are drawn a little towards the centre.
func (s *search[T]) stepTowards(m *master[T], promised float64) []T {
	if s.accuracy == rough || s.bound == nil {
		return m.dual
	}
	share := min(0.5, 0.1*s.tolerance*s.links.abs(m.objective)/promised)
	back := make([]T, len(m.dual))
	s.ops.Sub(back, s.centre, m.dual)
	s.ops.AddScaled(back, m.dual, s.ops.FromFloat64(share), back)
	return back
}

// improveBound moves the centre to b if that is better, and returns the gain.
func (s *search[T]) improveBound(b *Bound[T]) (gain float64) {
	if b == nil || !s.ops.Finite(b.Value) || !(b.violation <= s.leeway()) {
		return 0
	}
	gain = math.Inf(1)
	if s.bound != nil {
		gain = s.ops.Float64(b.Value.Sub(s.bound.Value))
	}
	if !(gain > 0) {
		return 0
	}
	s.bound, s.centre, s.size = b, b.Dual, max(s.size, b.size)
	return gain
}

// verdict returns the status that the bounds prove, if any.
func (s *search[T]) verdict() lp.Status {
	if !s.costless && s.closed(0) || s.costless && s.feasible {
		return lp.Optimal
	}
	if b := s.bound; s.costless && b != nil {
		if value := s.ops.Float64(b.Value); value > s.tolerance*b.size && b.wrongSign <= s.tolerance*value {
			s.result.DualRay = b.Dual
			return lp.Infeasible
		}
	}
	return ""
}

// closed reports whether the gap is within the tolerance of floor plus the objective.
func (s *search[T]) closed(floor float64) bool {
	if s.costless || s.primal == nil || s.bound == nil || max(s.primal.violation(), s.bound.violation) > s.tolerance {
		return false
	}
	return s.links.abs(s.primal.Objective.Sub(s.bound.Value)) <= s.tolerance*(floor+s.links.abs(s.primal.Objective))
}

func (s *search[T]) report(added int) {
	s.result.Rounds++
	if s.opts.OnRound == nil {
		return
	}
	round := Progress{Number: s.result.Rounds, Lower: math.Inf(-1), Upper: math.Inf(1), Columns: len(s.columns()), Added: added}
	if s.bound != nil && !s.costless {
		round.Lower = s.ops.Float64(s.bound.Value)
	}
	if s.primal != nil {
		round.Upper = s.ops.Float64(s.primal.Objective)
	}
	if s.opts.Negated {
		round.Lower, round.Upper = -round.Upper, -round.Lower
	}
	s.opts.OnRound(round)
}
