package xprec

import (
	"log/slog"
	"time"

	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

// Options adjusts [Solve]. A nil pointer and the zero value give the defaults.
type Options struct {
	// Digits is the number of right significant digits wanted of the objective,
	// and sets the tolerance to 10^−Digits. With 0 it follows from the precision:
	// 8 at 53 bits or without a cap, else a fifth of the bits.
	Digits int
	// Pure runs every step in the given arithmetic, and none in a cheaper one.
	Pure bool
	// Vertex asks for an optimal basic solution, and sets the solution's Basis.
	Vertex bool
	// Exact asks for a solution or a ray in fractions, and sets the solution's Exact.
	Exact bool

	// Prove says how hard to try for a proof of the verdict.
	Prove Proof

	// Repair, if above 0, lets each side and bound of an infeasible model move by
	// at most so much of its own size. If that suffices, the largest move is the
	// least possible, and the solution is the repaired model's and has a Repair.
	Repair float64
	// Conflict asks for an irreducible set of constraints that cannot all hold, if
	// the model is infeasible, and sets the solution's Conflict.
	Conflict bool
	// Ranges asks for the values of each cost and side that keep the optimal basis
	// optimal, and sets the solution's Ranges. It implies Vertex.
	Ranges bool

	// KeepNoise leaves in an optimum's vectors the rounding errors that stand for a
	// bound or for 0. That saves a little time where only the objective is read.
	KeepNoise bool

	// NoPresolve solves the model without reducing it first.
	NoPresolve bool
	// Algorithm chooses the method.
	Algorithm Algorithm
	// KKT chooses how Newton systems are solved; by default, by predicted cost. A
	// kkt.Custom must be for a type that the solve can iterate in. If it is never
	// called, the solution has a warning.
	KKT kkt.Backend
	// WarmStart starts from an earlier solution of a similar model. After a small
	// change the simplex method finishes from there, and the solution has a Basis.
	// It has no effect with Pure, nor has a point without a basis if KKT or an
	// interior-point Algorithm is chosen. A [Solver] keeps more from one solve to the next.
	WarmStart *lp.WarmStart

	// TimeLimit ends the solve with [lp.TimeLimit]; 0 is no limit.
	TimeLimit time.Duration
	// MaxIterations ends the solve with [lp.IterationLimit]; 0 is no limit.
	MaxIterations int
	// MaxMemory is the most bytes a factorization may need; 0 is the machine's memory.
	MaxMemory int64
	// Threads is the most goroutines that compute at once; 0 is GOMAXPROCS.
	// It does not affect the result.
	Threads int

	// OnIteration is called after each iteration, on the goroutine that called Solve.
	OnIteration func(Iteration)
	// OnPivots is called likewise after each run of the simplex method that took any.
	OnPivots func(arithmetic string, pivots int)
	// Logger receives the phases at level Info and the iterations at level Debug.
	Logger *slog.Logger
}

// Proof is a choice of effort. The zero value is [ProveAuto], but [ProveOff] in a pure solve.
type Proof string

const (
	// ProveAuto tries within a budget of operations, which covers any small model
	// and is largest where false verdicts are likeliest.
	ProveAuto Proof = "auto"
	// ProveOn tries until it has a proof, or the time is up.
	ProveOn Proof = "on"
	// ProveOff accepts a verdict that meets the tolerance.
	ProveOff Proof = "off"
)

// Algorithm names a method. The zero value picks the fastest.
type Algorithm string

const (
	// HSD is the homogeneous self-dual method, which also finds certificates.
	HSD Algorithm = "hsd"
	// MPC is Mehrotra's predictor-corrector without the embedding. It hands a
	// problem over to HSD if it does not converge.
	MPC Algorithm = "mpc"
	// Simplex is the dual and the primal simplex method, in the precision that the basis
	// needs. It hands a problem over to HSD if it fails in every precision allowed.
	Simplex Algorithm = "simplex"
)

// Iteration describes the iterate after one step.
type Iteration struct {
	// Number counts from 1, across all arithmetics.
	Number int
	// Arithmetic is named as in [lp.Rung].
	Arithmetic string
	Elapsed    time.Duration
	// Objective is the primal objective, rounded to float64.
	Objective float64
	// Errors are measured on the presolved and scaled problem.
	Errors lp.Errors
	// Step is the fraction of the Newton direction that was taken.
	Step float64
}
