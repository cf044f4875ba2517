package rebase

import (
	"context"
	"math"
	"slices"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/ipm"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/sparse"
)

// iterate is an interior point by variable, in the units of the tableau. The
// multipliers y depend on the basis, so it holds c − Aᵀy in their place.
type iterate struct {
	primal, dual, reducedCost []f64.Float
	kappa                     f64.Float
}

// local is a tableau rounded to float64, as the problem [T I]·x = b with x ≥ 0.
type local struct {
	ipm.Problem[f64.Float]
	variables []int // of its columns
	backend   kkt.Custom[f64.Float]
	threads   int
}

// newLocal lays out and analyses the problem for t's shape.
func newLocal(ctx context.Context, t *tableau, backend kkt.Backend, threads int) (*local, error) {
	rows, dense := len(t.basic)-borders, len(t.nonbasic)-borders
	a := &sparse.Matrix[f64.Float]{Pattern: sparse.Pattern{Rows: rows, Columns: dense + rows, Start: []int32{0}}}
	for range dense {
		for i := range int32(rows) {
			a.Index = append(a.Index, i)
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	for i := range int32(rows) {
		a.Index = append(a.Index, i)
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	a.Value = slices.Repeat([]f64.Float{1}, len(a.Index))
	l := &local{Problem: ipm.Problem[f64.Float]{A: a, B: make([]f64.Float, rows), C: make([]f64.Float, a.Columns), Signed: a.Columns}, threads: threads}
	if l.backend, _ = backend.(kkt.Custom[f64.Float]); l.backend != nil {
		return l, nil
	}
	method, _ := backend.(kkt.Method)
	if method == "" || method == kkt.Auto {
		method = kkt.Dense
	}
	plan, err := newton.NewPlan(ctx, &a.Pattern, string(method), threads)
	l.backend = func(a *sparse.Matrix[f64.Float], like f64.Float) (kkt.Solver[f64.Float], error) {
		return newton.Open(plan, a, like), nil
	}
	return l, err
}

// load rounds t, which has the shape that l was made for.
func (l *local) load(t *tableau) {
	l.variables = slices.Concat(t.nonbasic[borders:], t.basic[borders:])
	round := func(dst []f64.Float, src []wide) {
		for k, x := range src {
			// Smaller entries cannot matter before the next tableau, and their products would be subnormal, which is slow.
			dst[k] = zeroBelow(0x1p-150, f64.Float(t.ops.Float64(x)))
		}
	}
	round(l.B, t.borderColumnOf(dataLine))
	round(l.C, t.borderRowOf(dataLine))
	for c := range len(t.nonbasic) - borders {
		round(l.A.Value[l.A.Start[c]:], t.entries.Column(borders + c)[borders:])
	}
}

func zeroBelow(least float64, x f64.Float) f64.Float {
	if math.Abs(float64(x)) < least {
		return 0
	}
	return x
}

// advance iterates from a point, or for nil from the usual start, for as long as
// float64 can follow the tableau and count, which is told of each step, allows. It returns the last sound iterate and the steps to it.
func (l *local) advance(ctx context.Context, from *iterate, variables int, count func(ipm.Progress) bool) (to *iterate, steps int, err error) {
	const mostSteps, leastMargin = 60, 1
	m, err := ipm.New(ctx, &l.Problem, 0, &ipm.Options{Threads: l.threads, Corrections: 3, KKT: l.backend})
	if err != nil {
		return nil, 0, err
	}
	if from != nil {
		m.StartAt(l.pointOf(from))
	} else if err := m.Start(ctx); err != nil {
		return nil, 0, err
	}
	start, sound := l.NewPoint(), l.NewPoint()
	start.Set(m.Point)
	sound.Set(m.Point)
	m.Measure()
	for more := true; more && steps < mostSteps && drift(start, sound) < farEnough && m.Step(ctx, nil) == nil; {
		m.Measure()
		if more = count(m.Progress); steps > 0 && (m.Progress.Margin < leastMargin || !(drift(start, m.Point) < tooFar)) {
			break
		}
		sound.Set(m.Point)
		steps++
	}
	return l.iterateOf(sound, variables), steps, ctx.Err()
}

// The drifts at which a tableau has served, and at which its rounding to float64 begins to show.
const farEnough, tooFar = 1e10, 1e14

// drift returns the ratio between the greatest and the least factor by which the
// variables of one side have changed. The embedding's τ is among them, at 1.
func drift(from, to *ipm.Point[f64.Float]) float64 {
	side := func(from, to []f64.Float) float64 {
		least, greatest := 1.0, 1.0
		for k := range from {
			factor := float64(to[k] / from[k])
			least, greatest = min(least, factor), max(greatest, factor)
		}
		return greatest / least
	}
	return max(side(from.Primal, to.Primal), side(from.Dual, to.Dual))
}

func (l *local) pointOf(it *iterate) *ipm.Point[f64.Float] {
	point := l.NewPoint()
	for j, v := range l.variables {
		point.Primal[j], point.Dual[j] = it.primal[v], it.dual[v]
	}
	for i, v := range l.variables[len(l.C)-len(l.B):] {
		point.Y[i] = -it.reducedCost[v]
	}
	point.Kappa = it.kappa
	return point
}

func (l *local) iterateOf(point *ipm.Point[f64.Float], variables int) *iterate {
	it := &iterate{make([]f64.Float, variables), make([]f64.Float, variables), make([]f64.Float, variables), point.Kappa}
	products := make([]f64.Float, len(l.C))
	vec.For(f64.Float(0)).Dots(products, l.A.Start, l.A.Start[1:], l.A.Index, l.A.Value, point.Y)
	for j, v := range l.variables {
		it.primal[v], it.dual[v], it.reducedCost[v] = point.Primal[j], point.Dual[j], l.C[j]-products[j]
	}
	return it
}

// centre changes the iterate to the units in which all its pairs are near 1. It
// sets shift to their exponents, and returns that of the objective's unit.
func (it *iterate) centre(shift []int) (objective int) {
	mean := it.kappa
	for v, x := range it.primal {
		mean += x * it.dual[v]
	}
	objective = math.Ilogb(float64(mean) / float64(len(it.primal)+1))
	scale := func(x *f64.Float, exponent int) { *x = f64.Float(math.Ldexp(float64(*x), exponent)) }
	for v, x := range it.primal {
		shift[v] = (math.Ilogb(float64(x/it.dual[v])) + objective) / 2
		scale(&it.primal[v], -shift[v])
		scale(&it.dual[v], shift[v]-objective)
		scale(&it.reducedCost[v], shift[v]-objective)
	}
	scale(&it.kappa, -objective)
	return objective
}

// optimalBasis runs the simplex method on what is not negligible of the problem, which
// near the end of the path is its optimal faces. It reports which variables end basic.
func (l *local) optimalBasis(ctx context.Context, variables int) (isBasic []bool, pivots int, err error) {
	rows, dense := len(l.B), len(l.C)-len(l.B)
	significant := func(x f64.Float) f64.Float { return zeroBelow(1/tooFar, x) }
	a := &sparse.Matrix[f64.Float]{Pattern: l.A.Pattern}
	a.Columns, a.Start, a.Index = dense, a.Start[:dense+1], a.Index[:rows*dense]
	for _, entry := range l.A.Value[:rows*dense] {
		a.Value = append(a.Value, significant(entry))
	}
	solver := simplex.New(simplex.NewMatrix(a, 0))
	solver.MaxSteps = 4 * len(l.C)
	for j, cost := range l.C[:dense] {
		solver.SetCost(j, significant(cost))
		solver.SetBounds(j, simplex.Interval[f64.Float]{HasLower: true})
	}
	for i, side := range l.B {
		solver.SetBounds(dense+i, simplex.Interval[f64.Float]{Upper: significant(side), HasUpper: true})
	}
	_, err = solver.Solve(work.Until(ctx)) // whatever it ends with is a guess
	isBasic = make([]bool, variables)
	for j, status := range solver.Basis() {
		isBasic[l.variables[j]] = status == simplex.Basic
	}
	return isBasic, solver.Steps(), err
}
