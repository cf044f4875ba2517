package problem

import "github.com/xprec/xprec/internal/model/num"

// Shared reports whether two vectors are one in memory. A problem is read-only, so
// an edited one shares with the original each vector that the edit left alone.
func Shared[E any](a, b []E) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// SharesMatrix reports whether p has the very matrix of q.
func (p *Problem) SharesMatrix(q *Problem) bool {
	return p.Rows == q.Rows && Shared(p.Start, q.Start) && Shared(p.Index, q.Index) && Shared(p.Value, q.Value)
}

// Size counts the rows, the columns and the entries.
func (p *Problem) Size() int { return p.Rows + p.Columns + len(p.Index) }

// Changed lists the columns, and the rows counted on from them, whose cost as
// minimized or whose bounds are not those in old, which has p's shape. It may list one twice.
func (p *Problem) Changed(old *Problem) (lines []int) {
	compare := func(first int, a, b []num.Number) {
		for k := 0; k < len(a) && !Shared(a, b); k++ {
			if !a[k].Equal(b[k]) {
				lines = append(lines, first+k)
			}
		}
	}
	if compare(0, p.Cost, old.Cost); p.Maximize != old.Maximize {
		compare(0, p.Cost, make([]num.Number, p.Columns))
	}
	compare(0, p.Lower, old.Lower)
	compare(0, p.Upper, old.Upper)
	compare(p.Columns, p.RowLower, old.RowLower)
	compare(p.Columns, p.RowUpper, old.RowUpper)
	return lines
}

// Origin returns the place that each of p's columns and rows has in old, of which p is an
// edit, or -1 for a new one. It is nil if they share their matrix.
func (p *Named) Origin(old *Named) (origin []int32) {
	if p.SharesMatrix(&old.Problem) {
		return nil
	}
	// Lines keep their order, and new ones come last.
	match := func(names, oldNames []string, first int) {
		next := 0
		for _, name := range names {
			for next < len(oldNames) && oldNames[next] != name {
				next++
			}
			if origin = append(origin, -1); next < len(oldNames) {
				origin[len(origin)-1], next = int32(first+next), next+1
			}
		}
	}
	origin = make([]int32, 0, p.Columns+p.Rows)
	match(p.ColumnNames, old.ColumnNames, 0)
	match(p.RowNames, old.RowNames, old.Columns)
	return origin
}

// Unshared returns just those of p's vectors that old does not share. The result serves only [Problem.Within].
func (p *Problem) Unshared(old *Problem) *Problem {
	own := func(x, before []num.Number) []num.Number {
		if Shared(x, before) {
			return nil
		}
		return x
	}
	q := &Problem{
		Offset: p.Offset, Cost: own(p.Cost, old.Cost), Lower: own(p.Lower, old.Lower), Upper: own(p.Upper, old.Upper),
		RowLower: own(p.RowLower, old.RowLower), RowUpper: own(p.RowUpper, old.RowUpper),
	}
	q.Value = own(p.Value, old.Value)
	return q
}
