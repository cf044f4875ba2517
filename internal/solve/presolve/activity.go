package presolve

import (
	"math"

	"github.com/xprec/xprec/internal/model/num"
)

// activity is the range of a row's value over its columns' bounds. It may lag
// behind a tightened bound, which only makes the range wider than it need be.
type activity struct {
	extremes [2]extreme
	largest  float32 // coefficient, in magnitude
	current  bool
}

// extreme is the least or the greatest value of a sum.
type extreme struct {
	sum, size float64 // of the finite terms, and of their magnitudes
	infinite  int32   // terms
}

func (x *extreme) add(term float64) {
	if size := math.Abs(term); size > math.MaxFloat64 {
		x.infinite++
	} else {
		x.sum += term
		x.size += size
	}
}

// measure brings row i's activity up to date.
func (s *state) measure(i int32) {
	low, high := s.columns.bounds[lower].approx, s.columns.bounds[upper].approx
	var least, greatest extreme
	var largest float64
	for _, e := range s.row(i) {
		x := &s.entries[e]
		from, to := x.approx*low[x.column], x.approx*high[x.column]
		if x.approx < 0 {
			from, to = to, from
		}
		least.add(from)
		greatest.add(to)
		if size := math.Abs(x.approx); size > largest {
			largest = size
		}
	}
	s.activities[i] = activity{[2]extreme{least, greatest}, float32(largest), true}
}

// measured reports whether row i's activity is current, and makes it so if
// that is cheap.
func (s *state) measured(i int32) bool {
	if !s.activities[i].current && s.rows.lines[i].count <= longLine {
		s.measure(i)
	}
	return s.activities[i].current
}

// overshoot compares how far the measured row i can go in a direction with its
// side level: +1 if it can pass the level, 0 if it just reaches it, and -1 if it
// falls short. The column of the entry held, if any, stays at the bound that
// helps least. That bound and the level are finite.
func (s *state) overshoot(i int32, toward, level side, held int32) int {
	x := s.activities[i].extremes[toward]
	if held != none {
		a, j := s.entries[held].approx, s.entries[held].column
		own := &s.columns.bounds[toward.times(a)]
		if own.isInf(j) {
			x.infinite--
		} else {
			x.add(-a * own.approx[j])
		}
		x.add(a * s.columns.bounds[toward.opposite().times(a)].approx[j])
	}
	if x.infinite > 0 {
		return 1
	}
	x.add(-s.rows.bounds[level].approx[i])
	sign, certain := clearSign(x.sum, x.size, s.rows.lines[i].count)
	if !certain {
		sign = s.exactExtreme(i, toward, held).Cmp(s.rows.bounds[level].exact(i))
	}
	return sign * toward.sign()
}

func (s *state) exactExtreme(i int32, toward side, held int32) num.Number {
	var sum num.Number
	for _, e := range s.row(i) {
		d := toward.times(s.entries[e].approx)
		if e == held {
			d = d.opposite()
		}
		if j := s.entries[e].column; s.columns.bounds[d].approx[j] != 0 {
			sum = sum.Add(s.value(e).Mul(s.columns.bounds[d].exact(j)))
			s.spend(sum.Bits() / 8)
		}
	}
	return sum
}
