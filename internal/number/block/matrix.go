// Package block provides the dense kernels of an LDLᵀ factorization and its
// solves, over any [arith.Field].
//
// float64 and double-double have kernels of their own. Another type gains most
// of the speed it can by registering its [Loops].
package block

// Matrix is a view of a dense matrix stored by columns: entry (i, j) is
// Data[i+j*Stride].
type Matrix[T any] struct {
	Rows, Columns, Stride int
	Data                  []T
}

// NewMatrix returns a matrix of zeros.
func NewMatrix[T any](rows, columns int) Matrix[T] {
	return Matrix[T]{rows, columns, rows, make([]T, rows*columns, rows*columns+Slack)}
}

// Slack is the spare capacity after a matrix's last entry that lets kernels read
// whole vectors there. Without it they are slower, but as right.
const Slack = 8

// Column returns column j.
func (m Matrix[T]) Column(j int) []T { return m.Data[j*m.Stride:][:m.Rows] }

// View returns the part of m that has the given size and starts at entry (i, j).
func (m Matrix[T]) View(i, j, rows, columns int) Matrix[T] {
	return Matrix[T]{rows, columns, m.Stride, m.Data[min(i+j*m.Stride, len(m.Data)):]}
}

// resize makes m a contiguous matrix of the given size and arbitrary content.
func (m *Matrix[T]) resize(rows, columns int) {
	*m = Matrix[T]{rows, columns, rows, resized(m.Data, rows*columns)}
}

// resized returns a slice of length n and arbitrary content, in s's memory if it fits.
func resized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, max(n, 2*cap(s))+Slack)
}
