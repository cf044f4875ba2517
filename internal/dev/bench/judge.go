package main

import (
	"math"
	"time"
)

// rightDigits is how many digits of the objective make an answer right.
const rightDigits = 6

// outcome is the judgement on a run.
type outcome string

const (
	right   outcome = "right"
	wrong   outcome = "wrong"   // a false claim, or none
	late    outcome = "late"    // stopped at the time limit
	misread outcome = "misread" // not right, on a model that the solver could not take as written
)

// result is one solver's run on one problem. Its objective is in the copy's terms.
type result struct {
	answer
	outcome outcome
	time    time.Duration
	peak    int64 // bytes; 0 if unknown
}

// judge compares a run with what is known, whose objective is in the same terms.
func judge(r result, s *solver, known reference, limit time.Duration) outcome {
	switch {
	case r.time < limit && known.admits(r.answer, s.rounding):
		return right
	case r.misread:
		return misread
	case r.time >= limit:
		return late
	default:
		return wrong
	}
}

// admits reports whether a claims something, and nothing against what is known.
// The error is relative, or absolute if the optimum is 0.
func (known reference) admits(a answer, rounding float64) bool {
	switch {
	case a.status == "" || a.status == optimal && a.objective == nil:
		return false
	case a.status == noOptimum:
		return known.status != optimal
	case known.status != "" && a.status != known.status:
		return false
	case a.status != optimal || known.digits == 0:
		return true
	}
	miss := a.objective.Sub(known.objective)
	if !known.objective.IsZero() {
		miss = miss.Quo(known.objective)
	}
	return math.Abs(miss.Float64()) <= math.Pow10(-min(known.digits, rightDigits))+rounding
}

// complete reports whether every false answer can be told from the true one.
func (known reference) complete() bool {
	return known.status != "" && (known.status != optimal || known.digits > 0)
}
