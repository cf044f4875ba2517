package dantzig

import (
	"context"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/number/vec"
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
	roughTolerance magnitude = -32
	// centring is the share of the gap that a rough master leaves open at first.
	// Below leastCentring that share is lost in a rough master's own error.
	centring, leastCentring = 0.2, 0x1p-32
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
	tolerance magnitude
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
	s := &search[T]{generator: g, costless: costless, tolerance: magnitudeOfDigits(g.opts.Digits), centring: centring,
		centre: make([]T, g.links.Rows), penalty: make([]float64, g.links.Rows), growth: 1}
	for i := range s.penalty {
		s.penalty[i] = 1
	}
	if !costless && g.opts.Start != nil {
		g.ops.FromPairs(s.centre, g.opts.Start, nil)
	}
	return s
}

// run alternates between the master and pricing until it has an outcome.
func (s *search[T]) run(ctx context.Context) (Outcome, error) {
	if !s.costless {
		if err := s.start(ctx); err != nil {
			return running, err
		}
	}
	for {
		m, err := s.solveMaster(ctx)
		if err != nil {
			return running, err
		}
		var outcome Outcome
		switch m.result {
		case simplex.Optimal:
			outcome, err = s.round(ctx, m)
		case simplex.Unbounded:
			outcome, err = s.examineUnbounded(ctx)
		default:
			outcome = s.sharpen()
		}
		if outcome == running && err == nil && s.growth > suspectGrowth && !s.feasible && !s.costless {
			outcome, err = s.establishFeasibility(ctx)
		}
		if outcome != running || err != nil {
			return outcome, err
		}
		if s.growth > hopelessGrowth {
			return Stalled, nil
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
func (s *search[T]) round(ctx context.Context, m *master[T]) (Outcome, error) {
	feasible := m.mix.violation() <= s.leeway()
	if feasible {
		s.primal, s.feasible = m.mix, s.feasible || m.mix.violation() <= s.tolerance
	}
	if outcome := s.conclusion(); outcome != running {
		return outcome, nil
	}
	if s.opts.MaxRounds > 0 && s.result.Rounds >= s.opts.MaxRounds {
		return OutOfRounds, nil
	}
	promised := endless()
	if s.bound != nil {
		promised = s.links.excess(m.objective.Sub(s.bound.Value))
	}
	if promised <= s.resolution(m) || s.costless && feasible {
		return s.escape(m, feasible), nil
	}

	added, bound, err := s.price(ctx, Prices[T]{s.stepTowards(m, promised), s.costless})
	if err != nil {
		return running, err
	}
	gain := s.improveBound(bound)
	s.report(added)
	if outcome := s.conclusion(); outcome != running {
		return outcome, nil
	}
	if b := s.bound; s.costless && s.accuracy == rough && b != nil && s.links.excess(b.Value) > s.leeway().times(b.size) {
		return s.sharpen(), nil // a contradiction, whose ray only lacks digits
	}
	return s.adapt(m, feasible, added, gain, promised), nil
}

// stepTowards returns the duals to price at. Those of an accurate master lie on
// the face of its rays, where rounding can make an oracle repeat one, so they
// are drawn a little towards the centre.
func (s *search[T]) stepTowards(m *master[T], promised magnitude) []T {
	if s.accuracy == rough || s.bound == nil {
		return m.dual
	}
	share := min(magnitude(-1), s.tolerance.of(s.links.magnitude(m.objective)).over(10)-promised)
	if share.isZero() {
		return m.dual
	}
	back := make([]T, len(m.dual))
	s.ops.Sub(back, s.centre, m.dual)
	s.ops.AddScaled(back, m.dual, vec.FromDigits(s.ops, share.digits()), back)
	return back
}

// improveBound moves the centre to b if that is better, and returns the gain.
func (s *search[T]) improveBound(b *Bound[T]) (gain magnitude) {
	if b == nil || !s.ops.Finite(b.Value) || !(b.violation <= s.leeway()) {
		return nothing()
	}
	gain = endless()
	if s.bound != nil {
		gain = s.links.excess(b.Value.Sub(s.bound.Value))
	}
	if gain.isZero() {
		return gain
	}
	s.bound, s.centre, s.size = b, b.Dual, max(s.size, b.size)
	return gain
}

// conclusion returns the outcome that the bounds point to, if any.
func (s *search[T]) conclusion() Outcome {
	if !s.costless && s.closed(0) || s.costless && s.feasible {
		return Converged
	}
	if b := s.bound; s.costless && b != nil {
		if value := s.links.excess(b.Value); value > s.tolerance.times(b.size) && b.wrongSign <= s.tolerance.of(value) {
			s.result.DualRay = b
			return Contradicted
		}
	}
	return running
}

// closed reports whether the gap is within the tolerance of floor plus the objective.
func (s *search[T]) closed(floor float64) bool {
	if s.costless || s.primal == nil || s.bound == nil || max(s.primal.violation(), s.bound.violation) > s.tolerance {
		return false
	}
	return s.links.magnitude(s.primal.Objective.Sub(s.bound.Value)) <= s.tolerance.times(floor+s.links.abs(s.primal.Objective))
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
