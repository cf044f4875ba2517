// Package sparse provides matrices in compressed columns, over any [arith.Field].
package sparse

// Pattern locates a matrix's entries: column j has one in each of the rows
// Index[Start[j]:Start[j+1]], which ascend strictly.
type Pattern struct {
	Rows, Columns int
	Start         []int32
	Index         []int32
}

// Matrix is a [Pattern] with a value for each of its entries.
type Matrix[T any] struct {
	Pattern
	Value []T
}
