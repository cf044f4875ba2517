package lu_test

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

var limits = lu.Limits{Negligible: -1000, Dependent: -25, Threshold: 3}

// randomMatrix has the given rank: after so many columns with a dominant entry
// in distinct rows come sums of two of those.
func randomMatrix[T arith.Field[T]](t testing.TB, random *rand.Rand, ops vec.Ops[T], rows, columns, rank int) *sparse.Matrix[T] {
	var entries []sparse.Triplet[T]
	independent := make([][]sparse.Triplet[T], rank)
	for j, pivotRow := range random.Perm(rows)[:rank] {
		independent[j] = append(independent[j], sparse.Triplet[T]{Row: pivotRow, Column: j, Value: ops.FromFloat64(4)})
		for range random.IntN(4) {
			value := ops.FromFloat64(float64(1+random.IntN(7)) / 8 * float64(1-2*random.IntN(2)))
			independent[j] = append(independent[j], sparse.Triplet[T]{Row: random.IntN(rows), Column: j, Value: value})
		}
		entries = append(entries, independent[j]...)
	}
	for j := rank; j < columns; j++ {
		for range 2 {
			for _, e := range independent[random.IntN(rank)] {
				e.Column = j
				entries = append(entries, e)
			}
		}
	}
	a, err := sparse.Assemble(rows, columns, entries)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func allColumns(n int) (columns []int32) {
	for j := range int32(n) {
		columns = append(columns, j)
	}
	return columns
}

// checkSolves fails unless both solves invert the basis with the given columns.
func checkSolves[T arith.Field[T]](t *testing.T, random *rand.Rand, ops vec.Ops[T], f *lu.Factor[T], a *sparse.Matrix[T], basis map[int32]int32, positions int) {
	t.Helper()
	x, y := lu.NewVector[T](positions), lu.NewVector[T](positions)
	rowResidual, positionResidual := make([]T, a.Rows), make([]T, positions)
	live := slices.Sorted(maps.Keys(basis))
	for range 1 + random.IntN(5) {
		i, value := int32(random.IntN(a.Rows)), ops.FromFloat64(random.Float64())
		x.Set(i, value)
		y.Set(live[i], value)
		rowResidual[i], positionResidual[live[i]] = value, value
	}
	f.Solve(x)
	f.SolveTransposed(y)
	var solved lu.Packed[T]
	x.Drain(&solved)
	column := func(j int32) ([]int32, []T) {
		if j < 0 {
			return []int32{^j}, []T{ops.FromFloat64(-1)}
		}
		return a.Column(int(j))
	}
	for p, k := range solved.Index {
		index, value := column(basis[k])
		for q, i := range index {
			rowResidual[i] = rowResidual[i].Sub(value[q].Mul(solved.Value[p]))
		}
	}
	for k, j := range basis {
		index, value := column(j)
		for q, i := range index {
			positionResidual[k] = positionResidual[k].Sub(value[q].Mul(y.Value[i]))
		}
	}
	for _, residual := range [][]T{rowResidual, positionResidual, x.Value} {
		if size := ops.Log2(ops.MaxAbs(residual)); !(size < float64(20-ops.Precision())) {
			t.Fatalf("a residual of 2^%.0f", size)
		}
	}
}

func testFactor[T arith.Field[T]](t *testing.T, like T, seeds uint64) {
	ops, kernels := vec.For(like), lu.KernelsFor(like)
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := 1 + random.IntN(150)
		f := lu.New(kernels, rows)
		positions := f.MakeRoom(rows)
		for _, rank := range []int{rows, 1 + random.IntN(rows)} {
			a := randomMatrix(t, random, ops, rows, rank+random.IntN(rows), rank)
			limits := limits
			limits.Choosy = seed%2 == 0
			if err := f.Factorize(work.Until(t.Context()), a, allColumns(a.Columns), limits); err != nil {
				t.Fatal(err)
			}
			if f.Columns[rank-1] < 0 || rank < rows && f.Columns[rank] >= 0 {
				t.Fatalf("seed %d: columns %v for rank %d", seed, f.Columns, rank)
			}
			basis := basisOf(f)
			for range 18 {
				checkSolves(t, random, ops, f, a, basis, positions)
				exchange(f, kernels, a, basis, lu.NewVector[T](positions), int32(random.IntN(a.Columns)))
			}
		}
	}
}

