// Package simplex finds optimal bases of
//
//	minimize c·x  subject to  Ax − s = 0,  with bounds on x and s,
//
// in any arithmetic: from an interior solution, from an earlier basis after the
// data has changed, or from nothing. Variables are numbered with the n columns
// first, so that row i's activity is variable n+i and its reduced cost is yᵢ.
//
// Verdicts hold to tolerances that follow from the precision, on a scaled
// problem. A caller who needs more checks them, and goes on in a higher precision.
package simplex

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
)

// Status is a variable's place in a basis.
type Status uint8

const (
	AtLower Status = iota
	AtUpper
	// Between is a nonbasic variable on no bound. After a solve it is free and 0.
	Between
	Basic
)

// Interval holds a variable's bounds, which do not cross. The zero value is free.
type Interval[T any] struct {
	Lower, Upper       T
	HasLower, HasUpper bool
}

// Solver holds one problem and a basis for it. It keeps its factors, weights and
// solution while costs and bounds change, and allocates little after its first
// solve. Such changes do not alter the solution that it reports until the next
// solve. It is not safe for concurrent use.
type Solver[T arith.Field[T]] struct {
	// MaxSteps ends a solve with [Stalled]. New sets it far above the usual need.
	MaxSteps int
	// ToleranceBits is how far below a typical bound or cost the violations of
	// an optimal basis are. New sets it to [ToleranceBits] of the precision.
	ToleranceBits int

	matrix  *Matrix[T]
	ops     vec.Ops[T]
	kernels lu.FloatKernels[T]
	scans   scans[T]

	// Everything below is scaled. Costs and bounds are shifted while solving, to
	// absorb rounding and to break ties; the given ones are then put back.
	givenCost, cost             []T
	givenBounds                 []Interval[T]
	costsShifted, boundsShifted bool
	// magnified reports data from a [Zoom], whose unit is 1.
	magnified bool
	// crossed reports a basis from a crossover, which the next solve finishes.
	crossed bool
	cutoff  cutoff[T]

	status    []Status
	variables []int32 // all of them, in order
	// basic lists the basic variables. The factors give a new position to each
	// that enters, and for each position there is its variable and its place in basic.
	basic, variableAt, placeAt []int32
	factor                     *lu.Factor[T]
	rows                       rowwise[T]
	state[T]
	// dual holds the rows' multipliers, from which the reduced costs follow.
	dual          []T
	values, duals accuracy
	factored      bool
	// edits lists variables whose given data is new. Misplaced reports that any nonbasic
	// one may be off its bound.
	edits     []int32
	misplaced bool

	steps, stalls int
	// These count operations: those not yet charged, those of this solve, the part
	// of them that went to weights, and those since the solution was computed afresh.
	touched, operations, weighing, sinceFresh int
	random                                    uint64
	certificate                               Certificate
	refined                                   refinement
	workspace[T]
}

// New returns a solver at the basis of all activities, with no costs or bounds.
func New[T arith.Field[T]](matrix *Matrix[T]) *Solver[T] {
	n := matrix.columns.Columns
	s := &Solver[T]{MaxSteps: usualMaxSteps(n), ops: vec.For(matrix.like), kernels: lu.KernelsFor(matrix.like), status: make([]Status, n)}
	s.scans, s.limits, s.factor = scansFor(s.ops), newLimits(s.ops), lu.New(s.kernels, 0)
	s.ToleranceBits, s.rowWeight = s.limits.bits, slices.Repeat([]float64{1}, n)
	s.adopt(matrix)
	vec.Fill(s.status[matrix.structuralCount:], Basic)
	return s
}

func usualMaxSteps(variables int) int { return 1000 + 50*min(variables, 1<<24) }

// adopt changes to a matrix of any shape, with no costs or bounds. The statuses and
// their weights are left to the caller.
func (s *Solver[T]) adopt(matrix *Matrix[T]) {
	n := matrix.columns.Columns
	s.givenCost, s.cost, s.value, s.reducedCost = vec.Zeroed(s.givenCost, n), vec.Zeroed(s.cost, n), vec.Zeroed(s.value, n), vec.Zeroed(s.reducedCost, n)
	s.givenBounds, s.bounds, s.width = vec.Zeroed(s.givenBounds, n), vec.Resized(s.bounds, n), vec.Resized(s.width, n)
	s.moves, s.position, s.edgeWeight, s.variables = vec.Resized(s.moves, n), vec.Resized(s.position, n), vec.Resized(s.edgeWeight, n), vec.Resized(s.variables, n)
	for j := range int32(n) {
		s.variables[j] = j
		s.useBounds(j, Interval[T]{})
	}
	s.short, s.long = lu.NewVector[T](s.factor.MakeRoom(matrix.columns.Rows)), lu.NewVector[T](n)
	s.dual = vec.Resized(s.dual, matrix.columns.Rows)
	s.short.Negligible = s.limits.negligible
	s.useMatrix(matrix)
}

func (s *Solver[T]) useMatrix(matrix *Matrix[T]) {
	s.matrix = matrix
	s.rows.load(matrix.columns)
	clear(s.moves)
	s.forget()
}

// forget notes that nothing computed from the basis holds any longer.
func (s *Solver[T]) forget() {
	s.factored, s.misplaced, s.values, s.duals = false, true, stale, stale
	s.edits, s.costsShifted, s.crossed = s.edits[:0], true, false
	s.factor.Work() // no count carries over, since counts decide what is done
	s.sinceFresh, s.touched = 0, 0
	s.limits.boundUnit.sample, s.limits.costUnit.sample = 0, 0
}

