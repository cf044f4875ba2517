// Package rebase finds the optimal basis of a dense problem that needs hundreds of
// bits, with all its iterations in float64.
//
// The interior-point method is invariant under a change of basis and of units, but
// its rounding errors are not. In the units in which the iterate is all ones, and
// solved for a basis of nearly the greatest volume, any problem is well
// conditioned. So big floats hold only that tableau. Float64 follows the central
// path on a rounded copy for about ten digits, and then units and basis are chosen
// anew, by block products. Ten digits thus cost about one factorization.
//
// The bases are only guesses, for the prover to examine.
package rebase

import (
	"context"
	"errors"
	"iter"
	"log/slog"
	"slices"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/solve/standard"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
)

const (
	// guardBits of the tableau must be right, so that its errors stay below float64's.
	guardBits = 48
	// balanced is the exponent of the largest entry left in a tableau. A lower one costs pivots, and a higher one digits.
	balanced = 6
	// hardware names the arithmetic of the iterations.
	hardware = "float64"
)

var (
	errTooDeep = errors.New("the tableau needs too many bits")
	errStuck   = errors.New("the iteration makes no progress")
)

// Guess is a basis of a layout's source problem that looks optimal, or next to a ray.
type Guess struct {
	Basis []simplex.Status
	// Bits is the precision that should show it, of which its condition takes LostBits.
	Bits, LostBits int
}

// Search follows one problem's central path.
type Search struct {
	Layout  *standard.Layout
	Threads int
	// Backend, unless nil or for another number type, solves the tableaux' Newton systems.
	Backend kkt.Backend
	// The ledger's iterations, to which the search adds its own, stay within MaxIterations unless that is 0.
	Ledger        *work.Ledger
	MaxIterations int
	// OnIteration, if set, is told of each step. The residuals are the tableau's own.
	OnIteration func(arithmetic string, progress ipm.Progress)

	tableau *tableau
	local   *local
	point   *iterate
	offset  wide // of the objective
	// unit is the exponent of each variable's unit in the tableau.
	unit []int
	// eliminated are the basic variables that the tableau has dropped, and freeSize the exponent of their values.
	eliminated []int
	freeSize   int
}

// Guesses yields one whenever the iteration seems to have reached the end of the
// path. It ends if that makes no progress, or with the iterations or the context.
func (s *Search) Guesses(ctx context.Context) iter.Seq[Guess] {
	// Only the end of the path converges so fast. The bits bound the digits that can be left.
	const quickSteps, bitsPerRound = 4, 4
	return func(yield func(Guess) bool) {
		err := s.begin(ctx)
		for round, quick, patience := 0, 0, 2; err == nil && !s.IsExhausted() && round < s.tableau.ops.Precision()/bitsPerRound; round++ {
			var steps int
			if steps, err = s.follow(ctx); err != nil {
				return
			}
			if quick++; steps > quickSteps {
				quick = 0
			}
			if quick > 0 && !s.looksOptimal() && s.crossOver(ctx) != nil {
				return
			}
			optimal := s.looksOptimal()
			if optimal || quick >= patience {
				if !yield(s.guess()) {
					return
				}
				patience *= 2
			}
			if quick > 0 || optimal { // else the tableau is as follow restored it
				err = s.restore(ctx, optimal)
			}
		}
	}
}

// begin makes the first tableau, in the layout's units but with its borders near 1.
func (s *Search) begin(ctx context.Context) error {
	for bits := ladder.FirstWideBits; ; bits *= 2 {
		s.unit = nil
		if err := s.rebuild(ctx, bits); err != nil {
			return err
		}
		t, noise := s.tableau, s.lostBits()+guardBits-bits
		primal, dual := t.exponentOf(t.borderColumnOf(dataLine)), t.exponentOf(t.borderRowOf(dataLine))
		isNoise := func(exponent int) bool { return lu.ZeroExponent < exponent && exponent < noise }
		// A border that cancels to twice the data's length is likely to be exactly 0.
		if noise > 0 || (isNoise(primal) || isNoise(dual)) && bits < 2*s.Layout.LongestNumber()+ladder.FirstWideBits {
			continue
		}
		if primal < noise {
			primal = 0
		}
		if dual < noise {
			dual = 0
		}
		shift := make([]int, t.count())
		vec.Fill(shift[:t.pairs], primal)
		s.rescale(shift, primal+dual)
		return s.restore(ctx, false)
	}
}

// rebuild makes the tableau anew in so many bits, for the current units.
func (s *Search) rebuild(ctx context.Context, bits int) (err error) {
	if bits > bigfloat.MaxPrecision {
		return errTooDeep
	}
	like := bigfloat.Zero(bits)
	s.Ledger.Enter(ladder.Of(like).Name())
	p := &standard.Round(s.Layout, vec.For(like)).Problem
	t := newTableau(p, like, s.Threads)
	s.offset = like.Add(p.Offset)
	if s.eliminated, s.freeSize, err = t.eliminate(ctx); err != nil {
		return err
	}
	if s.tableau = t; s.unit == nil {
		s.unit = make([]int, t.count())
	}
	t.rescale(s.unit)
	if s.local, err = newLocal(ctx, t, s.Backend, s.Threads); err != nil {
		return err
	}
	return t.exchangeAll(ctx, t.isPair, t.isPair, balanced)
}

