package solve

import (
	"math"

	"github.com/xprec/xprec/internal/model/problem"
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
func (e Effort) Budget(p *problem.Problem, spent float64, suspect bool) float64 {
	return e.BudgetOfSize(len(p.Index)+p.Rows+p.Columns, spent, suspect)
}

// BudgetOfSize is [Effort.Budget] for a problem of so many rows, columns and entries together.
func (e Effort) BudgetOfSize(size int, spent float64, suspect bool) float64 {
	const (
		// Up to this size, even fractions thousands of digits long take a moment.
		smallEntries = 5000
		// least is a second or two, which nobody would trade for a proof.
		least                 = 1e9
		solves, suspectSolves = 2, 50
	)
	switch {
	case e == Unlimited || size <= smallEntries:
		return math.Inf(1)
	case suspect:
		return suspectSolves * max(least, spent)
	}
	return max(least, solves*spent)
}
