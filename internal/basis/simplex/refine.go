package simplex

import (
	"math"

	"github.com/xprec/xprec/arith"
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
	magnify(j int, bounds Interval[float64], cost float64)
}

func (s *Solver[T]) scaling() ([]int, []int32) { return s.matrix.exponent, s.basic }

func (s *Solver[T]) solveVector(right vec.Vector, transposed bool) vec.Vector {
	x := vec.Loaded(s.ops, right)
	for k, v := range x {
		if transposed {
			s.short.Set(s.position[s.basic[k]], v)
		} else {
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
//
// The result is as accurate as those factors allow, so the caller must check it. It
// is violated if it is accurate, and yet has a value or a reduced cost out of bounds.
func Refine[W arith.Field[W]](meter work.Meter, f Factored, p *problem.Problem, like W) (values, reducedCosts []W, violated bool) {
	r := newRefiner(meter, f, p, like)
	values, reducedCosts = r.values(), r.reducedCosts()
	return values, reducedCosts, r.violated && !r.blurred
}

func newRefiner[W arith.Field[W]](meter work.Meter, f Factored, p *problem.Problem, like W) *refiner[W] {
	r := &refiner[W]{meter: meter, f: f, p: p, ops: vec.For(like), kernels: lu.KernelsFor(like), entries: make([]W, len(p.Value))}
	r.exponent, r.basic = f.scaling()
	num.ToSlice(r.ops, r.entries, p.Value)
	return r
}

type refiner[W arith.Field[W]] struct {
	meter    work.Meter
	f        Factored
	p        *problem.Problem
	ops      vec.Ops[W]
	kernels  lu.Kernels[W]
	entries  []W
	exponent []int
	basic    []int32
	// blurred reports that the corrections stopped shrinking far above the precision.
	blurred  bool
	violated bool
}

func (r *refiner[W]) bounds(j int) (lower, upper num.Number) {
	if i := j - r.p.Columns; i >= 0 {
		return r.p.RowLower[i], r.p.RowUpper[i]
	}
	return r.p.Lower[j], r.p.Upper[j]
}

// Nearest returns the finite x rounded once, where [num.To] may round several times.
func Nearest[W arith.Field[W]](ops vec.Ops[W], x num.Number) W {
	const mostZeros, largest = 9, 1 << 32 // so that the integer fits a word
	switch coef, exp, short := x.Words(); {
	case short && exp == 0:
		return num.To(ops, x)
	case short && 0 < exp && exp <= mostZeros && -largest < coef && coef < largest:
		return ops.FromDecimal(coef*int64(math.Pow10(exp)), 0)
	}
	return ops.FromBig(x.Big(ops.Precision() + 64))
}

func (r *refiner[W]) values() []W {
	p, n := r.p, r.p.Columns
	x := make([]W, n+p.Rows)
	for j, status := range r.f.Basis() {
		switch lower, upper := r.bounds(j); status {
		case AtLower:
			x[j] = Nearest(r.ops, lower)
		case AtUpper:
			x[j] = Nearest(r.ops, upper)
		}
	}
	noise := r.iterate(false, func(residual []W) {
		clear(residual)
		r.ops.Combine(residual, x[:n], p.Start, p.Start[1:], p.Index, r.entries)
		for i, activity := range residual {
			residual[i] = r.ops.Ldexp(x[n+i].Sub(activity), -r.exponent[n+i])
		}
	}, func(k int, change W, shift int) {
		j := r.basic[k]
		x[j] = x[j].Add(r.ops.Ldexp(change, shift+r.exponent[j]))
	})
	for _, j := range r.basic {
		lower, upper := r.bounds(int(j))
		if int(r.kernels.Exponent(x[j]))-r.exponent[j] <= noise {
			x[j] = r.ops.FromFloat64(0)
		}
		for outward, side := range [...]num.Number{lower, upper} {
			if side.IsInf() {
				continue
			}
			if gap := x[j].Sub(num.To(r.ops, side)); int(r.kernels.Exponent(gap))-r.exponent[j] <= noise {
				x[j] = Nearest(r.ops, side)
			} else if r.ops.Sign(gap) == 2*outward-1 {
				r.violated = true
			}
		}
	}
	return x
}

func (r *refiner[W]) reducedCosts() []W {
	p, n := r.p, r.p.Columns
	cost, d := make([]W, n), make([]W, n+p.Rows)
	num.ToSlice(r.ops, cost, p.Cost)
	reduce := func() {
		r.ops.Dots(d[:n], p.Start, p.Start[1:], p.Index, r.entries, d[n:])
		r.ops.Sub(d[:n], cost, d)
	}
	noise := r.iterate(true, func(residual []W) {
		reduce()
		for k, j := range r.basic {
			residual[k] = r.ops.Ldexp(d[j], r.exponent[j])
		}
	}, func(i int, change W, shift int) {
		d[n+i] = d[n+i].Add(r.ops.Ldexp(change, shift-r.exponent[n+i]))
	})
	reduce()
	for j, status := range r.f.Basis() {
		if status == Basic || int(r.kernels.Exponent(d[j]))+r.exponent[j] <= noise {
			d[j] = r.ops.FromFloat64(0)
		} else if status == Between || (status == AtUpper) != (r.ops.Sign(d[j]) > 0 == p.Maximize) {
			lower, upper := r.bounds(j)
			r.violated = r.violated || !lower.Equal(upper)
		}
	}
	return d
}

// iterate applies corrections, each to be multiplied by 2^shift, until they stop
// shrinking or are below the precision. Residuals and corrections are in the
// solver's scaling. It returns the exponent up to which an entry is rounding error.
func (r *refiner[W]) iterate(transposed bool, residualOf func([]W), correct func(k int, change W, shift int)) (noise int) {
	const margin = 4
	bits := r.ops.Precision()
	residual := make([]W, r.p.Rows)
	first, last := math.MinInt32/2, math.MaxInt32
	for r.meter.Context().Err() == nil {
		residualOf(residual)
		shift := int(r.kernels.Exponent(r.ops.MaxAbs(residual)))
		if shift == lu.ZeroExponent {
			return first - bits
		}
		r.ops.Scale(residual, powerOfTwo(r.ops, -shift), residual)
		vec.Load(r.ops, residual, r.f.solveVector(vec.Wrap(r.ops, residual), transposed))
		size := shift + int(r.kernels.Exponent(r.ops.MaxAbs(residual)))
		if size >= last {
			break
		}
		for k, change := range residual {
			correct(k, change, shift)
		}
		if first, last = max(first, size), size; size < first-bits+2*margin {
			break
		}
	}
	r.blurred = r.blurred || last > first-bits*3/4
	return min(last+margin, first-bits*3/4)
}
