package lu

import (
	"slices"

	"github.com/xprec/xprec/internal/sys/work"
)

// dense is the end of an elimination, once the nucleus has filled in. Its
// columns are brought up to date only when their turn comes, a few at a time, so
// that spare columns cost nothing and the finished ones are read from cache.
type dense[T any] struct {
	*active[T]
	// rows names the row at each place. The first len(pivots) places have their pivot.
	rows    []int32
	storage []T // of all columns
	waiting []*denseColumn[T]
	pivots  []*denseColumn[T]
}

type denseColumn[T any] struct {
	column int32
	values []T
	// applied counts the pivots that values reflects; it is negative once the column has its own.
	applied int
	inverse T
}

const (
	// A dense multiply-add is several times cheaper than a sparse one with its
	// bookkeeping, so switching pays from about one entry in four.
	denseShare = 4
	// fewestDense is the size below which the switch saves nothing.
	fewestDense = 16
	// panelColumns share each pass over the finished columns.
	panelColumns = 16
)

// hasFilledIn reports whether the rest of the nucleus is better held dense.
func (s *active[T]) hasFilledIn() bool {
	rows, entries := 0, 0
	for i, count := range s.rowCount {
		if s.rowIsOpen(int32(i)) && count > 0 {
			rows, entries = rows+1, entries+int(count)
		}
	}
	return min(rows, s.open) >= fewestDense && denseShare*entries >= rows*s.open
}

// eliminateDense finishes with partial pivoting. A column whose largest entry
// has become small waits for a later round, which reveals the rank.
func (s *active[T]) eliminateDense(meter work.Meter) error {
	const roundBits = 6
	d := s.newDense()
	for least := int32(-roundBits); len(d.waiting) > 0 && len(d.pivots) < len(d.rows); least *= 2 {
		if err := d.round(meter, max(least, s.Dependent)); err != nil {
			return err
		}
		if least <= s.Dependent {
			break
		}
	}
	d.store()
	return nil
}

func (s *active[T]) newDense() *dense[T] {
	d := &dense[T]{active: s}
	for i, count := range s.rowCount {
		if s.rowIsOpen(int32(i)) && count > 0 {
			s.place[i], d.rows = int32(len(d.rows)), append(d.rows, int32(i))
		}
	}
	d.storage = make([]T, s.open*len(d.rows))
	storage, columns := d.storage, make([]denseColumn[T], s.open)
	for c := range int32(len(s.columns)) {
		if !s.columnIsOpen(c) {
			continue
		}
		column := &columns[len(d.waiting)]
		column.column, column.values, storage = c, storage[:len(d.rows)], storage[len(d.rows):]
		for p, i := range s.columns[c].Index {
			column.values[s.place[i]] = s.columns[c].Value[p]
		}
		d.waiting = append(d.waiting, column)
	}
	// Short columns first keep the factors sparse for longest.
	slices.SortStableFunc(d.waiting, func(a, b *denseColumn[T]) int { return len(s.columns[a.column].Index) - len(s.columns[b.column].Index) })
	return d
}

// round pivots in each waiting column that has an entry of at least the given exponent.
func (d *dense[T]) round(meter work.Meter, least int32) error {
	for panel := range slices.Chunk(d.waiting, panelColumns) {
		if len(d.pivots) == len(d.rows) {
			break
		}
		operations := 0
		for k := range d.pivots {
			for _, c := range panel {
				operations += d.apply(c, k)
			}
		}
		for _, c := range panel {
			for k := c.applied; k < len(d.pivots); k++ {
				operations += d.apply(c, k)
			}
			d.tryPivot(c, least)
		}
		operations /= d.field.Lanes()
		d.operations += operations / 3
		if err := meter.Spend(operations); err != nil {
			return err
		}
	}
	d.waiting = slices.DeleteFunc(d.waiting, func(c *denseColumn[T]) bool { return c.applied < 0 })
	return nil
}

// apply brings the k-th pivot into a column, unless it has it. It returns the multiply-adds taken.
func (d *dense[T]) apply(c *denseColumn[T], k int) int {
	if c.applied != k {
		return 0
	}
	if c.applied++; d.field.Exponent(c.values[k]) < d.Negligible {
		return 0
	}
	d.field.SubtractDense(c.values[k+1:], c.values[k], d.pivots[k].values[k+1:])
	return len(d.rows) - k
}

func (d *dense[T]) tryPivot(c *denseColumn[T], least int32) {
	k := len(d.pivots)
	best, largest := k, int32(ZeroExponent)
	for i := k; i < len(d.rows); i++ {
		if exponent := d.field.Exponent(c.values[i]); exponent > largest {
			best, largest = i, exponent
		}
	}
	if largest < least {
		return
	}
	d.rows[k], d.rows[best] = d.rows[best], d.rows[k]
	for from := 0; from < len(d.storage) && best != k; from += len(d.rows) {
		d.storage[from+k], d.storage[from+best] = d.storage[from+best], d.storage[from+k]
	}
	c.inverse, c.applied = d.field.Invert(c.values[k]), -1
	d.field.Scale(c.values[k+1:], c.inverse)
	d.pivots = append(d.pivots, c)
}

// store appends the pivots to the sparse factors.
func (d *dense[T]) store() {
	for k, c := range d.pivots {
		for i := k + 1; i < len(d.rows); i++ {
			if d.field.Exponent(c.values[i]) >= d.Negligible {
				d.lower.columns.Append(d.rows[i], c.values[i])
			}
		}
		for _, later := range d.pivots[k+1:] {
			if d.field.Exponent(later.values[k]) >= d.Negligible {
				d.upper.rows.Append(later.column, later.values[k])
			}
		}
		d.pivot(d.rows[k], c.column, c.inverse)
	}
}
