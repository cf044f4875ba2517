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

// Solver holds one problem and a basis for it. It keeps its factors while costs
// and bounds change, and allocates little after its first solve. It is not safe
// for concurrent use.
type Solver[T arith.Field[T]] struct {
	// MaxSteps ends a solve with [Stalled]. New sets it far above the usual need.
	MaxSteps int
	// ToleranceBits is how far below a typical bound or cost the violations of
	// an optimal basis are. New sets it to [ToleranceBits] of the precision.
	ToleranceBits int

	matrix  *Matrix[T]
	ops     vec.Ops[T]
	kernels lu.FloatKernels[T]
	limits  limits[T]

	// Everything below is scaled. Costs and bounds are shifted while solving, to
	// absorb rounding and to break ties; the given ones are then put back.
	givenCost, cost             []T
	givenBounds, bounds         []Interval[T]
	fixed                       []bool
	costsShifted, boundsShifted bool
	// magnified reports data from a [Zoom], whose unit is 1.
	magnified bool

	status   []Status
	moves    []direction // in which a nonbasic variable may go
	basic    []int32     // by position
	position []int32     // of a basic variable
	factor   *lu.Factor[T]
	factored bool

	value, reducedCost []T
	dualsCurrent       bool

	steps, stalls int
	touched       int // entries of the matrix, since they were last counted as work
	random        uint64
	certificate   Certificate
	workspace[T]
}

// New returns a solver at the basis of all activities, with no costs or bounds.
func New[T arith.Field[T]](matrix *Matrix[T]) *Solver[T] {
	m, n := matrix.columns.Rows, matrix.columns.Columns
	s := &Solver[T]{
		MaxSteps: 1000 + 50*min(n, 1<<24),
		matrix:   matrix, ops: vec.For(matrix.like), kernels: lu.KernelsFor(matrix.like),
		givenCost: make([]T, n), cost: make([]T, n),
		givenBounds: make([]Interval[T], n), bounds: make([]Interval[T], n), fixed: make([]bool, n),
		status: make([]Status, n), moves: make([]direction, n), position: make([]int32, n),
		value: make([]T, n), reducedCost: make([]T, n),
	}
	s.limits = newLimits(s.ops)
	s.ToleranceBits = s.limits.bits
	s.factor = lu.New(s.kernels, m)
	s.workspace = newWorkspace(m, n, s.limits.negligible)
	for j := matrix.structuralCount; j < n; j++ {
		s.status[j] = Basic
	}
	return s
}

// SetCost sets the cost of column j.
func (s *Solver[T]) SetCost(j int, cost T) {
	s.givenCost[j] = s.ops.Ldexp(cost, s.matrix.exponent[j])
	s.cost[j], s.dualsCurrent = s.givenCost[j], false
}

// SetBounds sets the bounds of variable j: a column, or a row's activity.
func (s *Solver[T]) SetBounds(j int, bounds Interval[T]) {
	if e := s.matrix.exponent[j]; e != 0 {
		bounds.Lower, bounds.Upper = s.ops.Ldexp(bounds.Lower, -e), s.ops.Ldexp(bounds.Upper, -e)
	}
	s.givenBounds[j], s.bounds[j] = bounds, bounds
	s.fixed[j] = bounds.HasLower && bounds.HasUpper && bounds.Lower.Cmp(bounds.Upper) >= 0
}

// SetMatrix replaces the matrix by one of the same shape and precision, and
// keeps the costs, the bounds and the basis.
func (s *Solver[T]) SetMatrix(matrix *Matrix[T]) {
	old := s.matrix.exponent
	s.matrix, s.factored, s.dualsCurrent = matrix, false, false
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
	s.factored, s.dualsCurrent = false, false
}

// Steps returns the number of pivots and bound flips in the last solve,
// without a crossover's pushes.
func (s *Solver[T]) Steps() int { return s.steps }

// Value returns variable j after a solve that ended [Optimal] or [Unbounded].
func (s *Solver[T]) Value(j int) T { return s.ops.Ldexp(s.value[j], s.matrix.exponent[j]) }

// ReducedCost returns that of variable j after a solve that ended [Optimal].
func (s *Solver[T]) ReducedCost(j int) T {
	return s.ops.Ldexp(s.reducedCost[j], -s.matrix.exponent[j])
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
