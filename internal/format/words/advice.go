package words

import (
	"fmt"

	"github.com/xprec/xprec/lp"
)

// Settings holds what one kind of caller calls the settings that advice names.
type Settings struct {
	MaxIterations, TimeLimit, Digits string
	// Uncapped says how to lift the cap on the precision.
	Uncapped                           string
	PresolveOn, PresolveOff, Augmented string
}

// Attempt is what advice must know of a solve. Bits is its cap, or 0.
type Attempt struct {
	Bits, Digits           int
	NoPresolve, Decomposed bool
}

// Advice says what to try after a solve that ended so. It is empty for a verdict.
func (s Settings) Advice(status lp.Status, a Attempt) string {
	switch {
	case status == lp.IterationLimit:
		return "raise " + s.MaxIterations
	case status == lp.TimeLimit:
		return fmt.Sprintf("raise %s, or ask for fewer %s", s.TimeLimit, s.Digits)
	case status == lp.Interrupted:
		return "solve again, and let it finish"
	case status != lp.Stalled:
		return ""
	case a.Bits != 0:
		return fmt.Sprintf("%d bits do not settle this model; try %s=%d %s, which climbs as far as it takes", a.Bits, s.Digits, a.Digits, s.Uncapped)
	case a.Decomposed:
		return "solve the model without decomposing it"
	case a.NoPresolve:
		return fmt.Sprintf("try %s, or %s", s.PresolveOn, s.Augmented)
	}
	return fmt.Sprintf("try %s, or %s", s.PresolveOff, s.Augmented)
}
