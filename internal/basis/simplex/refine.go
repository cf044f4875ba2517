package simplex

import (
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// Factored is a [Solver] of any number type, after a solve that reached a verdict.
type Factored interface {
	Basis() []Status
	// scaling returns each variable's exponent, and the basic variables in the order of solveVector.
	scaling() (exponent []int, basic []int32)
	solveVector(right vec.Vector, transposed bool) vec.Vector
	// units returns the exponents of a typical bound and cost of the problem first given.
	units() (bound, cost int)
	precision() int
	magnify(j int, bounds Interval[float64], cost float64)
	// refinement is where [Refine] keeps its solution.
	refinement() *refinement
}

func (s *Solver[T]) scaling() ([]int, []int32) { return s.matrix.exponent, s.basic }

func (s *Solver[T]) precision() int { return s.ops.Precision() }

func (s *Solver[T]) solveVector(right vec.Vector, transposed bool) vec.Vector {
	x := vec.Loaded(s.ops, right)
	for k, v := range x {
		switch {
		case s.ops.Sign(v) == 0:
		case transposed:
			s.short.Set(s.position[s.basic[k]], v)
		default:
			s.short.Set(int32(k), v)
		}
	}
	if transposed {
		s.solveUndropped(s.factor.SolveTransposed)
	} else {
		s.solveUndropped(s.factor.Solve)
	}
	clear(x)
	for p, k := range s.packed.Index {
		if !transposed {
			k = s.placeAt[k]
		}
		x[k] = s.packed.Value[p]
	}
	return vec.Wrap(s.ops, x)
}

// Refine returns the values and the reduced costs, in p's own sense, of all
// variables at the basis of a solver made by [FromProblem]. Residuals are taken at
// the precision of like, and corrections come from the solver's cheaper factors.
// What rounding alone keeps from a bound, or from a reduced cost of 0, is put there.
// The solver keeps the solution, so that after an edit only what has changed is corrected.
//
// The result is as accurate as those factors allow, so the caller must check it. It
// is violated if it is accurate, and yet has a value or a reduced cost out of bounds.
func Refine[W arith.Field[W]](meter work.Meter, f Factored, p *problem.Problem, like W) (values, reducedCosts []W, violated bool) {
	r, kept := (*f.refinement()).(*refiner[W])
	if !kept || r.ops.Precision() != like.Precision() || !p.SharesMatrix(r.p) {
		r = newRefiner(f, p, like)
	} else {
		r.reused = true
	}
	r.follow(p)
	if r.primal.result == nil {
		r.primal.result = r.values(meter)
	}
	if r.dual.result == nil {
		r.dual.result = r.reducedCosts(meter)
	}
	blurred := r.primal.isBlurred(like.Precision()) || r.dual.isBlurred(like.Precision())
	if *f.refinement() = r; blurred || meter.Context().Err() != nil {
		*f.refinement() = nil
	}
	return slices.Clone(r.primal.result), slices.Clone(r.dual.result), (r.primal.violated || r.dual.violated) && !blurred
}

// refinement is a refiner of any number type.
type refinement interface{ follow(p *problem.Problem) }

func (s *Solver[T]) refinement() *refinement { return &s.refined }

// refiner holds a basic solution in a higher precision than the solver's.
type refiner[W arith.Field[W]] struct {
	f        Factored
	p        *problem.Problem
	ops      vec.Ops[W]
	kernels  lu.Kernels[W]
	exponent []int
	basic    []int32

	entries, cost []W
	// nearest holds each variable's two bounds, once known says that they were asked for.
	nearest [][2]W
	known   [][2]bool
	// reused reports a sequence of solves, over which it pays to know every bound.
	reused bool

	// statuses is the basis that the sides were last refined at.
	statuses     []Status
	primal, dual side[W]
}

// side is the primal or the dual solution.
type side[W any] struct {
	// solution holds the values of all variables, or the duals of the rows.
	solution []W
	// residual is that of each row, or of each variable if it were basic. An equation whose
	// residual is still the settled one needs no correction, and most are after a small edit.
	residual, settled []W
	// The exponents of the solution's size and of its error, in the solver's scaling.
	size, error int
	// result is the values or the reduced costs without their noise, or nil after a change.
	result   []W
	violated bool
}

// unknown is the exponent of a size or an error that is not there yet. It lies between that of 0 and all others.
const unknown = lu.ZeroExponent / 2

func newSide[W any](unknowns, equations int) side[W] {
	return side[W]{solution: make([]W, unknowns), residual: make([]W, equations), settled: make([]W, equations), size: unknown, error: unknown}
}

// isBlurred reports that the corrections stopped shrinking far above the precision.
func (s *side[W]) isBlurred(bits int) bool { return s.error > max(s.size-bits*3/4, unknown) }

// noise returns the exponent up to which an entry is rounding error.
func (s *side[W]) noise(bits int) int {
	const margin = 4
	return min(s.error+margin, s.size-bits*3/4)
}

func newRefiner[W arith.Field[W]](f Factored, p *problem.Problem, like W) *refiner[W] {
	n := p.Columns + p.Rows
	r := &refiner[W]{
		f: f, p: p, ops: vec.For(like), kernels: lu.KernelsFor(like), entries: make([]W, len(p.Value)), cost: make([]W, n),
		nearest: make([][2]W, n), known: make([][2]bool, n), primal: newSide[W](n, p.Rows), dual: newSide[W](p.Rows, n),
	}
	r.exponent, r.basic = f.scaling()
	num.ToSlice(r.ops, r.entries, p.Value)
	num.ToSlice(r.ops, r.cost, p.Cost)
	return r
}

// follow takes the solver's present basis, and an edit of the problem with the same matrix.
func (r *refiner[W]) follow(p *problem.Problem) {
	if basis := r.f.Basis(); !slices.Equal(basis, r.statuses) {
		r.statuses, r.primal.result, r.dual.result = append(r.statuses[:0], basis...), nil, nil
	}
	for _, j := range p.Changed(r.p) {
		lower, upper := p.BoundsAt(j)
		oldLower, oldUpper := r.p.BoundsAt(j)
		if !lower.Equal(oldLower) || !upper.Equal(oldUpper) {
			r.known[j], r.primal.result = [2]bool{}, nil
		}
		if j < p.Columns && !p.Cost[j].Equal(r.p.Cost[j]) {
			r.cost[j], r.dual.result = num.To(r.ops, p.Cost[j]), nil
		}
		// A fixed variable's reduced cost may have either sign.
		if p.Maximize != r.p.Maximize || lower.Equal(upper) != oldLower.Equal(oldUpper) {
			r.dual.result = nil
		}
	}
	r.p = p
	r.exponent, r.basic = r.f.scaling()
}

// bound returns j's lower bound for [AtLower], and its upper one for [AtUpper]. It must be finite.
func (r *refiner[W]) bound(j int, at Status) W {
	if !r.known[j][at] {
		lower, upper := r.p.BoundsAt(j)
		r.nearest[j][at], r.known[j][at] = Nearest(r.ops, [...]num.Number{AtLower: lower, AtUpper: upper}[at]), true
	}
	return r.nearest[j][at]
}

// Nearest returns the finite x rounded once, where [num.To] may round several times.
func Nearest[W arith.Field[W]](ops vec.Ops[W], x num.Number) W {
	const mostZeros, largest = 9, 1 << 32         // so that the integer fits a word
	const exactPowers, exactInteger = 22, 1 << 53 // of ten, in float64
	_, isBig := ops.(vec.Ops[bigfloat.Float])
	switch coef, exp, short := x.Words(); {
	case short && (exp == 0 || isBig), short && -exactPowers <= exp && exp < 0 && max(coef, -coef) < exactInteger && ops.MaxExponent() <= 1024:
		return num.To(ops, x)
	case short && 0 < exp && exp <= mostZeros && -largest < coef && coef < largest:
		return ops.FromDecimal(coef*int64(math.Pow10(exp)), 0)
	}
	return ops.FromBig(x.Big(ops.Precision() + 64))
}

func (r *refiner[W]) values(meter work.Meter) []W {
	p, n, s := r.p, r.p.Columns, &r.primal
	var zero W
	for j, status := range r.f.Basis() {
		if status == Between {
			s.solution[j] = zero
		} else if status != Basic {
			s.solution[j] = r.bound(j, status)
		}
	}
	r.iterate(meter, s, false, func() {
		clear(s.residual)
		r.ops.Combine(s.residual, s.solution[:n], p.Start, p.Start[1:], p.Index, r.entries)
		r.ops.Sub(s.residual, s.solution[n:], s.residual)
	})
	x, noise := slices.Clone(s.solution), s.noise(r.ops.Precision())
	for _, j := range r.basic {
		r.snap(&x[j], int(j), noise+r.exponent[j])
	}
	return x
}

// snap puts the value of the basic j on 0 or on a bound that it is within 2^noise of, and notes a violation.
func (r *refiner[W]) snap(x *W, j, noise int) {
	if int(r.kernels.Exponent(*x)) <= noise {
		*x = r.ops.FromFloat64(0)
	}
	lower, upper := r.p.BoundsAt(j)
	for at, bound := range [...]num.Number{AtLower: lower, AtUpper: upper} {
		if bound.IsInf() {
			continue
		}
		gap := *x
		if r.reused || r.known[j][at] {
			gap = gap.Sub(r.bound(j, Status(at)))
		} else if !bound.IsZero() {
			gap = gap.Sub(num.To(r.ops, bound))
		}
		if int(r.kernels.Exponent(gap)) <= noise {
			*x = r.bound(j, Status(at))
		} else if r.ops.Sign(gap) == 2*at-1 {
			r.primal.violated = true
		}
	}
}

func (r *refiner[W]) reducedCosts(meter work.Meter) []W {
	p, n, s := r.p, r.p.Columns, &r.dual
	r.iterate(meter, s, true, func() {
		r.ops.Dots(s.residual[:n], p.Start, p.Start[1:], p.Index, r.entries, s.solution)
		r.ops.Sub(s.residual[:n], r.cost, s.residual)
		copy(s.residual[n:], s.solution)
	})
	d, noise, zero := slices.Clone(s.settled), s.noise(r.ops.Precision()), r.ops.FromFloat64(0)
	for j, status := range r.f.Basis() {
		switch {
		case status == Basic || int(r.kernels.Exponent(d[j]))+r.exponent[j] <= noise:
			d[j] = zero
			continue
		case status == Between || (status == AtUpper) != (r.ops.Sign(d[j]) > 0 == p.Maximize):
			lower, upper := p.BoundsAt(j)
			s.violated = s.violated || !lower.Equal(upper)
		}
		s.settled[j] = zero // so that it is corrected if j enters the basis
	}
	return d
}

// iterate corrects a side until that gains nothing more. A solution that has shrunk
// far starts again, since its older entries are not accurate to its new size.
func (r *refiner[W]) iterate(meter work.Meter, s *side[W], dual bool, findResidual func()) {
	const margin = 8
	bits, afresh := r.ops.Precision(), s.size == unknown
	for last, done := math.MaxInt32, false; ; {
		if findResidual(); done || meter.Context().Err() != nil {
			break
		}
		correction, shift := r.correction(s, dual)
		size := shift + int(r.kernels.Exponent(r.ops.MaxAbs(correction)))
		if shift == lu.ZeroExponent {
			s.error = max(s.error, s.size-bits-margin/2)
			break
		}
		if size >= last {
			s.error = max(s.error, last)
			break
		}
		r.apply(s, dual, correction, shift)
		// With factors of the same precision, the second correction is all rounding error.
		second := last != math.MaxInt32 && r.f.precision() >= bits
		s.size, last = max(s.size, size), size
		if done = second || size < s.size-bits+margin; done {
			s.error = max(s.error, size)
		}
	}
	s.residual, s.settled, s.violated = s.settled, s.residual, false
	if !afresh && r.sizeOf(s, dual) < s.size-margin {
		r.forget(s, dual)
		r.iterate(meter, s, dual, findResidual)
	}
}

// correction solves for the residuals that are not settled. The result is in the solver's scaling,
// and is to be multiplied by 2^shift. The shift is that of 0 if there is nothing to correct.
func (r *refiner[W]) correction(s *side[W], dual bool) (_ []W, shift int) {
	right, n := make([]W, r.p.Rows), r.p.Columns
	for k := range right {
		equation, exponent := k, -r.exponent[n+k]
		if dual {
			equation, exponent = int(r.basic[k]), r.exponent[r.basic[k]]
		}
		if residual := s.residual[equation]; residual.Cmp(s.settled[equation]) != 0 {
			right[k] = r.ops.Ldexp(residual, exponent)
		}
	}
	if shift = int(r.kernels.Exponent(r.ops.MaxAbs(right))); shift != lu.ZeroExponent {
		r.ops.Scale(right, powerOfTwo(r.ops, -shift), right)
		vec.Load(r.ops, right, r.f.solveVector(vec.Wrap(r.ops, right), dual))
	}
	return right, shift
}

// unknownAt returns the place in a side's solution of entry k of a correction, and the exponent of its unit.
func (r *refiner[W]) unknownAt(k int, dual bool) (place, exponent int) {
	if dual {
		return k, -r.exponent[r.p.Columns+k]
	}
	return int(r.basic[k]), r.exponent[r.basic[k]]
}

func (r *refiner[W]) apply(s *side[W], dual bool, correction []W, shift int) {
	for k, change := range correction {
		if r.ops.Sign(change) != 0 {
			place, exponent := r.unknownAt(k, dual)
			s.solution[place] = s.solution[place].Add(r.ops.Ldexp(change, shift+exponent))
		}
	}
}

// sizeOf returns the exponent of a side's largest unknown in the solver's scaling, or of any that is about as large as before.
func (r *refiner[W]) sizeOf(s *side[W], dual bool) int {
	size := unknown
	for k := 0; k < len(r.basic) && size < s.size-2; k++ {
		place, exponent := r.unknownAt(k, dual)
		size = max(size, int(r.kernels.Exponent(s.solution[place]))-exponent)
	}
	return size
}

func (r *refiner[W]) forget(s *side[W], dual bool) {
	var zero W
	for k := range r.basic {
		place, _ := r.unknownAt(k, dual)
		s.solution[place] = zero
	}
	clear(s.settled)
	s.size, s.error = unknown, unknown
}
