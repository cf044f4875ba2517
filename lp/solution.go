package lp

import (
	"time"

	"github.com/xprec/xprec/arith"
)

// Solution is the answer to a [Model], in the number type T. Vectors are in the
// order of the model's rows and columns, and nil where the status has none.
type Solution[T arith.Field[T]] struct {
	Status Status
	// Proved reports that the status is a theorem about the model as written.
	// Otherwise a verdict only meets the tolerance.
	Proved bool

	// Objective is the objective's value at Primal, to the tolerance.
	Objective T
	// ObjectiveBounds is proved to hold the optimum, if there is one. An end that
	// is not proved is infinite, and with neither it is nil. For a proved optimum,
	// the two agree to the digits asked for.
	ObjectiveBounds *Bounds
	// ObjectiveError is the distance from Objective to the optimum, relative to
	// Objective; where Objective is 0, it is the distance itself. It is a bound if
	// ObjectiveBounds has both ends, else an estimate, and infinite without a verdict.
	ObjectiveError Magnitude

	Primal      []T // x, by column
	ReducedCost []T // c − Aᵀy for either sense, by column
	Dual        []T // y, by row
	Activity    []T // Ax, by row

	// PrimalRay is an improving feasible direction of an unbounded model.
	PrimalRay []T
	// DualRay is Farkas's proof of infeasibility: positive on a row held at its lower side.
	DualRay []T
	// CrossedBounds names a column, or else a row, whose lower bound is above its upper one.
	// It proves infeasibility in place of DualRay.
	CrossedBounds string

	// Errors are upper bounds, measured on the original model.
	Errors Errors
	// Tolerance is what the errors behind a verdict do not exceed.
	Tolerance Magnitude
	// Precision is the number of significant bits in the solution's numbers.
	Precision int

	Iterations int
	Elapsed    time.Duration
	// Rungs divides the iterations, the pivots and the time among the arithmetics used.
	Rungs []Rung

	// Warnings holds what a user should know about the model's file, and about a verdict.
	Warnings []string
	// Relaxed counts the columns that the model's file declares to be integers.
	// Unless it is 0, all else describes the relaxation, in which they need not be.
	Relaxed int
	// Advice says what to try next when there is no verdict.
	Advice string

	// Basis is set if a vertex was asked for and found.
	Basis *Basis
	// Exact is set if an exact answer was asked for and proved. Errors and
	// Tolerance then describe it, and the vectors above are its roundings.
	Exact *Exact

	// Repair is set if a side was moved. All else then describes the repaired model.
	Repair *Repair
	// Margin is set for an infeasible model, and Conflict too if it was asked for.
	Margin   *Margin
	Conflict *Conflict
	// Runaway is set for an unbounded model, and has the quickest column first.
	Runaway []Runaway
	// Ranges is set for an optimum, if it was asked for. It goes with Basis.
	Ranges *Ranges

	// ColumnNames and RowNames are the model's names when it was solved.
	ColumnNames, RowNames []string

	columnIndex, rowIndex nameIndex
}

// Errors holds the measures by which a solution is judged. Each violation is
// taken relative to 1 plus the size of its own terms.
type Errors struct {
	Primal Magnitude // the largest violation of a row or a bound
	Dual   Magnitude // the largest multiplier of the wrong sign
	Gap    Magnitude // between the primal and the dual objective
	Ray    Magnitude // a ray's violation per unit of contradiction or improvement
}

// Rung is the work done in one arithmetic.
type Rung struct {
	// Arithmetic is "float64", "double", or a number of bits such as "256".
	Arithmetic string
	Iterations int
	Elapsed    time.Duration
	// Pivots counts those of the simplex method, which are no iterations.
	Pivots int
}
