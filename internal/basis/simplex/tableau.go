package simplex

import (
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// direction is a set of ways to move.
type direction uint8

const (
	rise direction = 1 << iota
	fall
)

func (d direction) opposite() direction { return d ^ (rise | fall) }

func (d direction) sign() int {
	if d == rise {
		return 1
	}
	return -1
}

// workspace holds one row and one column of the tableau B⁻¹[A −I], and scratch space.
type workspace[T any] struct {
	multipliers     lu.Packed[T] // a row of B⁻¹
	row             lu.Packed[T] // by variable, for those that can move
	column          lu.Packed[T] // by position
	columnVariables []int32      // the variable at each of column's positions

	short, long       *lu.Vector[T] // zeros, by row and by variable
	packed            lu.Packed[T]
	blockers, nearest []blocker[T]
	breakpoints       []breakpoint
	flips             []int32
	shadow, products  []float64
}

// refactor factors the basis anew. Variables that do not fit in are left
// Between with their values, and activities take their places.
func (s *Solver[T]) refactor(meter work.Meter, limits lu.Limits) error {
	s.factored, s.basic = false, s.basic[:0]
	for j, status := range s.status {
		if status == Basic {
			s.basic = append(s.basic, int32(j))
		}
	}
	if err := s.factor.Factorize(meter, s.matrix.columns, s.basic, limits); err != nil {
		return err
	}
	for _, j := range s.basic {
		s.status[j] = Between
	}
	s.variableAt = append(s.variableAt[:0], s.factor.Columns...)
	for k, j := range s.variableAt {
		if j < 0 {
			j = int32(s.matrix.structuralCount) + ^j
		}
		s.variableAt[k], s.position[j] = j, int32(k)
		s.setStatus(j, Basic)
	}
	for _, j := range s.basic {
		if s.status[j] == Between {
			s.setStatus(j, Between)
			s.misplaced = true
		}
	}
	s.basic, s.placeAt = append(s.basic[:0], s.variableAt...), append(s.placeAt[:0], s.variables[:len(s.variableAt)]...)
	s.factored = true
	return nil
}

func (s *Solver[T]) setStatus(j int32, status Status) {
	var moves direction
	if !s.isFixed(j) {
		moves = [...]direction{AtLower: rise, AtUpper: fall, Between: rise | fall, Basic: 0}[status]
	}
	if (moves == 0) != (s.moves[j] == 0) {
		s.rows.cross(s.matrix.columns, j)
	}
	s.status[j], s.moves[j] = status, moves
}

// place puts the nonbasic j on the bound that status names, else on one it has.
func (s *Solver[T]) place(j int32, status Status) {
	b := &s.bounds[j]
	if status == Between && b.HasLower && b.HasUpper {
		status, _ = s.nearestBound(j)
	}
	var zero T
	switch {
	case b.HasUpper && (status == AtUpper || !b.HasLower):
		status, s.value[j] = AtUpper, b.Upper
	case b.HasLower:
		status, s.value[j] = AtLower, b.Lower
	default:
		status, s.value[j] = Between, zero
	}
	s.setStatus(j, status)
}

func (s *Solver[T]) placeNonbasic() {
	for j, status := range s.status {
		if status != Basic {
			s.place(int32(j), status)
		}
	}
	if s.misplaced, s.values = false, stale; s.duals == updated {
		s.duals = stale // since a variable that could not move before has no reduced cost
	}
}

// nearestBound returns the bound nearest to j's value, or Between if it has
// none, and how far inside the value is.
func (s *Solver[T]) nearestBound(j int32) (status Status, distance T) {
	b := &s.bounds[j]
	status = Between
	if b.HasLower {
		status, distance = AtLower, s.value[j].Sub(b.Lower)
	}
	if b.HasUpper {
		if above := b.Upper.Sub(s.value[j]); !b.HasLower || above.Cmp(distance) < 0 {
			return AtUpper, above
		}
	}
	return status, distance
}

// solveUndropped solves for values or duals, whose scale is not that of the
// tableau, so that nothing in them is negligible.
func (s *Solver[T]) solveUndropped(solve func(*lu.Vector[T])) {
	var zero T
	s.short.Negligible = zero
	solve(s.short)
	s.short.Negligible = s.limits.negligible
	s.short.Drain(&s.packed)
}

// spreadColumn adds a times column j to s.short.
func (s *Solver[T]) spreadColumn(j int32, a T) {
	index, value := s.matrix.columns.Column(int(j))
	s.kernels.Spread(s.short, a, index, value)
	s.touched += len(index)
}

// spreadValues adds each column times its value to s.short.
func (s *Solver[T]) spreadValues() {
	for j, x := range s.value {
		if s.ops.Sign(x) != 0 {
			s.spreadColumn(int32(j), x)
		}
	}
}

// computeValues finds the basic values from the nonbasic ones.
func (s *Solver[T]) computeValues() {
	var zero T
	for _, j := range s.basic {
		s.value[j] = zero
	}
	s.spreadValues()
	s.absorb()
	s.values = fresh
}

// absorb changes the basic values so that they cancel s.short.
func (s *Solver[T]) absorb() {
	s.solveUndropped(s.factor.Solve)
	for p, k := range s.packed.Index {
		s.packed.Index[p] = s.variableAt[k]
	}
	s.kernels.Subtract(s.value, s.kernels.Unit(1), s.packed.Index, s.packed.Value)
	if len(s.packed.Index) > 0 {
		s.values = min(s.values, s.afterChange(s.largest(s.packed.Value), s.limits.primalExponent))
	}
}

// computeDuals finds the reduced costs.
func (s *Solver[T]) computeDuals() {
	var zero T
	for _, j := range s.basic {
		if s.cost[j].Cmp(zero) != 0 {
			s.short.Set(s.position[j], s.cost[j])
		}
	}
	s.solveUndropped(s.factor.SolveTransposed)
	copy(s.reducedCost, s.cost)
	clear(s.dual)
	for p, i := range s.packed.Index {
		s.dual[i] = s.packed.Value[p]
		index, value := s.rows.whole(i)
		s.kernels.Subtract(s.reducedCost, s.packed.Value[p], index, value)
		s.touched += len(index)
	}
	for _, j := range s.basic {
		s.reducedCost[j] = zero
	}
	s.duals = fresh
}

// computeColumn finds the tableau's column for the nonbasic j.
func (s *Solver[T]) computeColumn(j int32) {
	s.spreadColumn(j, s.kernels.Unit(1))
	s.factor.SolveEntering(s.short)
	s.short.Drain(&s.column)
	s.columnVariables = vec.Resized(s.columnVariables, len(s.column.Index))
	for p, k := range s.column.Index {
		s.columnVariables[p] = s.variableAt[k]
	}
	s.touched += passes * len(s.column.Index)
}

// passes is about how often a pivot goes over its row and its column.
const passes = 3

// computeRow finds the tableau's row for the basic j.
func (s *Solver[T]) computeRow(j int32) {
	s.computeMultipliers(j)
	s.price()
}

func (s *Solver[T]) computeMultipliers(j int32) {
	s.factor.SolveLeaving(s.short, s.position[j])
	s.short.Drain(&s.multipliers)
}

// price finds the tableau's row from its multipliers.
func (s *Solver[T]) price() {
	s.touched += s.kernels.Combine(&s.row, s.long, &s.multipliers, s.rows.start, s.rows.split, s.rows.Packed)
	s.touched += passes * (len(s.multipliers.Index) + len(s.row.Index))
}

// entry returns entry i of a drained vector.
func entry[T any](x *lu.Packed[T], i int32) (value T) {
	if p, found := slices.BinarySearch(x.Index, i); found {
		return x.Value[p]
	}
	return value
}

// pivotAgrees reports whether the row and the column give much the same pivot.
// If not, the factors have lost their accuracy.
func (s *Solver[T]) pivotAgrees(entering, leaving int32) bool {
	byRow, byColumn := entry(&s.row, entering), entry(&s.column, s.position[leaving])
	agreement := int32(s.limits.bits * 2 / 3)
	if s.factor.Updates() == 0 {
		agreement = 2 // fresh factors are as good as it gets
	}
	return s.kernels.Exponent(byRow.Sub(byColumn)) < s.kernels.Exponent(byColumn)-agreement
}

// move changes the nonbasic j, whose column is at hand, and the basic values with it.
func (s *Solver[T]) move(j int32, change T) {
	s.value[j] = s.value[j].Add(change)
	if s.values != stale {
		s.values = s.afterChange(s.kernels.Exponent(change)+max(0, s.largest(s.column.Value)), s.limits.primalExponent)
	}
	s.kernels.Subtract(s.value, change, s.columnVariables, s.column.Value)
}

// moveDuals takes step times the row at hand, that of the basic j, from the reduced costs.
func (s *Solver[T]) moveDuals(j int32, step T) {
	s.reducedCost[j] = s.reducedCost[j].Sub(step)
	s.stepDuals(step)
}

// stepDuals adds step times the multipliers at hand to the duals, and takes as much of
// their row from the reduced costs.
func (s *Solver[T]) stepDuals(step T) {
	s.kernels.Subtract(s.reducedCost, step, s.row.Index, s.row.Value)
	if s.duals != stale {
		s.kernels.Subtract(s.dual, step.Neg(), s.multipliers.Index, s.multipliers.Value)
		s.duals = s.afterChange(s.kernels.Exponent(step)+s.largest(s.multipliers.Value), s.limits.dualExponent)
	}
}

// exchange makes entering, whose column is at hand, basic in place of leaving.
func (s *Solver[T]) exchange(entering, leaving int32, status Status) {
	var zero T
	k := s.position[leaving]
	s.position[entering] = s.factor.Update(s.short, k, entry(&s.column, k))
	s.variableAt, s.placeAt = append(s.variableAt, entering), append(s.placeAt, s.placeAt[k])
	s.basic[s.placeAt[k]] = entering
	s.setStatus(entering, Basic)
	s.setStatus(leaving, status)
	s.reducedCost[entering], s.values, s.duals = zero, min(s.values, updated), min(s.duals, updated)
	s.limits.boundUnit.changes++
	s.limits.costUnit.changes++
}
