package simplex

import (
	"github.com/xprec/xprec/internal/model/problem"
)

// Follow changes to p, an edit of the solver's problem whose matrix differs. Variable
// k of p was variable origin[k], or is new if that is -1. All data is rounded again
// as by [FromProblem]. What remains keeps its scaling, its status and its weight. New
// rows are basic and new columns nonbasic. Each deleted row that was nonbasic, and
// each deleted column that was basic, costs one exchange.
func (s *Solver[T]) Follow(p *problem.Problem, origin []int32) {
	s.release(origin)
	status, weight := make([]Status, len(origin)), make([]float64, len(origin))
	for k, j := range origin {
		switch weight[k] = 1; {
		case j >= 0:
			status[k], weight[k] = s.status[j], s.rowWeight[j]
		case k >= p.Columns:
			status[k] = Basic
		}
	}
	if s.MaxSteps == usualMaxSteps(len(s.status)) {
		s.MaxSteps = usualMaxSteps(len(origin))
	}
	s.adopt(s.matrix.edited(rounded(s.ops, p), origin))
	s.status, s.rowWeight, s.magnified = status, weight, false
	s.loadAll(p)
}

// release pivots until the basis would be a basis without the variables that origin
// lacks. It stops when the factors are stale, and the next factorization mends the rest.
func (s *Solver[T]) release(origin []int32) {
	if !s.factored {
		return
	}
	kept := make([]bool, len(s.status))
	for _, j := range origin {
		if j >= 0 {
			kept[j] = true
		}
	}
	var deleted []int32
	for j := range int32(len(kept)) {
		if !kept[j] {
			deleted = append(deleted, j)
			s.neutralize(j)
		}
	}
	for _, j := range deleted {
		switch isRow := int(j) >= s.matrix.structuralCount; {
		case s.factor.Stale(0):
			return
		case isRow && s.status[j] != Basic:
			s.pushPrimal(j)
		case !isRow && s.status[j] == Basic:
			s.expel(j)
		}
	}
}

// neutralize gives j the bounds with which it is as good as deleted: none for a row,
// and 0 for a column.
func (s *Solver[T]) neutralize(j int32) {
	isColumn := int(j) < s.matrix.structuralCount
	s.useBounds(j, Interval[T]{HasLower: isColumn, HasUpper: isColumn})
	s.setStatus(j, s.status[j])
}

// expel takes the basic j out of the basis, towards 0 if it can, and keeps the basis dual feasible.
func (s *Solver[T]) expel(j int32) {
	way := fall
	if s.ops.Sign(s.value[j]) < 0 {
		way = rise
	}
	s.computeRow(j)
	for _, way := range [...]direction{way, way.opposite()} {
		if blockers := s.dualBlockers(way, 0); len(blockers) > 0 {
			harris(blockers, s.limits.dual)
			s.enterForDual(j, blockers[0])
			return
		}
	}
}
