package prove

import (
	"math"

	"github.com/xprec/xprec/internal/verdict"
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

// Budget holds all the terms on which a proof may spend operations, as package work counts them.
type Budget struct {
	Operations float64
	// AfterHeadway are granted too, once the simplex method shows that it suits the problem.
	AfterHeadway float64
	// Last says that no search follows. The limit is then lifted if the simplex
	// method contradicts the candidate, which is no answer to give.
	Last bool
}

// BoundOperations is what the bounds from a stopped search may take: little, as a limit may have passed already.
const BoundOperations = 1e8

// Budget returns that of the last proof of a problem of so many rows, columns and
// entries together, after a search that spent so many operations.
func (e Effort) Budget(size int, spent float64, suspect bool) Budget {
	const (
		// Up to this size, even fractions thousands of digits long take a moment.
		small = 5000
		// least is a second or two, which nobody would trade for a proof.
		least                 = 1e9
		solves, suspectSolves = 2, 50
	)
	b := Budget{Operations: max(least, solves*spent), Last: true}
	switch {
	case e == Unlimited || size <= small:
		b.Operations = math.Inf(1)
	case suspect:
		b.Operations = suspectSolves * max(least, spent)
	}
	return b
}

// IsSuspect reports an answer of a kind that tolerances get wrong: one that does not pass, a ray, an
// optimum that looks like 0, or one that strained its search by dwarfing the data or by stalling float64.
func IsSuspect(v *verdict.Verdict, strained bool) bool {
	return strained || !v.Passes() || v.Claim != verdict.Optimum || v.Objective.Sign() == 0
}
