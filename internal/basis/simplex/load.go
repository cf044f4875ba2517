package simplex

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Load rounds the cost and the bounds of variable j again from p, as [FromProblem] does.
func (s *Solver[T]) Load(p *problem.Problem, j int) {
	lower, upper := p.BoundsAt(j)
	if s.SetBounds(j, IntervalOf(s.ops, lower, upper)); j >= p.Columns {
		return
	}
	cost := p.Cost[j]
	if p.Maximize {
		cost = cost.Neg()
	}
	s.SetCost(j, num.To(s.ops, cost))
}
