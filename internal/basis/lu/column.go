package lu

import (
	"math"
	"slices"

	"github.com/xprec/xprec/internal/number/vec"
)

// column is one of the nucleus, with its entries in any order.
type column[T any] struct {
	Packed[T]
	// places gives each row's place in a long column, and is nil in others. A pivot
	// that meets a long column then costs no pass over it.
	places map[int32]int32
	// largest is the greatest exponent, or unknown. In a long column it may be too high.
	largest int32
	// grazes counts the latest pivots, in a row, that changed little of it.
	grazes int32
}

const (
	// A pivot grazes a column of at least so many entries if it changes less than
	// such a share of them. A look-up in a map then beats a pass.
	leastLong, grazeShare = 128, 16
	// A column is long after so many grazes, which have cost as much as its map will.
	leastGrazes = 16
	// unknown marks a column's largest exponent as out of date.
	unknown = math.MaxInt32
)

// adapt makes c long or short, before a pivot that changes so many entries.
func (c *column[T]) adapt(changes int) {
	if len(c.Index) < leastLong || grazeShare*changes > len(c.Index) {
		c.places, c.grazes = nil, 0
	} else if c.grazes++; c.grazes == leastGrazes {
		c.places = make(map[int32]int32, len(c.Index))
		for p, i := range c.Index {
			c.places[i] = int32(p)
		}
	}
}

// find returns the place of the entry in row i, which c has.
func (c *column[T]) find(i int32) int {
	if c.places != nil {
		return int(c.places[i])
	}
	return slices.Index(c.Index, i)
}

// take removes the entry in row i, and returns it.
func (c *column[T]) take(i int32) T {
	k, last := c.find(i), len(c.Index)-1
	value := c.Value[k]
	if c.places != nil {
		c.places[c.Index[last]] = int32(k)
	} else {
		c.largest = unknown
	}
	c.Index[k], c.Value[k] = c.Index[last], c.Value[last]
	c.Index, c.Value = c.Index[:last], c.Value[:last]
	return value
}

// subtract takes a times the multipliers from column c, filling in as needed.
func (s *active[T]) subtract(c int32, a T, multipliers Packed[T]) {
	if len(multipliers.Index) == 0 {
		return
	}
	column := &s.columns[c]
	s.targets = vec.Resized(s.targets, len(multipliers.Index))
	if column.places == nil {
		s.locate(c, multipliers.Index)
	} else {
		s.lookUp(c, multipliers.Index)
	}
	s.field.Subtract(column.Value, a, s.targets, multipliers.Value)
	if column.largest != unknown {
		for _, p := range s.targets {
			column.largest = max(column.largest, s.field.Exponent(column.Value[p]))
		}
	}
}

// locate sets s.targets to the places of some rows in column c, which gets those that it lacks.
func (s *active[T]) locate(c int32, rows []int32) {
	index, place, targets := s.columns[c].Index, s.place, s.targets
	for p, i := range index {
		place[i] = int32(p)
	}
	for k, i := range rows {
		p := place[i]
		if int(p) >= len(index) || index[p] != i {
			p = s.fill(i, c)
		}
		targets[k] = p
	}
	s.operations += len(index) + len(rows)
}

// lookUp is locate for a long column.
func (s *active[T]) lookUp(c int32, rows []int32) {
	const price = 8 // of a look-up, in multiply-adds
	places := s.columns[c].places
	for k, i := range rows {
		p, found := places[i]
		if !found {
			p = s.fill(i, c)
			places[i] = p
		}
		s.targets[k] = p
	}
	s.operations += price * len(rows)
}

// fill adds a zero in row i to column c, and returns its place there.
func (s *active[T]) fill(i, c int32) int32 {
	column := &s.columns[c]
	n := len(column.Index)
	if n == cap(column.Index) {
		column.Index, column.Value = s.indices.grow(column.Index, n+1), s.values.grow(column.Value, n+1)
	}
	if row := s.rows[i]; len(row) == cap(row) {
		s.rows[i] = s.indices.grow(s.tidyRow(i), int(s.rowCount[i])+1)
	}
	var zero T
	column.Append(i, zero)
	s.rows[i] = append(s.rows[i], c)
	s.rowCount[i]++
	return int32(n)
}
