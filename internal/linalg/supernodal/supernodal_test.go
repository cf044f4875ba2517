package supernodal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/linalg/symbolic"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// shape describes a random matrix: size sparse rows that each meet links near ones
// and one of the further dense rows, which all meet each other.
type shape struct{ size, links, reach, dense int }

var (
	smallShapes = []shape{{0, 0, 1, 0}, {1, 0, 1, 0}, {9, 0, 1, 0}, {40, 1, 3, 0}, {0, 0, 1, 37}, {120, 3, 120, 0}, {90, 2, 8, 21}}
	largeShapes = []shape{{40000, 2, 4, 0}, {7000, 3, 30, 70}, {1500, 4, 1500, 0}, {24000, 1, 9, 430}}
)

// system is a quasi-definite matrix with a dominant diagonal, and its pivots' bounds.
type system[T arith.Field[T]] struct {
	ops               vec.Ops[T]
	like              T
	lower             *sparse.Matrix[T]
	analysis          *symbolic.Analysis
	floor, substitute []T
	random            *rand.Rand
}

func newSystem[T arith.Field[T]](t testing.TB, like T, s shape) *system[T] {
	t.Helper()
	n := s.size + s.dense
	y := &system[T]{ops: vec.For(like), like: like, random: rand.New(rand.NewPCG(1, uint64(n)))}
	var entries []sparse.Triplet[T]
	weight := make([]float64, n)
	link := func(i, j int) {
		value := y.random.NormFloat64()
		weight[i], weight[j] = weight[i]+math.Abs(value), weight[j]+math.Abs(value)
		entries = append(entries, sparse.Triplet[T]{Row: i, Column: j, Value: y.ops.FromFloat64(value)})
	}
	for j := range s.size {
		for range s.links {
			if i := j + 1 + y.random.IntN(s.reach); i < s.size {
				link(i, j)
			}
		}
		if s.dense > 0 {
			link(s.size+j*s.dense/s.size, j)
		}
	}
	for j := s.size; j < n; j++ {
		for i := j + 1; i < n; i++ {
			link(i, j)
		}
	}
	for j := range n {
		sign := float64(1 - 2*y.random.IntN(2))
		entries = append(entries, sparse.Triplet[T]{Row: j, Column: j, Value: y.ops.FromFloat64(sign * (weight[j] + 1))})
		y.floor, y.substitute = append(y.floor, y.ops.FromFloat64(sign/2)), append(y.substitute, y.ops.FromFloat64(sign*0x1p200))
	}
	var err error
	if y.lower, err = sparse.Assemble(n, n, entries); err != nil {
		t.Fatal(err)
	}
	if y.analysis, err = symbolic.Analyze(t.Context(), &y.lower.Pattern, 1); err != nil {
		t.Fatal(err)
	}
	return y
}

func (y *system[T]) factor(t testing.TB, threads, wantReplaced int) *Factor[T] {
	t.Helper()
	f := New(y.analysis, y.like, threads)
	for range 2 { // the second time must not see the first
		if replaced, err := f.Factor(t.Context(), y.lower.Value, y.floor, y.substitute); replaced != wantReplaced || err != nil {
			t.Fatalf("replaced %d pivots, want %d; error %v", replaced, wantReplaced, err)
		}
	}
	return f
}

func (y *system[T]) vector() []T {
	x := make([]T, y.analysis.Size)
	for i := range x {
		x[i] = y.ops.FromFloat64(y.random.NormFloat64())
	}
	return x
}

// checkSolution checks every row of A·x = b but the skipped ones.
func (y *system[T]) checkSolution(t *testing.T, x, b []T, skipped ...int) {
	t.Helper()
	residual := slices.Clone(b)
	for j := range x {
		for e := y.lower.Start[j]; e < y.lower.Start[j+1]; e++ {
			i, a := int(y.lower.Index[e]), y.lower.Value[e]
			if residual[i] = residual[i].Sub(a.Mul(x[j])); i != j {
				residual[j] = residual[j].Sub(a.Mul(x[i]))
			}
		}
	}
	for i, r := range residual {
		if size := y.ops.Log2(r); !slices.Contains(skipped, i) && !(size < float64(10-y.ops.Precision())) {
			t.Fatalf("row %d has a residual of 2^%.0f", i, size)
		}
	}
}

func same[T arith.Field[T]](x, y []T) bool {
	return slices.EqualFunc(x, y, func(a, b T) bool { return a.Cmp(b) == 0 })
}

func testSolves[T arith.Field[T]](t *testing.T, like T, shapes []shape) {
	for _, s := range shapes {
		t.Run(fmt.Sprintf("%T%v", like, s), func(t *testing.T) {
			y := newSystem(t, like, s)
			b1, b2 := y.vector(), y.vector()
			x1, x2 := slices.Clone(b1), slices.Clone(b2)
			f := y.factor(t, 1, 0)
			f.Solve(x1)
			f.Solve(x2)
			y.checkSolution(t, x1, b1)
			y.factor(t, 3, 0).Solve2(b1, b2)
			if !same(x1, b1) || !same(x2, b2) {
				t.Error("Solve2 on three threads differs from Solve on one")
			}
		})
	}
}

