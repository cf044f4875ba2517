package ipm

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/xprec/xprec/kkt"
)

// Algorithm names a variant of the method.
type Algorithm string

const (
	// HSD is the homogeneous self-dual method, whose iterates grow along a ray if
	// the problem has no optimum.
	HSD Algorithm = "hsd"
	// MPC is Mehrotra's predictor-corrector method, without the embedding.
	MPC Algorithm = "mpc"
)

// Options adjusts the method. A nil pointer and each zero field give the default.
type Options struct {
	// Algorithm is HSD by default.
	Algorithm Algorithm
	// KKT solves the Newton systems; by default, the direct method of least predicted cost.
	KKT kkt.Backend

	// The tolerances on the measures in [Progress], as digits so that they reach
	// below the smallest float64: 8 is 1e-8. The default is half the precision.
	PrimalDigits, DualDigits, GapDigits, InfeasibilityDigits float64

	// StepDamping is the share of the way to the boundary that a step goes, below 1.
	// By default it nears 1 as the method converges, which makes the end superlinear.
	StepDamping float64
	// Corrections is the most centrality corrections in an iteration: 2 by
	// default, and none if negative.
	Corrections int
	// PrimalRegularization and DualRegularization are added to the Newton matrix's
	// two diagonals. The default terms vanish with μ, and so limit no accuracy.
	PrimalRegularization, DualRegularization float64

	// MaxIterations is 100 by default, and one more for each bit of precision.
	MaxIterations int
	// Threads is the most goroutines that compute at once; by default, GOMAXPROCS.
	// It does not affect the result.
	Threads int
}

func (o *Options) validate() error {
	switch {
	case o.Algorithm != "" && o.Algorithm != HSD && o.Algorithm != MPC:
		return fmt.Errorf("unknown algorithm %q", o.Algorithm)
	case !(o.StepDamping >= 0 && o.StepDamping < 1):
		return fmt.Errorf("a step damping of %g is not between 0 and 1", o.StepDamping)
	case !(min(o.PrimalDigits, o.DualDigits, o.GapDigits, o.InfeasibilityDigits, o.PrimalRegularization, o.DualRegularization) >= 0),
		o.MaxIterations < 0, o.Threads < 0:
		return errors.New("a tolerance, a regularization, a limit or the number of threads is negative")
	}
	return nil
}

// withDefaults fills in the zero fields, for an arithmetic of so many bits and digits.
func (o Options) withDefaults(bits int, digits float64) Options {
	for _, tolerance := range []*float64{&o.PrimalDigits, &o.DualDigits, &o.GapDigits, &o.InfeasibilityDigits} {
		*tolerance = cmp.Or(*tolerance, digits/2)
	}
	o.Corrections, o.MaxIterations = cmp.Or(o.Corrections, 2), cmp.Or(o.MaxIterations, 100+bits)
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o
}