// exchange brings column j into the basis, at its largest pivot.
func exchange[T any](f *lu.Factor[T], kernels lu.FloatKernels[T], a *sparse.Matrix[T], basis map[int32]int32, x *lu.Vector[T], j int32) {
	index, value := a.Column(int(j))
	kernels.Spread(x, kernels.Unit(1), index, value)
	f.SolveEntering(x)
	var solved lu.Packed[T]
	x.Drain(&solved)
	best := 0
	for p, v := range solved.Value {
		if kernels.Exponent(v) > kernels.Exponent(solved.Value[best]) {
			best = p
		}
	}
	leaving := solved.Index[best]
	if j%2 == 0 {
		f.SolveLeaving(x, leaving)
		x.Clear()
	}
	delete(basis, leaving)
	basis[f.Update(x, leaving, solved.Value[best])] = j
}

func TestFactor(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testFactor(t, f64.Float(0), 100) })
	t.Run("double", func(t *testing.T) { testFactor(t, double.Float{}, 20) })
	t.Run("bigfloat", func(t *testing.T) { testFactor(t, bigfloat.Zero(200), 5) })
	t.Run("bare", func(t *testing.T) { testFactor(t, bare.Float(0), 5) })
}

func TestCancellation(t *testing.T) {
	ops := vec.For(f64.Float(0))
	a := randomMatrix(t, rand.New(rand.NewPCG(1, 0)), ops, 100, 300, 100)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := lu.New(lu.KernelsFor(f64.Float(0)), 100).Factorize(work.Until(ctx), a, allColumns(300), limits); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFactorize(b *testing.B) {
	const n = 2000
	a := randomMatrix(b, rand.New(rand.NewPCG(1, 0)), vec.For(f64.Float(0)), n, n, n)
	f, columns := lu.New(lu.KernelsFor(f64.Float(0)), n), allColumns(n)
	for b.Loop() {
		if err := f.Factorize(work.Until(b.Context()), a, columns, limits); err != nil {
			b.Fatal(err)
		}
	}
}

// arrowhead is a cycle of short columns, bordered by a few full rows and columns.
func arrowhead(t testing.TB, random *rand.Rand, n int) *sparse.Matrix[f64.Float] {
	const border = 3
	var entries []sparse.Triplet[f64.Float]
	add := func(i, j int, value float64) {
		entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: j, Value: f64.Float(value)})
	}
	for k := range n {
		add(k, k, 2)
		add((k+1)%n, k, random.Float64())
		for b := range border {
			if k%(b+1) == 0 {
				add(b, k, (random.Float64()-0.5)/8)
				add(k, b, (random.Float64()-0.5)/8)
			}
		}
	}
	a, err := sparse.Assemble(n, n, entries)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestFullLinesCostLinearWork(t *testing.T) {
	const n = 4000
	random := rand.New(rand.NewPCG(1, 0))
	a, f := arrowhead(t, random, n), lu.New(lu.KernelsFor(f64.Float(0)), n)
	if err := f.Factorize(work.Limited(t.Context(), 500*n), a, allColumns(n), limits); err != nil {
		t.Fatal(err)
	}
	checkSolves(t, random, vec.For(f64.Float(0)), f, a, basisOf(f), n)
}

func basisOf[T any](f *lu.Factor[T]) map[int32]int32 {
	basis := map[int32]int32{}
	for k, j := range f.Columns {
		basis[int32(k)] = j
	}
	return basis
}

func BenchmarkFactorizeArrowhead(b *testing.B) {
	const n = 20000
	a, f := arrowhead(b, rand.New(rand.NewPCG(1, 0)), n), lu.New(lu.KernelsFor(f64.Float(0)), n)
	for b.Loop() {
		if err := f.Factorize(work.Until(b.Context()), a, allColumns(n), limits); err != nil {
			b.Fatal(err)
		}
	}
}
