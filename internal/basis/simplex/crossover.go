package simplex

import (
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Crossover replaces the basis by one near the given values and reduced costs
// of all variables, for [Solver.Solve] to finish. If they are optimal, so is the
// basis, but for rounding. Its only errors are those of the meter.
//
// The method is Megiddo's: make as many as possible of the variables that are
// off their bounds basic, push the other basic variables' reduced costs to 0,
// and push the other variables to their bounds. Each push takes at most one pivot.
func (s *Solver[T]) Crossover(meter work.Meter, values, reducedCosts vec.Vector) error {
	vec.Load(s.ops, s.value, values)
	vec.Load(s.ops, s.reducedCost, reducedCosts)
	for j, e := range s.matrix.exponent {
		s.value[j], s.reducedCost[j] = s.ops.Ldexp(s.value[j], -e), s.ops.Ldexp(s.reducedCost[j], e)
	}
	s.forget()
	s.partition()
	// A column that is only just independent is better pushed than made basic.
	choosy := lu.Limits{Negligible: s.limits.factor.Negligible, Dependent: int32(-s.limits.bits / 2), Threshold: 2, Choosy: true}
	if err := s.refactor(meter, choosy); err != nil {
		return err
	}
	for _, j := range slices.Clone(s.basic) {
		if s.status[j] == Basic && s.ops.Sign(s.reducedCost[j]) != 0 {
			s.pushDual(j)
			if err := s.afterPush(meter); err != nil {
				return err
			}
		}
	}
	for j := range int32(len(s.status)) {
		if s.status[j] == Between {
			s.pushPrimal(j)
			if err := s.afterPush(meter); err != nil {
				return err
			}
		}
	}
	s.removeShifts()
	vec.Fill(s.rowWeight, 1)
	s.forget()
	s.factored, s.crossed = s.factor.Updates() == 0, true
	return nil
}

func (s *Solver[T]) afterPush(meter work.Meter) error {
	if s.factor.Stale(0) {
		return s.refactor(meter, s.limits.factor)
	}
	return s.spend(meter, len(s.status)/64)
}

// partition makes the point complementary. A variable goes to its bound if its
// reduced cost is larger than its distance from there; otherwise it loses its
// reduced cost and becomes a candidate for the basis.
func (s *Solver[T]) partition() {
	for j := range int32(len(s.status)) {
		s.status[j] = Basic
		if bound, distance := s.nearestBound(j); bound != Between && s.kernels.Exponent(distance) < s.kernels.Exponent(s.reducedCost[j]) {
			s.place(j, bound)
		}
	}
	s.findTolerances(0)
	var zero T
	for j := range int32(len(s.status)) {
		bound, distance := s.nearestBound(j)
		pull := s.reducedCost[j]
		if bound == AtUpper {
			pull = pull.Neg()
		}
		held := pull.Cmp(s.limits.dual) > 0
		if !held && !s.isFixed(j) || bound == Between {
			s.reducedCost[j] = zero
		}
		if s.isFixed(j) || bound != Between && (distance.Cmp(s.limits.primal) <= 0 || held && s.status[j] != Basic) {
			s.place(j, bound)
		} else {
			s.status[j], s.reducedCost[j] = Basic, zero
		}
	}
}

// pushDual takes the reduced cost of the basic j, which is on a bound, to 0; or
// else exchanges j for the variable whose reduced cost gets there first.
func (s *Solver[T]) pushDual(j int32) {
	way := fall
	if s.ops.Sign(s.reducedCost[j]) < 0 {
		way = rise
	}
	s.computeRow(j)
	blockers := s.dualBlockers(way, 0)
	if len(blockers) > 0 {
		if step, _ := harris(blockers, s.limits.dual); step.Cmp(signed(s.reducedCost[j], way.opposite())) < 0 {
			s.enterForDual(j, blockers[0])
			return
		}
	}
	s.moveDuals(j, s.reducedCost[j])
}

func (s *Solver[T]) enterForDual(leaving int32, chosen blocker[T]) {
	entering := chosen.variable
	s.computeColumn(entering)
	if pivot := entry(&s.column, s.position[leaving]); s.kernels.Exponent(pivot) < s.limits.factor.Dependent {
		return // the row's entry was rounding error; Solve mends what is left
	}
	if s.ops.Sign(chosen.slack) > 0 {
		s.moveDuals(leaving, s.reducedCost[entering].Quo(entry(&s.row, entering)))
	}
	bound, _ := s.nearestBound(leaving)
	s.exchange(entering, leaving, bound)
}

// pushPrimal takes the nonbasic j to its nearer bound, or into the basis. A
// free variable goes either way, and stays out only if nothing blocks it.
func (s *Solver[T]) pushPrimal(j int32) {
	way := fall
	if bound, _ := s.nearestBound(j); bound == AtUpper || bound == Between && s.ops.Sign(s.value[j]) < 0 {
		way = rise
	}
	s.computeColumn(j)
	for _, way := range [...]direction{way, way.opposite()} {
		if chosen, blocked := s.firstBlocker(j, way); blocked {
			s.advance(j, way, chosen)
			return
		}
	}
	s.move(j, s.value[j].Neg())
}