// SetCost sets the cost of column j.
func (s *Solver[T]) SetCost(j int, cost T) {
	if cost = s.ops.Ldexp(cost, s.matrix.exponent[j]); s.differ(cost, s.givenCost[j]) {
		s.givenCost[j] = cost
		s.noteEdit(j, &s.costsShifted)
		s.limits.costUnit.changes++
	}
}

// SetBounds sets the bounds of variable j: a column, or a row's activity.
func (s *Solver[T]) SetBounds(j int, bounds Interval[T]) {
	if e := s.matrix.exponent[j]; e != 0 {
		bounds.Lower, bounds.Upper = s.ops.Ldexp(bounds.Lower, -e), s.ops.Ldexp(bounds.Upper, -e)
	}
	s.givenBounds[j] = bounds
	s.useBounds(int32(j), bounds)
	s.limits.boundUnit.changes++
	s.noteEdit(j, &s.misplaced)
}

// useBounds puts scaled bounds in force. A nonbasic j must then be placed again.
func (s *Solver[T]) useBounds(j int32, b Interval[T]) {
	s.width[j] = math.Inf(1)
	switch lower, upper := s.scans.Absent(); {
	case !b.HasLower && !b.HasUpper:
		b.Lower, b.Upper = lower, upper
	case !b.HasLower:
		b.Lower = lower
	case !b.HasUpper:
		b.Upper = upper
	case b.Lower.Cmp(b.Upper) >= 0:
		s.width[j] = 0
	default:
		s.width[j] = max(s.ops.Float64(b.Upper.Sub(b.Lower)), math.SmallestNonzeroFloat64)
	}
	s.bounds[j] = b
}

func (s *Solver[T]) isFixed(j int32) bool { return s.width[j] == 0 }

// SetMatrix replaces the matrix by one of the same shape and precision, and
// keeps the costs, the bounds and the basis.
func (s *Solver[T]) SetMatrix(matrix *Matrix[T]) {
	old := s.matrix.exponent
	s.useMatrix(matrix)
	for j, e := range old {
		if b := s.givenBounds[j]; e != matrix.exponent[j] {
			s.SetCost(j, s.ops.Ldexp(s.givenCost[j], -e))
			s.SetBounds(j, Interval[T]{s.ops.Ldexp(b.Lower, e), s.ops.Ldexp(b.Upper, e), b.HasLower, b.HasUpper})
		}
	}
}

// Basis returns each variable's status. The slice belongs to the solver.
func (s *Solver[T]) Basis() []Status { return s.status }

// SetBasis makes the next solve start from basis, whatever came before. The
// basis is repaired if it is singular, or does not fit the bounds.
func (s *Solver[T]) SetBasis(basis []Status) {
	copy(s.status, basis)
	clear(s.value)
	vec.Fill(s.rowWeight, 1)
	s.forget()
}

// Steps returns the number of pivots, and of primal steps from bound to bound, in the
// last solve, without a crossover's pushes.
func (s *Solver[T]) Steps() int { return s.steps }

// Value returns variable j after a solve that ended [Optimal] or [Unbounded].
func (s *Solver[T]) Value(j int) T { return s.ops.Ldexp(s.value[j], s.matrix.exponent[j]) }

// ReducedCost returns that of variable j after a solve that ended [Optimal] or [CutOff].
func (s *Solver[T]) ReducedCost(j int) T {
	return s.ops.Ldexp(s.scaledReducedCost(int32(j)), -s.matrix.exponent[j])
}

// Objective returns c·x.
func (s *Solver[T]) Objective() T {
	return s.ops.Dot(s.givenCost[:s.matrix.structuralCount], s.value)
}

// Certificate says which row or column of the final tableau is a ray.
type Certificate struct {
	// Variable is a basic variable that cannot reach its bounds, after
	// [Infeasible], or a nonbasic one that nothing blocks, after [Unbounded].
	Variable int
	// Sign is +1 if it should rise, and -1 if it should fall.
	Sign int
}

// Certificate describes the last verdict of [Infeasible] or [Unbounded].
func (s *Solver[T]) Certificate() Certificate { return s.certificate }

// DualRay sets y, by row, to Farkas's proof after a solve that ended
// [Infeasible]. It is positive on a row held at its lower side.
func (s *Solver[T]) DualRay(y []T) {
	clear(y)
	sign := s.kernels.Unit(-s.certificate.Sign)
	for p, i := range s.multipliers.Index {
		y[i] = s.ops.Ldexp(sign.Mul(s.multipliers.Value[p]), -s.matrix.exponent[s.matrix.structuralCount+int(i)])
	}
}

// PrimalRay sets d, by column, to an improving direction after a solve that
// ended [Unbounded].
func (s *Solver[T]) PrimalRay(d []T) {
	clear(d)
	set := func(j int, scaled T) {
		if j < s.matrix.structuralCount {
			d[j] = s.ops.Ldexp(scaled, s.matrix.exponent[j])
		}
	}
	sign := s.kernels.Unit(s.certificate.Sign)
	set(s.certificate.Variable, sign)
	for p, j := range s.columnVariables {
		set(int(j), sign.Mul(s.column.Value[p]).Neg())
	}
}
