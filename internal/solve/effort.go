package solve

import (
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/work"
)

// Effort is how hard a solve tries for a proof.
type Effort uint8

const (
	// WithinBudget is the effort that [Effort.Budget] describes.
	WithinBudget Effort = iota
	Unlimited
	NoProof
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

// Budget returns the operations that a proof may take, after a search that took
// so many. A suspect answer is one of a kind that is often false.
func (e Effort) Budget(p *problem.Problem, spent float64, suspect bool) *work.Budget {
	return e.BudgetOfSize(len(p.Index)+p.Rows+p.Columns, spent, suspect)
}

// BudgetOfSize is [Effort.Budget] for a problem of so many rows, columns and entries together.
func (e Effort) BudgetOfSize(size int, spent float64, suspect bool) *work.Budget {
	const (
		// Up to this size, even fractions thousands of digits long take a moment.
		smallEntries = 5000
		// least is a second or two, which nobody would trade for a proof.
		least                 = 1e9
		solves, suspectSolves = 2, 50
	)
	switch {
	case e == Unlimited || size <= smallEntries:
		return work.Unlimited()
	case suspect:
		return &work.Budget{Left: suspectSolves * max(least, spent)}
	}
	return &work.Budget{Left: max(least, solves*spent)}
}
