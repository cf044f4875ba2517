package block

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/bare"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/cpu"
)

// trial compares a set of kernels with its portable twin, or with their definition.
type trial[T arith.Field[T]] struct {
	*testing.T
	kernels, twin *Kernels[T]
	ops           vec.Ops[T]
	random        *rand.Rand
}

// eachLevel runs test with the kernels of each instruction set that this machine has.
func eachLevel[T arith.Field[T]](t *testing.T, like T, test func(trial[T])) {
	for level := range cpu.Best() + 1 {
		if level == cpu.Portable || routinesFor[T](level) != nil || runtime.GOARCH == "arm64" {
			t.Run(fmt.Sprintf("%T/%v", like, level), func(t *testing.T) {
				test(newTrial(t, like, forLevel(like, level)))
			})
		}
	}
}

func newTrial[T arith.Field[T]](t *testing.T, like T, kernels *Kernels[T]) trial[T] {
	return trial[T]{t, kernels, forLevel(like, cpu.Portable), vec.For(like), rand.New(rand.NewPCG(1, 2))}
}

// vector returns numbers of either sign below 1, with all their digits in use and no spare capacity.
func (t trial[T]) vector(n int) []T {
	x := make([]T, n)
	for i := range x {
		hi := 2*t.random.Float64() - 1
		x[i] = t.ops.FromPair(hi, hi*t.random.Float64()*0x1p-55)
	}
	return x
}

// matrix returns a random view that ends where its memory does, or some way before.
func (t trial[T]) matrix(rows, columns int) Matrix[T] {
	stride := rows + t.random.IntN(3)
	return Matrix[T]{rows, columns, stride, t.vector(max(columns-1, 0)*stride + rows + Slack*t.random.IntN(2))}
}

// list returns n ascending indices, in runs and apart, and a bound on them.
func (t trial[T]) list(n int) (list []int32, bound int) {
	for len(list) < n {
		if t.random.IntN(5) > 0 {
			list = append(list, int32(bound))
		}
		bound++
	}
	return list, bound
}

// near checks that got and want differ by at most some roundings of numbers near 1.
func (t trial[T]) near(what string, got, want []T, roundings int) {
	t.Helper()
	limit := t.ops.Ldexp(t.ops.FromFloat64(float64(roundings)), 4-t.ops.Precision())
	for i := range want {
		if gap := got[i].Sub(want[i]); !t.ops.Finite(gap) || gap.Cmp(limit) > 0 || gap.Neg().Cmp(limit) > 0 {
			t.Fatalf("%s: element %d is %v, want %v", what, i, got[i], want[i])
		}
	}
}

// checkUpdate compares one update with its definition, also where nothing may change.
func (t trial[T]) checkUpdate(rows, columns, depth int) {
	t.Helper()
	u := Update[T]{A: t.matrix(rows, depth), B: t.matrix(columns, depth), Lower: t.random.IntN(2) == 0}
	height, width := rows, columns
	if t.random.IntN(2) == 0 {
		u.Rows, height = t.list(rows)
		u.Columns, width = t.list(columns)
	}
	d := slices.Repeat([]T{t.ops.FromFloat64(1)}, depth)
	if t.random.IntN(4) > 0 {
		d = t.vector(depth)
		u.D = d
	}
	u.C = t.matrix(height, width)
	want := slices.Clone(u.C.Data)
	t.kernels.Apply(t.Context(), &u)
	for j := range columns {
		for i := range rows {
			at := place(u.Rows, i) + place(u.Columns, j)*u.C.Stride
			for l := range depth {
				want[at] = want[at].Sub(u.A.Column(l)[i].Mul(d[l]).Mul(u.B.Column(l)[j]))
			}
			if u.Lower && i < j {
				want[at] = u.C.Data[at]
			}
		}
	}
	t.near(fmt.Sprintf("update %d×%d×%d", rows, columns, depth), u.C.Data, want, depth*(2+depth/4))
}

func testUpdates[T arith.Field[T]](t trial[T]) {
	for rows := range 51 {
		for columns := range 6 {
			t.checkUpdate(rows, columns, t.random.IntN(5))
		}
	}
	for rows := stripRows - 1; rows < stripRows+25; rows++ {
		t.checkUpdate(rows, minPackedColumns+rows%4, minPackedDepth)
	}
	for range 3 {
		t.checkUpdate(packedSide+30, packedSide+5, 1)
		t.checkUpdate(13, 6, 2*packedSide+1)
	}
}

func TestUpdates(t *testing.T) {
	eachLevel(t, single(0), testUpdates)
	eachLevel(t, twofold{}, testUpdates)
}

// A product's error is relative to its own terms, however large its neighbours are.
func TestUpdatesDoNotDependOnScaling(t *testing.T) {
	eachLevel(t, twofold{}, func(t trial[twofold]) {
		a, d, c := t.matrix(40, 40), t.vector(40), NewMatrix[twofold](40, 40)
		want := NewMatrix[twofold](40, 40)
		t.twin.SubProduct(t.Context(), want, a, a, d, false)
		exponent := func(i int) int { return i%7*40 - 120 }
		for l := range d {
			d[l] = t.ops.Ldexp(d[l], -2*exponent(l))
			for i, x := range a.Column(l) {
				a.Column(l)[i] = t.ops.Ldexp(x, exponent(i)+exponent(l))
			}
		}
		t.kernels.SubProduct(t.Context(), c, a, a, d, false)
		for at, x := range c.Data {
			c.Data[at] = t.ops.Ldexp(x, -exponent(at%40)-exponent(at/40))
		}
		t.near("scaled update", c.Data, want.Data, 40*(2+40/4))
	})
}