func TestSolves(t *testing.T) {
	testSolves(t, f64.Float(0), slices.Concat(smallShapes, largeShapes))
	testSolves(t, double.Float{}, slices.Concat(smallShapes, largeShapes[1:]))
	testSolves(t, bigfloat.Zero(128), slices.Concat(smallShapes, largeShapes[1:2]))
	testSolves(t, bigfloat.Zero(300), smallShapes)
	testSolves(t, bare.Float(0), slices.Concat(smallShapes, largeShapes[1:2]))
}

func testBadPivots[T arith.Field[T]](t *testing.T, like T) {
	y := newSystem(t, like, shape{90, 2, 8, 41})
	dropped := []int{int(y.analysis.Perm[0]), int(y.analysis.Perm[50]), int(y.analysis.Perm[110])}
	y.floor[dropped[0]], y.substitute[dropped[0]] = y.floor[dropped[0]].Neg(), y.substitute[dropped[0]].Neg()
	for _, j := range dropped[1:] {
		y.floor[j] = y.ops.Ldexp(y.floor[j], 20)
	}
	b := y.vector()
	x := slices.Clone(b)
	f := y.factor(t, 1, len(dropped))
	f.Solve(x)
	y.checkSolution(t, x, b, dropped...)
	for _, j := range dropped {
		if size := y.ops.Log2(x[j]); !(size < -150) {
			t.Errorf("%T: dropped x[%d] is 2^%.0f", like, j, size)
		}
	}
	for _, e := range []int{0, len(y.lower.Value) - 2} {
		values := slices.Clone(y.lower.Value)
		values[e] = values[e].Quo(y.ops.FromFloat64(0))
		if _, err := f.Factor(t.Context(), values, y.floor, y.substitute); !errors.Is(err, ErrNotFinite) {
			t.Errorf("%T: an infinite entry %d gives the error %v", like, e, err)
		}
	}
}

func TestBadPivots(t *testing.T) {
	testBadPivots(t, f64.Float(0))
	testBadPivots(t, double.Float{})
	testBadPivots(t, bigfloat.Zero(128))
	testBadPivots(t, bare.Float(0))
}

// The large shapes are there to reach the code for threads.
func TestLargeShapesShareWorkAmongThreads(t *testing.T) {
	kinds := map[stepKind]bool{}
	for _, s := range largeShapes {
		l := layoutOf(newSystem(t, f64.Float(0), s).analysis, forHardware)
		if !l.parallelFactor {
			t.Errorf("%v is factored on one thread", s)
		}
		for _, step := range l.steps {
			kinds[step.kind] = kinds[step.kind] || l.parallelSolve
		}
	}
	for kind := range backwardPart + 1 {
		if !kinds[kind] {
			t.Errorf("no solve on several threads has a step of kind %d", kind)
		}
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyPointLeavesTheFactorUsable(t *testing.T) {
	y := newSystem(t, f64.Float(0), largeShapes[2])
	f := y.factor(t, 3, 0)
	for _, looks := range []int64{0, 1, 10, 100, 500} {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		if _, err := f.Factor(ctx, y.lower.Value, y.floor, y.substitute); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d looks the error is %v", looks, err)
		}
	}
	if _, err := f.Factor(t.Context(), y.lower.Value, y.floor, y.substitute); err != nil {
		t.Fatal(err)
	}
	b := y.vector()
	x := slices.Clone(b)
	f.Solve(x)
	y.checkSolution(t, x, b)
}

func testMemory[T arith.Field[T]](t *testing.T, like T) {
	for _, s := range largeShapes[1:] {
		y := newSystem(t, like, s)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		f := y.factor(t, 2, 0)
		runtime.ReadMemStats(&after)
		used, predicted := int64(after.TotalAlloc-before.TotalAlloc), Bytes(y.analysis, like, 2)
		if used > predicted+predicted/8 || predicted > used+used/2 {
			t.Errorf("%T%v: %d bytes were allocated and %d predicted", like, s, used, predicted)
		}
		x1, x2 := y.vector(), y.vector()
		if n := testing.AllocsPerRun(2, func() {
			if _, err := f.Factor(t.Context(), y.lower.Value, y.floor, y.substitute); err != nil {
				t.Fatal(err)
			}
			f.Solve2(x1, x2)
		}); n > 0 {
			t.Errorf("%T%v: refactoring makes %v allocations", like, s, n)
		}
	}
}

func TestMemory(t *testing.T) {
	testMemory(t, f64.Float(0))
	testMemory(t, double.Float{})
}

func BenchmarkFactor(b *testing.B) {
	for _, s := range []shape{{100000, 2, 4, 0}, {8000, 3, 8000, 0}} {
		y := newSystem(b, f64.Float(0), s)
		for threads := 1; threads <= runtime.GOMAXPROCS(0); threads *= 2 {
			b.Run(fmt.Sprintf("rows=%d/threads=%d", s.size, threads), func(b *testing.B) {
				f := y.factor(b, threads, 0)
				for b.Loop() {
					if _, err := f.Factor(b.Context(), y.lower.Value, y.floor, y.substitute); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
