package kkttest

import (
	"github.com/xprec/xprec/sparse"
)

// shape describes a test matrix. Its rows and columns get shuffled and scaled.
type shape struct {
	name          string
	rows, columns int
	// entry gives an entry from two numbers in [0, 1): one drawn for it, and one for its column.
	entry func(i, j int, own, column float64) float64
}

func shapes() []shape {
	sparseEntry := func(i, j int, own, _ float64) float64 { return when(own < 0.15 || i == j, 1+3*own) }
	return []shape{
		{"sparse", 14, 30, sparseEntry},
		{"full", 9, 14, func(_, _ int, own, _ float64) float64 { return 2*own - 1 }},
		{"tall", 12, 5, sparseEntry},
		{"tall-with-slacks", 15, 19, func(i, j int, own, _ float64) float64 { return when(j == i || j >= 15, 2*own-1) }},
		{"single-entry", 1, 1, sparseEntry},
		{"rowless", 0, 3, sparseEntry},
		{"columnless", 3, 0, sparseEntry},
		{"empty-row-and-column", 6, 9, func(i, j int, own, _ float64) float64 { return when(i > 0 && j > 0, 1+own) }},
		{"dense-column", 45, 47, func(i, j int, own, _ float64) float64 { return when(j == i || j >= 45, 0.5+own) }},
		{"dependent-row", 8, 16, func(i, j int, own, column float64) float64 {
			if i < 2 {
				return column
			}
			return sparseEntry(i, j, own, column)
		}},
		{"block-angular", blocks + 4, blocks*blockWidth + 7, blockAngular},
	}
}

const blocks, blockWidth = 10, 3

// blockAngular has convexity rows, then linking rows of which the first is their
// sum. After the blocks come full linking columns, and slacks for both kinds of row.
func blockAngular(i, j int, own, _ float64) float64 {
	switch extra := j - blocks*blockWidth; {
	case extra < 0 && i <= blocks:
		return when(i == j/blockWidth || i == blocks, 1)
	case extra < 2:
		return when(i > blocks, 0.1+own)
	case extra < 4:
		return when(i == blocks+extra, -1)
	default:
		return when(i == extra || i == blocks, 1)
	}
}

func when(present bool, value float64) float64 {
	if present {
		return value
	}
	return 0
}

func (c *checker[T]) matrix(s shape) (*sparse.Matrix[T], error) {
	rowAt, columnAt := c.random.Perm(s.rows), c.random.Perm(s.columns)
	var entries []sparse.Triplet[T]
	for j := range s.columns {
		column := 0.1 + 0.9*c.random.Float64()
		for i := range s.rows {
			if value := s.entry(i, j, c.random.Float64(), column); value != 0 {
				scaled := c.ops.Ldexp(c.ops.FromFloat64(value), rowAt[i]%3+columnAt[j]%3-2)
				entries = append(entries, sparse.Triplet[T]{Row: rowAt[i], Column: columnAt[j], Value: scaled})
			}
		}
	}
	return sparse.Assemble(s.rows, s.columns, entries)
}

// vector returns numbers in (−1, 1) that use all of T's digits.
func (c *checker[T]) vector(n int) []T {
	x, three := make([]T, n), c.ops.FromFloat64(3)
	for i := range x {
		x[i] = c.ops.FromFloat64(6*c.random.Float64() - 3).Quo(three)
	}
	return x
}

// spread gives the range of the diagonals, 2^−below to 2^above.
type spread struct {
	below, above int
	solvable     bool
}

// diagonals returns d and r as an iteration near an optimum would: about as many
// of d as there are rows are small, like r, and the rest are large.
func (c *checker[T]) diagonals(s spread) (d, r []T) {
	near := func(exp int) T { return c.ops.Ldexp(c.ops.FromFloat64(1+c.random.Float64()), exp) }
	for range c.a.Columns {
		if c.random.IntN(c.a.Columns) < c.a.Rows {
			d = append(d, near(-s.below))
		} else {
			d = append(d, near(s.above))
		}
	}
	for range c.a.Rows {
		r = append(r, near(-s.below))
	}
	return d, r
}
