package path

import (
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/lp"
)

// Finding is a candidate of the reduced problem, with its verdict on the original.
type Finding struct {
	*verdict.Verdict
	Reduced verdict.Candidate
	// Huge reports values that dwarf the scaled data.
	Huge bool
	// Stopped says why the path ended without a candidate that passes, or is empty.
	Stopped lp.Status
	// MissedBy, unless 0, is the digits by which the face next to an interior point had no point.
	MissedBy float64
}

// Complete reports whether f passes with all the digits that the judge would like.
func (f *Finding) Complete() bool { return f != nil && f.Passes() && f.Shortfall <= 0 }

func (f *Finding) rank() int {
	switch {
	case f.Complete():
		return 3
	case f.Passes():
		return 2
	case f.Primal != nil:
		return 1
	}
	return 0
}

// record is what a path's runs have done and seen.
type record struct {
	// Spent estimates the operations of the Iterations.
	Iterations int
	Spent      float64

	// best is the best candidate so far from a face or a ray.
	best *Finding
	// interior is an iterate that passes, or a face that was rejected. It is the
	// answer only if the path finds nothing better.
	interior *Finding
	// missedBy is the digits by which the latest face guessed had no point, or 0.
	missedBy float64
	// bestLevel holds the iterate with the most digits.
	bestLevel  level
	bestRung   ladder.Rung
	bestDigits float64
}

// offer keeps a candidate if it is complete, or the nearest to that so far.
func (r *record) offer(f *Finding) {
	if r.best == nil || f.Complete() || f.rank() > r.best.rank() || f.rank() == r.best.rank() && f.Shortfall < r.best.Shortfall {
		r.best = f
	}
}

// Reserve returns a point that passes, but is not the face that the path is looking for, or nil.
func (r *record) Reserve() *Finding { return r.interior }

// Best returns what a path has to show, once it has ended for a reason. A candidate
// that passes but lacks digits will do only if the ladder had no more to offer.
func (p *Path) Best(reason lp.Status) *Finding {
	switch {
	case p.best.Complete():
		return p.best
	// An optimum that looks like 0 may be a tiny one, which only the rest of the path or a proof could tell.
	case p.interior != nil && (reason != lp.Interrupted || !p.Proved || p.interior.Objective.Sign() != 0):
		p.interior.MissedBy = p.missedBy
		return p.interior
	case reason == lp.Stalled && p.best != nil && p.best.Passes():
		return p.best
	}
	found := p.Iterate()
	if p.best != nil && p.best.Primal != nil && p.best.Shortfall < found.Shortfall {
		found = p.best
	}
	found.Stopped = reason
	return found
}