// follow iterates on the tableau, and makes the one for the new iterate.
func (s *Search) follow(ctx context.Context) (steps int, err error) {
	t := s.tableau
	if s.local.load(t); t.entries.Rows == borders || t.entries.Columns == borders {
		return 0, nil
	}
	s.Ledger.Enter(hardware)
	if s.point, steps, err = s.local.advance(ctx, s.point, t.pairs, s.count); err != nil {
		return steps, err
	}
	if s.Ledger.Enter(ladder.Of(s.offset).Name()); steps == 0 || s.IsExhausted() {
		return 0, errStuck
	}
	shift := make([]int, t.count())
	s.rescale(shift, s.point.centre(shift))
	err = s.restore(ctx, false)
	s.Ledger.Log("rebased", slog.Int("steps", steps), slog.Int("bits", s.tableau.ops.Precision()), slog.Int("lost", s.lostBits()))
	return steps, err
}

// IsExhausted reports that the iterations allowed are used up.
func (s *Search) IsExhausted() bool {
	return s.MaxIterations > 0 && s.Ledger.Total().Iterations >= s.MaxIterations
}

// count records a step on the tableau, and reports whether there may be another.
func (s *Search) count(p ipm.Progress) bool {
	if s.Ledger.CountIteration(); s.OnIteration != nil {
		t := s.tableau
		// The corner holds minus the basis's objective, in the unit of the costs' row.
		inForm := func(objective float64) wide {
			return t.ops.Ldexp(t.ops.FromFloat64(objective).Sub(t.entries.Column(dataLine)[dataLine]), s.unit[t.borderRow(dataLine)]).Add(s.offset)
		}
		primal, dual := inForm(p.Objective), inForm(p.DualObjective)
		p.Gap = vec.Digits(t.ops, primal.Sub(dual)) - min(0, vec.Digits(t.ops, primal))
		p.Objective, p.DualObjective = s.Layout.Objective(primal.Float64()), s.Layout.Objective(dual.Float64())
		s.OnIteration(hardware, p)
	}
	return !s.IsExhausted()
}

// restore balances the tableau, or makes it anew in twice the bits if it lacks some or has misled.
func (s *Search) restore(ctx context.Context, misled bool) error {
	t := s.tableau
	err := t.exchangeAll(ctx, t.isPair, t.isPair, balanced)
	for ; err == nil && (misled || s.lacksBits()); misled = false {
		err = s.rebuild(ctx, 2*s.tableau.ops.Precision())
	}
	return err
}

// crossOver moves the tableau to the basis that the simplex method finds in its rounded copy.
func (s *Search) crossOver(ctx context.Context) error {
	t := s.tableau
	s.local.load(t)
	s.Ledger.Enter(hardware)
	isBasic, pivots, err := s.local.optimalBasis(ctx, t.count())
	s.Ledger.CountPivots(pivots)
	if s.Ledger.Enter(ladder.Of(s.offset).Name()); err != nil {
		return err
	}
	return t.exchangeAll(ctx, func(v int) bool { return t.isPair(v) && !isBasic[v] }, func(v int) bool { return isBasic[v] }, -guardBits)
}

// rescale multiplies the variables' units by 2^shift, and the objective's likewise.
func (s *Search) rescale(shift []int, objective int) {
	t := s.tableau
	shift[t.borderRow(dataLine)], shift[t.borderRow(probeLine)] = objective, objective
	t.rescale(shift)
	for v, e := range shift {
		s.unit[v] += e
	}
}

// lostBits estimates how many of the tableau's bits are rounding errors. Those
// enter in proportion to the largest value, or multiplier, and grow as the probes have.
func (s *Search) lostBits() int {
	t := s.tableau
	units := s.unit[:t.pairs]
	if len(units) == 0 {
		return 0
	}
	values, multipliers := max(0, s.freeSize, slices.Max(units)), max(0, s.unit[t.borderRow(dataLine)]-slices.Min(units))
	return max(0, t.exponentOf(t.borderColumnOf(probeLine))+values, t.exponentOf(t.borderRowOf(probeLine))+multipliers)
}

func (s *Search) lacksBits() bool { return s.lostBits()+guardBits > s.tableau.ops.Precision() }

// looksOptimal reports whether no basic value and no reduced cost is negative by more than rounding.
func (s *Search) looksOptimal() bool {
	t := s.tableau
	floor := t.ops.Ldexp(t.ops.FromFloat64(-1), s.lostBits()+guardBits/2-t.ops.Precision())
	isNegative := func(x wide) bool { return x.Cmp(floor) < 0 }
	return !slices.ContainsFunc(t.borderColumnOf(dataLine), isNegative) && !slices.ContainsFunc(t.borderRowOf(dataLine), isNegative)
}

func (s *Search) guess() Guess {
	t := s.tableau
	isBasic := make([]bool, t.count())
	for _, v := range slices.Concat(t.basic, s.eliminated) {
		isBasic[v] = true
	}
	basis, lost := s.Layout.Basis(isBasic[:t.boxed], isBasic[t.boxed:t.artificial], isBasic[t.artificial:t.border]), s.lostBits()
	return Guess{basis, lost + 2*guardBits, lost}
}

// Products returns the multiply-adds that it takes to change all of a layout's basis.
func Products(l *standard.Layout) float64 {
	rows, columns := l.TableauShape()
	return float64(rows) * float64(columns) * float64(min(rows, columns))
}

// Bytes estimates the memory of a search: two tableaux while one is cut from the other, at twice the first precision.
func Bytes(l *standard.Layout) float64 {
	const bytesPerEntry = 2*(48+80) + 32 // a big float with its words, and the copies in float64
	rows, columns := l.TableauShape()
	return float64(rows) * float64(columns) * bytesPerEntry
}
