// Package lu factors the sparse bases of the simplex method, and keeps the
// factors current as columns are exchanged.
//
// It takes any set of columns, keeps an independent subset, and completes that
// to a basis with columns of −I. Singletons are peeled off first; the rest is
// eliminated in Markowitz's order with threshold pivoting. The same code works
// in floating point and modulo a prime: see [Kernels].
package lu

import (
	"sort"

	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// Limits holds the binary exponents by which pivots are chosen, for a matrix
// whose columns have largest entries near 1.
type Limits struct {
	// Negligible entries, those with a lower exponent, are taken for 0.
	Negligible int32
	// Dependent columns are those left with only lower exponents.
	Dependent int32
	// Threshold is how far a pivot's exponent may be below the largest in its column.
	Threshold int32
	// Choosy applies Threshold even where a pivot causes no growth. That gives a
	// better conditioned basis when there are columns to spare.
	Choosy bool
}

// Factor holds B = L·U for a basis B whose columns are numbered by position.
// It is not safe for concurrent use, except as [Factor.Share] allows.
type Factor[T any] struct {
	// Columns gives the matrix column at each position, or ^i for column i of −I,
	// as of the last factorization.
	Columns []int32

	field           Field[T]
	sweeps          sweeps[T] // nil if there are no solves
	rowAt, position []int32   // the pivot row of a position, and the reverse
	inverse         []T       // of U's diagonal
	lower, upper    triangle[T]
	cost            int // of the last factorization
	touched         int // entries, by solves since the last call of Work
	spare           *Vector[T]

	updates[T]
	active active[T]
}

// triangle holds the entries off the diagonal both ways, since a solve that
// skips zeros needs columns, and its transpose rows.
type triangle[T any] struct {
	columns, rows lines[T]
}

// New returns an empty factorization for matrices with the given number of rows.
func New[T any](kernels Kernels[T], rows int) *Factor[T] {
	return &Factor[T]{field: kernels, sweeps: sweepsFor(kernels), spare: NewVector[T](rows)}
}

// Share returns a view of f for solves on another goroutine. It is valid until
// f changes, and needs kernels that are safe for concurrent use.
func (f *Factor[T]) Share() *Factor[T] {
	view := *f
	view.spare = NewVector[T](len(f.spare.Value))
	return &view
}

// Factorize builds a basis from the listed columns of a, of which there may be
// any number. Among single-entry columns it prefers those listed last. It fails
// only as work.Spend does, and then leaves f unusable until the next call.
func (f *Factor[T]) Factorize(meter work.Meter, a *sparse.Matrix[T], columns []int32, limits Limits) error {
	f.Columns, f.rowAt, f.inverse = vec.Resized(f.Columns, a.Rows)[:0], vec.Resized(f.rowAt, a.Rows)[:0], vec.Resized(f.inverse, a.Rows)[:0]
	f.position = filled(f.position, a.Rows, undecided)
	f.lower.columns.reset()
	f.upper.rows.reset()
	f.etaOf, f.wear = undecided, 0
	clear(f.retired)

	s := &f.active
	s.load(f, a, columns, limits)
	s.peelColumns()
	s.peelRows()
	if err := s.eliminateRest(meter); err != nil {
		return err
	}
	for i, position := range f.position {
		if position == undecided {
			f.finishPivot(int32(i), ^int32(i), f.field.Unit(-1))
		}
	}

	f.lower.columns.rename(f.position)
	f.upper.rows.rename(s.position)
	f.lower.rows.transpose(&f.lower.columns.runs, a.Rows)
	f.upper.columns.transpose(&f.upper.rows.runs, a.Rows)
	for _, l := range f.allLines() {
		l.seal()
	}
	f.cost = 20*(f.Nonzeros()+a.Rows) + 3*s.operations
	return meter.Spend(f.cost - 3*s.operations)
}

func (f *Factor[T]) allLines() [4]*lines[T] {
	return [...]*lines[T]{&f.lower.columns, &f.lower.rows, &f.upper.columns, &f.upper.rows}
}

// Eliminate factors as many of a's columns as are independent, in a field that has no solves.
func Eliminate[T any](meter work.Meter, field Field[T], a *sparse.Matrix[T], limits Limits) (Triangles[T], error) {
	f := &Factor[T]{field: field}
	if err := f.Factorize(meter, a, AllColumns(a.Columns), limits); err != nil {
		return Triangles[T]{}, err
	}
	return f.Triangles(), nil
}

// AllColumns lists so many columns.
func AllColumns(n int) []int32 {
	all := make([]int32, n)
	for j := range all {
		all[j] = int32(j)
	}
	return all
}

// rank counts the positions before the columns of −I.
func (f *Factor[T]) rank() int {
	return sort.Search(len(f.Columns), func(k int) bool { return f.Columns[k] < 0 })
}

// Triangles is a view of fresh factors, with rows and columns by position.
type Triangles[T any] struct {
	// Rank counts the positions before the columns of −I.
	Rank int
	// Rows gives the row at each position, and Positions the reverse.
	Rows, Positions []int32
	// Lower and Upper hold the entries off the diagonal, in any order within a
	// column. L's diagonal is 1, and U's has the given reciprocals.
	Lower, Upper sparse.Matrix[T]
	Reciprocals  []T
}

// Triangles returns the factors. They are valid until f changes.
func (f *Factor[T]) Triangles() Triangles[T] {
	view := func(r *lines[T]) sparse.Matrix[T] {
		return sparse.Matrix[T]{Pattern: sparse.Pattern{Rows: len(f.rowAt), Columns: len(f.rowAt), Start: r.start, Index: r.Index}, Value: r.Value}
	}
	return Triangles[T]{f.rank(), f.rowAt, f.position, view(&f.lower.columns), view(&f.upper.columns), f.inverse}
}

// Cost returns the operations that the last factorization took.
func (f *Factor[T]) Cost() int { return f.cost }

// Work returns the operations that solves have taken since its last call.
func (f *Factor[T]) Work() (operations int) {
	operations, f.touched = f.touched, 0
	return operations
}

// finishPivot records a pivot whose column of L and row of U have been appended.
func (f *Factor[T]) finishPivot(row, column int32, inverse T) {
	f.position[row] = int32(len(f.rowAt))
	f.rowAt, f.Columns, f.inverse = append(f.rowAt, row), append(f.Columns, column), append(f.inverse, inverse)
	f.lower.columns.finish()
	f.upper.rows.finish()
}

// Nonzeros returns the number of entries in L and U.
func (f *Factor[T]) Nonzeros() int {
	return len(f.lower.columns.Index) + len(f.upper.rows.Index) + len(f.inverse)
}
