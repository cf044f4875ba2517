package simplex

// A solution follows a few edits or pivots by sparse updates. It is computed afresh
// once that costs no more than they did, or when their rounding errors could matter.

// accuracy says how the basic values, or the reduced costs, stand to the basis and the data.
type accuracy uint8

const (
	stale accuracy = iota
	updated
	fresh
)

// noteEdit lists j, whose given cost or bounds have changed, for the next solve.
func (s *Solver[T]) noteEdit(j int, all *bool) {
	const share = 32 // a pass over all variables costs about as much as following one in so many
	if share*(len(s.edits)+1) < len(s.status) {
		s.edits = append(s.edits, int32(j))
	} else {
		*all = true
	}
}

// differ reports whether a and b are unequal, or either is not finite.
func (s *Solver[T]) differ(a, b T) bool { return a.Cmp(b) != 0 || !s.ops.Finite(a) || !s.ops.Finite(b) }

// followEdits brings the costs, the nonbasic variables and the solution in line with the given data.
func (s *Solver[T]) followEdits() {
	s.removeShifts()
	if s.misplaced {
		s.placeNonbasic()
	}
	if len(s.edits) == 0 {
		return
	}
	for _, j := range s.edits {
		s.followBounds(j)
	}
	s.absorb()
	for _, j := range s.edits {
		s.followCost(j)
	}
	s.spreadCostChanges()
	s.edits = s.edits[:0]
}

// followBounds puts j on its bound, if it is nonbasic. The change of the rows goes to s.short.
func (s *Solver[T]) followBounds(j int32) {
	if s.status[j] == Basic {
		return
	}
	before := s.value[j]
	s.reducedCost[j] = s.scaledReducedCost(j)
	if s.place(j, s.status[j]); s.values != stale && s.differ(s.value[j], before) {
		s.spreadColumn(j, s.value[j].Sub(before))
		s.values = updated
	}
}

// followCost gives j its cost. The change of a basic one goes to s.short.
func (s *Solver[T]) followCost(j int32) {
	before := s.cost[j]
	if s.cost[j] = s.givenCost[j]; s.duals == stale || !s.differ(s.cost[j], before) {
		return
	}
	change := s.cost[j].Sub(before)
	if s.status[j] == Basic {
		s.short.Set(s.position[j], change)
	} else {
		s.reducedCost[j] = s.reducedCost[j].Add(change)
	}
	s.duals = min(s.duals, s.afterChange(s.kernels.Exponent(change), s.limits.dualExponent))
}

// spreadCostChanges passes the changes of basic costs, in s.short, on to the duals.
func (s *Solver[T]) spreadCostChanges() {
	s.solveUndropped(s.factor.SolveTransposed)
	if len(s.packed.Index) > 0 {
		s.packed, s.multipliers = s.multipliers, s.packed
		s.price()
		s.stepDuals(s.kernels.Unit(1))
	}
}

// afterChange returns the accuracy that an update of the given exponent leaves, for a
// tolerance of the other.
func (s *Solver[T]) afterChange(exponent int32, tolerance int) accuracy {
	if int(exponent)-s.ops.Precision() < tolerance-harmlessBits {
		return updated
	}
	return stale
}

// harmlessBits is how far below a tolerance an error must be, for many to add up to
// nothing that matters.
const harmlessBits = 8

// isHarmless reports whether an error is that small.
func (s *Solver[T]) isHarmless(err T, tolerance int) bool {
	return int(s.kernels.Exponent(err)) < tolerance-harmlessBits
}

// largest returns the exponent of the greatest of x.
func (s *Solver[T]) largest(x []T) int32 { return s.kernels.Exponent(s.ops.MaxAbs(x)) }

// recompute brings values and reduced costs up to date, and reports whether they are finite.
func (s *Solver[T]) recompute() bool {
	// So many operations, with a pivot's fixed costs, let a small problem afford it after every pivot.
	const cheap = 2000
	needed := updated
	if s.sinceFresh+cheap >= len(s.rows.Index)+len(s.status) {
		needed = fresh
	}
	if s.values < needed {
		s.computeValues()
	}
	if s.duals < needed {
		s.computeDuals()
	}
	if s.values == fresh && s.duals == fresh {
		s.touched += s.factor.Work()
		s.sinceFresh = -s.touched // which is yet to be added
	}
	return s.ops.Finite(s.ops.MaxAbs(s.value)) && s.ops.Finite(s.ops.MaxAbs(s.reducedCost))
}

// scaledReducedCost returns that of any variable. Updates leave out those that cannot move.
func (s *Solver[T]) scaledReducedCost(j int32) T {
	if s.duals != updated || s.moves[j] != 0 || s.status[j] == Basic {
		return s.reducedCost[j]
	}
	return s.reducedCostAt(s.dual, j)
}

// reducedCostAt computes that of j for the duals y.
func (s *Solver[T]) reducedCostAt(y []T, j int32) T {
	d := s.cost[j]
	index, value := s.matrix.columns.Column(int(j))
	for p, i := range index {
		d = d.Sub(value[p].Mul(y[i]))
	}
	return d
}
