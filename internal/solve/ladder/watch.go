package ladder

import (
	"math"

	"github.com/xprec/xprec/ipm"
)

// Below these margins, in digits, rounding has affected a step, and has spoilt its iterate.
const affectedMargin, trustedMargin = 1.5, 1

// watch follows a run's progress, to tell when it has stalled.
type watch struct {
	precision float64 // of the arithmetic, in digits
	latest    ipm.Progress
	steps     int

	// The most digits so far of each thing that a run may be gaining.
	residual, uncertainty, ray record
	complementarity, gap       float64

	// trustworthy reports whether the latest iterate is as well centred as exact
	// arithmetic would have left it, so that a higher rung can resume from it.
	trustworthy bool
	// idle counts the steps since any record, and spoilt those of them that rounding has affected.
	idle, spoilt int
}

type record float64

// beats updates the record if digits is clearly above it.
func (r *record) beats(digits float64) bool {
	const clearly = 0.2
	if !(digits > float64(*r)+clearly) {
		return false
	}
	*r = record(digits)
	return true
}

func newWatch(p ipm.Progress, precision float64) watch {
	return watch{
		precision: precision, latest: p, complementarity: p.Complementarity, gap: p.Gap,
		residual: record(min(p.Primal, p.Dual)), uncertainty: record(p.Uncertainty), ray: record(max(p.DualRay, p.PrimalRay, 0)),
	}
}

func (w *watch) observe(p ipm.Progress) {
	const goodStride = 0.15 // digits
	stride := max(p.Uncertainty-w.latest.Uncertainty, max(p.DualRay, p.PrimalRay, 0)-max(w.latest.DualRay, w.latest.PrimalRay, 0))
	w.latest, w.gap = p, max(w.gap, p.Gap)
	w.steps++
	w.complementarity = max(w.complementarity, p.Complementarity)
	ray := max(p.DualRay, p.PrimalRay)
	// Near the end of the precision, the data's own rounding exceeds the residuals.
	headroom := w.precision - max(ray, p.RelativeComplementarity)
	w.trustworthy = p.Margin > trustedMargin && headroom > min(3, w.precision/4)

	gained := w.uncertainty.beats(p.Uncertainty)
	gained = w.ray.beats(min(ray, w.precision)) || gained
	gained = w.residual.beats(min(p.Primal, p.Dual, w.precision)) && w.trustworthy || gained
	if w.idle++; gained && headroom > 0 {
		w.idle = 0
	}
	switch affected := p.Margin < affectedMargin || !w.trustworthy; {
	case w.idle == 0 && (!affected || stride > goodStride):
		w.spoilt = 0
	case affected:
		w.spoilt++
	}
}

// stalled reports whether the run should give up. The last rung tries longer.
func (w *watch) stalled(lastRung bool) bool {
	const mostSteps = 1000
	spoilt, idle := 3, 30
	if lastRung {
		spoilt, idle = 8, 60
	}
	return w.spoilt >= spoilt || w.idle >= idle || w.steps >= mostSteps
}

// diverging reports whether a run without the embedding shows no sign of an optimum.
func (w *watch) diverging() bool {
	const rayDigits, growthDigits, mostIdle = 6, 3, 12
	p := w.latest
	return max(p.DualRay, p.PrimalRay) > rayDigits && w.steps > 2 ||
		p.Complementarity < w.complementarity-growthDigits || w.idle-w.spoilt >= mostIdle || math.IsInf(p.Uncertainty, -1)
}

// reached sums up how far the run got.
func (w *watch) reached() float64 { return float64(max(w.uncertainty, w.ray)) }
