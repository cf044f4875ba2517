package presolve

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// removeDependentRows removes the equations that are combinations of others. There is
// nothing to undo: their multipliers stay 0. If the sides disagree, the combination is a
// Farkas ray. Combinations are sought modulo a prime, and count only once they are
// confirmed in exact arithmetic.
func (s *state) removeDependentRows() {
	const (
		// The hardest case met, the relaxations of quadratic assignment, takes 140
		// operations an entry, and a network up to 30.
		workPerEntry, alwaysPerEntry, extraWork = 250, 40, 1 << 26
		// Equations that are longer than this on average, or more than half full, have a
		// factor that costs less than the search.
		widest, trifling = 24, 64
	)
	if s.stopped() {
		return
	}
	rows, entries := s.entangledEquations()
	if len(rows) == 0 || entries > max(min(widest, s.columns.remaining/2)*len(rows), trifling) {
		return
	}
	budget := min(workPerEntry*float64(entries), alwaysPerEntry*float64(entries)+extraWork)
	combinations := nullSpace(work.Limited(s.ctx, budget), s.loadResidues(rows, entries))
	if len(combinations) == 0 {
		return
	}
	sums := make([]num.Number, len(s.columns.lines))
	for _, combination := range combinations {
		if !s.stopped() {
			s.removeIfDependent(rows, combination, sums)
		}
	}
	s.settle()
}

// entangledEquations returns the equations that may be in a vanishing combination, and the
// number of their entries. One that has a column to itself among them cannot be.
func (s *state) entangledEquations() (rows []int32, entries int) {
	// Where a column has one such row, the sum of their indices is that row.
	type tally struct{ count, sum int32 }
	tallies, entangled := make([]tally, len(s.columns.lines)), make([]bool, len(s.rows.lines))
	for i := range int32(len(entangled)) {
		if l := &s.rows.lines[i]; l.point && l.count > 0 {
			entangled[i] = true
			for _, e := range s.row(i) {
				t := &tallies[s.entries[e].column]
				t.count, t.sum = t.count+1, t.sum+i
			}
		}
	}
	var alone []int32
	for _, t := range tallies {
		if t.count == 1 && entangled[t.sum] {
			alone, entangled[t.sum] = append(alone, t.sum), false
		}
	}
	for k := 0; k < len(alone); k++ {
		for _, e := range s.row(alone[k]) {
			t := &tallies[s.entries[e].column]
			t.count, t.sum = t.count-1, t.sum-alone[k]
			if t.count == 1 && entangled[t.sum] {
				alone, entangled[t.sum] = append(alone, t.sum), false
			}
		}
	}
	for i, is := range entangled {
		if is {
			rows, entries = append(rows, int32(i)), entries+int(s.rows.lines[i].count)
		}
	}
	return rows, entries
}

// loadResidues copies the given rows, numbered as listed, with the columns that they touch.
func (s *state) loadResidues(rows []int32, entries int) *sparse.Matrix[residue] {
	position := make([]int32, len(s.rows.lines)) // from 1
	for k, i := range rows {
		position[i] = int32(k + 1)
	}
	a := &sparse.Matrix[residue]{Pattern: sparse.Pattern{Rows: len(rows), Start: []int32{0}, Index: make([]int32, 0, entries)}, Value: make([]residue, 0, entries)}
	var last num.Number // models repeat their magnitudes in runs
	var lastResidue residue
	for j := range int32(len(s.columns.lines)) {
		for _, e := range s.column(j) {
			k := position[s.entries[e].row] - 1
			if k < 0 {
				continue
			}
			if size := s.value(e).Abs(); size != last {
				last, lastResidue = size, residueOf(size)
			}
			value := lastResidue
			if s.entries[e].approx < 0 {
				value = value.neg()
			}
			a.Index, a.Value = append(a.Index, k), append(a.Value, value)
		}
		if end := int32(len(a.Index)); end > a.Start[a.Columns] {
			a.Start, a.Columns = append(a.Start, end), a.Columns+1
		}
	}
	return a
}

// removeIfDependent removes the first row of a combination of the given equations, if
// that vanishes in exact arithmetic too. The scratch space sums is all zeros between calls.
func (s *state) removeIfDependent(rows []int32, combination []weight, sums []num.Number) {
	multipliers := make([]num.Number, len(combination))
	for k, w := range combination {
		var ok bool
		if multipliers[k], ok = w.value.fraction(); !ok {
			return
		}
	}
	var side num.Number
	for k, w := range combination {
		i := rows[w.index]
		side = side.Add(multipliers[k].Mul(s.rows.bounds[lower].exact(i)))
		s.spend(side.Bits() / 8)
		for _, e := range s.row(i) {
			sum := &sums[s.entries[e].column]
			*sum = sum.Add(multipliers[k].Mul(s.value(e)))
		}
	}
	vanishes := true
	for _, w := range combination {
		for _, e := range s.row(rows[w.index]) {
			sum := &sums[s.entries[e].column]
			vanishes, *sum = vanishes && sum.IsZero(), num.Number{}
		}
	}
	switch {
	case vanishes && side.IsZero():
		s.degenerate = true
		s.remove(&s.rows, rows[combination[0].index])
	case vanishes:
		ray := make(map[int32]num.Number, len(combination))
		for k, w := range combination {
			ray[rows[w.index]] = multipliers[k].Mul(num.Int(int64(side.Sign())))
		}
		s.proveInfeasible(ray)
	}
}
