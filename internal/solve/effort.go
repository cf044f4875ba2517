package solve

import (
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/work"
)

// EffortOf returns the effort that a value of --prove stands for, which may be empty.
func EffortOf(choice string, pure bool) Effort {
	switch {
	case choice == "on":
		return Unlimited
	case choice == "off", choice == "" && pure:
		return NoProof
	}
	return WithinBudget
}

// BudgetOfSize is [Effort.Budget] for a problem that is not written out yet, and
// has so many rows, columns and entries together.
func (e Effort) BudgetOfSize(size int, spent float64, suspect bool) *work.Budget {
	var outline problem.Problem
	outline.Rows = size
	return e.Budget(&outline, spent, suspect)
}
