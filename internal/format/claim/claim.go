// Package claim reads what a solution file says about a model, whichever solver
// wrote it, and measures that in exact arithmetic.
package claim

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// Claim is a solution that nobody has checked yet. What it lacks is nil or empty.
type Claim struct {
	// Solver is the program whose format the file has.
	Solver string
	// Status is a verdict, or the solver's own words for anything else.
	Status    lp.Status
	Objective *rational.Fraction
	Tolerance *num.Number

	Primal, PrimalRay *rational.Vector // by column
	Dual, DualRay     *rational.Vector // by row
	// CrossedBounds names a column or a row whose interval is empty.
	CrossedBounds string

	Statements

	// Absent counts the entries of those vectors that the file left out, and
	// that are therefore 0.
	Absent int
	// Digits is the most significant digits in a value, or 0 if there are fractions.
	Digits int
}

// Xprec is the Solver of xprec's own files.
const Xprec = "xprec"

// Of returns what a solution claims. It leaves out a vector that is not finite.
func Of[T arith.Field[T]](s *lp.Solution[T]) *Claim {
	exact := func(x []T) *rational.Vector {
		if v, finite := rational.FromField(x); finite && x != nil {
			return &v
		}
		return nil
	}
	c := &Claim{
		Solver: Xprec, Status: s.Status, CrossedBounds: s.CrossedBounds,
		Primal: exact(s.Primal), PrimalRay: exact(s.PrimalRay), Dual: exact(s.Dual), DualRay: exact(s.DualRay),
	}
	if r := s.Objective.Rat(); r != nil && c.Primal != nil {
		c.Objective = new(rational.FromRat(r))
	}
	return c
}
