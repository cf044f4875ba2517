package simplex

import (
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
)

// ToleranceBits returns how many bits of a basic solution a solver of the given
// precision insists on. The rest, 23 of float64's 53, absorb the basis's
// condition; they grow with the precision, so that climbing ends on any problem.
func ToleranceBits(precision int) int {
	return max(precision-(15+precision*4/25), precision*3/5-1)
}

// limits holds the thresholds of one precision.
type limits[T any] struct {
	bits       int
	negligible T // tableau entries up to this are rounding errors
	pivot      T // and those up to this are never pivots
	factor     lu.Limits

	// The violations tolerated: so many bits below a typical bound or cost, but
	// not below those that have proved to be rounding errors.
	primal, dual, negativeDual   T
	primalExponent, dualExponent int
	boundUnit, costUnit          unit
	primalNoise, dualNoise       T
	// perturbation is the exponent of a tie-breaking shift, relative to a tolerance.
	perturbation int
}

func newLimits[T arith.Field[T]](ops vec.Ops[T]) limits[T] {
	bits := ToleranceBits(ops.Precision())
	guard := ops.Precision() - bits
	noise := bits + guard*3/4
	return limits[T]{
		bits:       bits,
		negligible: powerOfTwo(ops, -noise),
		pivot:      powerOfTwo(ops, -bits),
		factor:     lu.Limits{Negligible: int32(-noise - guard/8), Dependent: int32(-bits - guard/3), Threshold: 3},
	}
}

func powerOfTwo[T any](ops vec.Ops[T], exponent int) T {
	return ops.Ldexp(ops.FromFloat64(1), exponent)
}

// meanExponent averages the exponents of nonzero numbers.
type meanExponent struct{ sum, count int64 }

func (m *meanExponent) add(exponent int32) {
	if exponent != lu.ZeroExponent {
		m.sum, m.count = m.sum+int64(exponent), m.count+1
	}
}

func (m meanExponent) unit() unit {
	return unit{exponent: int(m.sum / max(m.count, 1)), sample: int(m.count)}
}

// unit is the mean exponent of a sample of so many numbers, of which so many may have changed since.
type unit struct{ exponent, sample, changes int }

func (u unit) isStale() bool {
	const share = 16 // fewer changes than one in so many hardly move the mean
	return share*u.changes >= u.sample
}

// findTolerances sizes the tolerances by the data that the basis uses, so that
// neither the model's units nor huge idle bounds and costs matter. As rounds
// fail to settle, the shifts get smaller, and later the tolerances wider.
func (s *Solver[T]) findTolerances(round int) {
	l := &s.limits
	l.perturbation = max(1, min(l.bits/3, 10)-2*round)
	if round == 0 {
		var zero T
		l.primalNoise, l.dualNoise = zero, zero
		l.primalExponent, l.dualExponent = -s.ToleranceBits, -s.ToleranceBits
		if !s.magnified {
			s.findUnits()
			l.primalExponent, l.dualExponent = l.primalExponent+l.boundUnit.exponent, l.dualExponent+l.costUnit.exponent
		}
	} else if round > maxRounds/4 {
		l.primalExponent, l.dualExponent = l.primalExponent+1, l.dualExponent+1
	}
	s.setTolerances()
}

func (s *Solver[T]) findUnits() {
	if s.limits.boundUnit.isStale() {
		s.limits.boundUnit = s.typicalBound()
	}
	if s.limits.costUnit.isStale() {
		s.limits.costUnit = s.typicalCost()
	}
}

func (s *Solver[T]) setTolerances() {
	l := &s.limits
	l.primal = powerOfTwo(s.ops, l.primalExponent).Add(l.primalNoise)
	l.dual = powerOfTwo(s.ops, l.dualExponent).Add(l.dualNoise)
	l.negativeDual = l.dual.Neg()
}

// typicalBound returns the mean exponent of the nonbasic values. If all are 0,
// it takes the bounds, each as at most 1.
func (s *Solver[T]) typicalBound() unit {
	var mean meanExponent
	for j, status := range s.status {
		if status != Basic {
			mean.add(s.kernels.Exponent(s.value[j]))
		}
	}
	if mean.count > 0 {
		return mean.unit()
	}
	for _, b := range s.givenBounds {
		if b.HasLower {
			mean.add(min(0, s.kernels.Exponent(b.Lower)))
		}
		if b.HasUpper {
			mean.add(min(0, s.kernels.Exponent(b.Upper)))
		}
	}
	return mean.unit()
}

// typicalCost is typicalBound for the basic costs.
func (s *Solver[T]) typicalCost() unit {
	var mean meanExponent
	for j, status := range s.status[:s.matrix.structuralCount] {
		if status == Basic {
			mean.add(s.kernels.Exponent(s.givenCost[j]))
		}
	}
	if mean.count > 0 {
		return mean.unit()
	}
	for _, c := range s.givenCost {
		mean.add(min(0, s.kernels.Exponent(c)))
	}
	return mean.unit()
}

// shift returns a small random positive amount, well above tolerance.
func (s *Solver[T]) shift(tolerance T) T {
	return s.jitter(s.ops.Ldexp(tolerance, s.limits.perturbation))
}

// jitter returns x times a random factor from 1 to 2.
func (s *Solver[T]) jitter(x T) T {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return x.Mul(s.ops.FromFloat64(1 + float64(s.random>>40)/(1<<24)))
}