func testSweeps[T arith.Field[T]](t trial[T]) {
	for rows := range 22 {
		for columns := range min(rows, 11) + 1 {
			a, weights := t.matrix(rows, columns), t.vector(rows)
			for name, sweep := range map[string]func(k *Kernels[T], x []T){
				"SubTimes":           func(k *Kernels[T], x []T) { k.SubTimes(x, a, weights) },
				"SubTransposedTimes": func(k *Kernels[T], x []T) { k.SubTransposedTimes(x, a, weights) },
				"Forward":            func(k *Kernels[T], x []T) { k.Forward(a, x) },
				"Backward":           func(k *Kernels[T], x []T) { k.Backward(a, x) },
			} {
				got := t.vector(rows + 4)
				want := slices.Clone(got)
				sweep(t.kernels, got)
				sweep(t.twin, want)
				t.near(fmt.Sprintf("%s %d×%d", name, rows, columns), got, want, rows*rows)
			}
		}
	}
}

func TestSweeps(t *testing.T) {
	eachLevel(t, single(0), testSweeps)
	eachLevel(t, twofold{}, testSweeps)
}

// pivots makes the diagonal that at gives dominant, with either sign, and returns bounds for it.
func (t trial[T]) pivots(n int, at func(j int) *T) Pivots[T] {
	p := Pivots[T]{Floor: t.vector(n), D: make([]T, n), Inverse: make([]T, n)}
	p.Substitute = make([]T, n)
	for j := range n {
		p.Substitute[j] = t.ops.FromFloat64(float64(t.ops.Sign(p.Floor[j]) * 2 * n))
		*at(j) = p.Substitute[j]
	}
	return p
}

// testFactor solves with the factors of matrices of all small sizes.
func testFactor[T arith.Field[T]](t trial[T]) {
	for n := 1; n < 4*leafWidth; n++ {
		a := t.matrix(n, n)
		p := t.pivots(n, func(j int) *T { return &a.Column(j)[j] })
		want, x := t.vector(n), make([]T, n)
		for j := range n {
			for i := range n {
				x[i] = x[i].Add(a.Column(min(i, j))[max(i, j)].Mul(want[j]))
			}
		}
		a.Data[0] = a.Data[0].Neg() // its substitute undoes this
		if replaced, err := t.kernels.Factor(t.Context(), a, p); replaced != 1 || err != nil {
			t.Fatalf("order %d: replaced %d pivots, want 1; error %v", n, replaced, err)
		}
		t.kernels.Forward(a, x)
		t.ops.Mul(x, x, p.Inverse)
		t.kernels.Backward(a, x)
		t.near(fmt.Sprint("solve of order ", n), x, want, n)
	}
}

func TestFactor(t *testing.T) {
	eachLevel(t, single(0), testFactor)
	eachLevel(t, twofold{}, testFactor)
	eachLevel(t, bare.Float(0), testFactor)
}

// denseThin returns a full lower triangle of order n as thin columns, with the diagonal stored last.
func denseThin(n, late int) *Thin {
	t := &Thin{Start: []int32{0}}
	for j := range n {
		for i := j + 1; i < n; i++ {
			t.Index = append(t.Index, int32(i))
		}
		t.Start = append(t.Start, int32(len(t.Index)))
	}
	for j := range n - late {
		for k := j + 1; k < n; k++ {
			t.Target = append(t.Target, int32(len(t.Index)+k))
			for at := t.Start[k]; at < t.Start[k+1]; at++ {
				t.Target = append(t.Target, at)
			}
		}
		t.Late = append(t.Late, uint8(late))
	}
	return t
}

func testThin[T arith.Field[T]](t trial[T]) {
	for n := 1; n < 15; n++ {
		thin := denseThin(n, n/2*(n%2))
		value, x := t.vector(triangle(n)), t.vector(2*n)
		diagonal := value[len(thin.Index):]
		p := t.pivots(n, func(j int) *T { return &diagonal[j] })
		diagonal[n/3] = diagonal[n/3].Neg()
		run := func(k *Kernels[T]) []T {
			value, x := slices.Clone(value), slices.Clone(x)
			p.D = value[len(thin.Index):]
			if replaced, err := k.Eliminate(t.Context(), thin, value, p); replaced != 1 || err != nil {
				t.Fatalf("order %d: replaced %d pivots, want 1; error %v", n, replaced, err)
			}
			k.EliminateLate(t.Context(), thin, value, p.D)
			k.ForwardThin(thin, value, x[:n], x[n:])
			k.ForwardThin(thin, value, x[:n], nil)
			k.BackwardThin(thin, value, x[:n], x[n:])
			k.BackwardThin(thin, value, x[n:], nil)
			return slices.Concat(value, p.Inverse, x)
		}
		t.near(fmt.Sprint("thin columns of order ", n), run(t.kernels), run(t.twin), n*n)
	}
}

func TestThin(t *testing.T) {
	eachLevel(t, single(0), testThin)
	eachLevel(t, twofold{}, testThin)
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestALargeUpdateStopsPartWay(t *testing.T) {
	eachLevel(t, single(0), func(t trial[single]) {
		a, c := t.matrix(1000, 64), NewMatrix[single](1000, 64)
		ctx := &countdown{t.Context(), 1}
		t.kernels.SubProduct(ctx, c, a, a.View(0, 0, 64, 64), nil, false)
		if first, last := c.Data[0], c.Data[len(c.Data)-1]; first == 0 || last != 0 {
			t.Errorf("the product runs from %v to %v, want only its start done", first, last)
		}
		p := t.pivots(64, func(j int) *single { return &a.Column(j)[j] })
		if _, err := t.kernels.Factor(ctx, a, p); !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	})
}
