// Package sparse provides matrices in compressed columns, over any number type.
//
// Build a matrix with [Assemble], or fill in its fields and call [Matrix.Validate].
// No function changes a matrix, so one may be read from several goroutines.
package sparse

import (
	"errors"
	"fmt"
	"math"
)

// ErrInvalid is wrapped by every error of this package.
var ErrInvalid = errors.New("sparse: invalid input")

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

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

// Validate reports the first way in which p is not a pattern.
func (p *Pattern) Validate() error {
	if err := validateShape(p.Rows, p.Columns); err != nil {
		return err
	}
	if len(p.Start) != p.Columns+1 {
		return invalid("Start has length %d for %d columns", len(p.Start), p.Columns)
	}
	if first, last := p.Start[0], p.Start[p.Columns]; first != 0 || int(last) != len(p.Index) {
		return invalid("Start runs from %d to %d for %d entries", first, last, len(p.Index))
	}
	for j := range p.Columns {
		if p.Start[j] > p.Start[j+1] || int(p.Start[j+1]) > len(p.Index) {
			return invalid("Start does not ascend at column %d", j)
		}
		previous := int32(-1)
		for _, i := range p.Index[p.Start[j]:p.Start[j+1]] {
			if i < 0 || int(i) >= p.Rows {
				return invalid("column %d has an entry in row %d of %d", j, i, p.Rows)
			}
			if i <= previous {
				return invalid("column %d has row %d after row %d", j, i, previous)
			}
			previous = i
		}
	}
	return nil
}

func validateShape(rows, columns int) error {
	if min(rows, columns) < 0 || max(rows, columns) >= math.MaxInt32 {
		return invalid("a matrix cannot have %d rows and %d columns", rows, columns)
	}
	return nil
}

// Validate reports the first way in which m is not a matrix.
func (m *Matrix[T]) Validate() error {
	if len(m.Value) != len(m.Index) {
		return invalid("%d values for %d entries", len(m.Value), len(m.Index))
	}
	return m.Pattern.Validate()
}

// Column returns the rows and values of column j's entries. They share m's storage.
func (m *Matrix[T]) Column(j int) (rows []int32, values []T) {
	from, to := m.Start[j], m.Start[j+1]
	return m.Index[from:to:to], m.Value[from:to:to]
}
