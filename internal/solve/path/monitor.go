package path

import (
	"math"

	"github.com/xprec/xprec/ipm"
)

// Below these margins, in digits, rounding has affected a step, and has ruined its iterate.
const affectedMargin, trustedMargin = 1.5, 1

// monitor follows a run's progress, to tell when it has stalled.
type monitor struct {
	precision float64 // of the arithmetic, in digits
	latest    ipm.Progress
	steps     int

	// The record of each thing that a run may be gaining.
	residual, uncertainty, ray high
	complementarity, gap       float64

	// trustworthy reports whether the latest iterate is as well centred as exact
	// arithmetic would have left it, so that a higher rung can resume from it.
	trustworthy bool
	// idle counts the steps since any record, and noisy those of them that rounding has affected.
	idle, noisy int
}

// high is the most digits so far.
type high float64

// beats updates the record if digits is clearly above it.
func (r *high) beats(digits float64) bool {
	const clearly = 0.2
	if !(digits > float64(*r)+clearly) {
		return false
	}
	*r = high(digits)
	return true
}

func newMonitor(p ipm.Progress, precision float64) monitor {
	return monitor{
		precision: precision, latest: p, complementarity: p.Complementarity, gap: p.Gap,
		residual: high(min(p.Primal, p.Dual)), uncertainty: high(p.Uncertainty), ray: high(max(p.DualRay, p.PrimalRay, 0)),
	}
}

func (m *monitor) observe(p ipm.Progress) {
	const goodStride = 0.15 // digits
	stride := max(p.Uncertainty-m.latest.Uncertainty, max(p.DualRay, p.PrimalRay, 0)-max(m.latest.DualRay, m.latest.PrimalRay, 0))
	m.latest, m.gap = p, max(m.gap, p.Gap)
	m.steps++
	m.complementarity = max(m.complementarity, p.Complementarity)
	ray := max(p.DualRay, p.PrimalRay)
	// Near the end of the precision, the data's own rounding exceeds the residuals.
	headroom := m.precision - max(ray, p.RelativeComplementarity)
	m.trustworthy = p.Margin > trustedMargin && headroom > min(3, m.precision/4)

	gained := m.uncertainty.beats(p.Uncertainty)
	gained = m.ray.beats(min(ray, m.precision)) || gained
	gained = m.residual.beats(min(p.Primal, p.Dual, m.precision)) && m.trustworthy || gained
	if m.idle++; gained && headroom > 0 {
		m.idle = 0
	}
	switch affected := p.Margin < affectedMargin || !m.trustworthy; {
	case m.idle == 0 && (!affected || stride > goodStride):
		m.noisy = 0
	case affected:
		m.noisy++
	}
}

// stalled reports whether the run should give up. The last rung tries longer.
func (m *monitor) stalled(lastRung bool) bool {
	const mostSteps = 1000
	noisy, idle := 3, 30
	if lastRung {
		noisy, idle = 8, 60
	}
	return m.noisy >= noisy || m.idle >= idle || m.steps >= mostSteps
}

// diverging reports whether a run without the embedding shows no sign of an optimum.
func (m *monitor) diverging() bool {
	const rayDigits, growthDigits, mostIdle = 6, 3, 12
	p := m.latest
	return max(p.DualRay, p.PrimalRay) > rayDigits && m.steps > 2 ||
		p.Complementarity < m.complementarity-growthDigits || m.idle-m.noisy >= mostIdle || math.IsInf(p.Uncertainty, -1)
}

// reached sums up how far the run got.
func (m *monitor) reached() float64 { return float64(max(m.uncertainty, m.ray)) }
