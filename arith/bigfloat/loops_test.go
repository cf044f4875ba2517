package bigfloat

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/number/block"
)

var loopPrecisions = []int{64, 65, 100, 127, 128, 129, 192, 200, 255, 256, 257, 320, 384, 440, 512, 1100}

// exactSum is a sum without error, beside the logarithm of its largest term.
type exactSum struct {
	value   *big.Float
	largest float64
	terms   int
}

const exactBits = 1 << 13

func sumFrom(x Float) *exactSum { return &exactSum{x.Big().SetPrec(exactBits), x.log2(), 1} }

func (s *exactSum) add(x, y Float) *exactSum {
	s.value.Add(s.value, new(big.Float).SetPrec(exactBits).Mul(x.Big(), y.Big()))
	s.largest, s.terms = max(s.largest, x.log2()+y.log2()), s.terms+1
	return s
}

// require checks that got is the rounding of a number within slack·2^−prec·max|term| of s.
func (s *exactSum) require(t *testing.T, what string, got Float, prec int, slack float64) {
	t.Helper()
	radius := big.NewFloat(slack)
	radius.SetMantExp(radius, int(max(math.Floor(s.largest), -1e6))-prec)
	if math.IsInf(s.largest, -1) {
		radius.SetInt64(0)
	}
	low, high := new(big.Float).Sub(s.value, radius).SetPrec(uint(prec)), new(big.Float).Add(s.value, radius).SetPrec(uint(prec))
	if f := got.Big(); f == nil || f.Cmp(low) < 0 || f.Cmp(high) > 0 || got.Cmp(fromBig(f)) != 0 {
		t.Fatalf("%s at %d bits: %x is not between %x and %x", what, prec, got, low, high)
	}
}

func TestElementwiseLoopsAreNearest(t *testing.T) {
	const n = 600
	rng := rand.New(rand.NewPCG(6, 1))
	for _, prec := range loopPrecisions {
		k := loopsFor(uint16(prec))
		unit := k.FromFloat64(1)
		for _, spread := range []int{0, 2, 70, prec + 140} {
			m := randomMatrix(rng, n, 4, prec, spread)
			x, y, z, dst := m.Column(0), m.Column(1), m.Column(2), m.Column(3)
			for i := 0; i+1 < n; i += 6 { // sums that cancel
				x[i] = y[i].Add(k.Ldexp(x[i], -rng.IntN(prec+9)))
				x[i+1] = y[i+1].Mul(z[i+1]).Add(k.Ldexp(x[i+1], -rng.IntN(prec+9)))
			}
			check := func(what string, slack float64, want func(i int) *exactSum) {
				for i := range dst {
					want(i).require(t, what, dst[i], prec, slack)
				}
			}
			const fused, twoRoundings = 0x1p-56, 2
			k.Add(dst, x, y)
			check("Add", fused, func(i int) *exactSum { return sumFrom(x[i].Round(exactBits).Add(y[i])) })
			k.Sub(dst, x, y)
			check("Sub", fused, func(i int) *exactSum { return sumFrom(x[i].Round(exactBits).Sub(y[i])) })
			k.Mul(dst, x, y)
			check("Mul", fused, func(i int) *exactSum { return sumFrom(Float{}).add(x[i], y[i]) })
			k.AddScaled(dst, x, unit.Neg(), y)
			check("x − 1·y", fused, func(i int) *exactSum { return sumFrom(x[i].Round(exactBits).Sub(y[i])) })
			k.SubMul(dst, x, y, z)
			check("SubMul", twoRoundings, func(i int) *exactSum { return sumFrom(x[i]).add(y[i].Neg(), z[i]) })
			k.SubMul(dst, x, slices.Repeat([]Float{unit}, n), x)
			check("x − 1·x", 0, func(int) *exactSum { return sumFrom(Float{}) })
		}
	}
}

// What the assembly leaves to its twin comes out as the twin makes it, wherever it stands.
func TestLoopsAgreeOnUnusualOperands(t *testing.T) {
	for _, prec := range []int{128, 192, 256, 320, 512} {
		k, twin := loopsFor(uint16(prec)), kernelsAt(prec)
		three := k.FromFloat64(3)
		values := []Float{
			three, {}, k.FromFloat64(math.Inf(-1)), three.Neg(), k.FromFloat64(math.NaN()), Zero(600).FromRat(big.NewRat(1, 3)),
			k.Ldexp(three, maxExponent-2), k.Ldexp(three, -maxExponent),
		}
		var x, y []Float
		var from []int32
		for _, a := range values {
			for _, b := range values {
				x, y, from = append(x, a), append(y, b), append(from, int32(len(x)))
			}
		}
		to := append(from[1:len(x):len(x)], int32(len(x)))
		for name, run := range map[string]func(k loops, dst []Float){
			"Add":             func(k loops, dst []Float) { k.Add(dst, x, y) },
			"Mul":             func(k loops, dst []Float) { k.Mul(dst, x, y) },
			"Quo":             func(k loops, dst []Float) { k.Quo(dst, x, y) },
			"AddMul":          func(k loops, dst []Float) { k.AddMul(dst, x, x, y) },
			"Dots":            func(k loops, dst []Float) { k.Dots(dst, from, to, from, x, y) },
			"Combine":         func(k loops, dst []Float) { k.Combine(dst, x, from, to, from, y) },
			"one long run":    func(k loops, dst []Float) { k.Combine(dst, x[:1], from, to[len(to)-1:], from, y) },
			"subDotsBackward": func(k loops, dst []Float) { k.subDotsBackward(dst, from, to, from, x, y) },
			"subTimes":        func(k loops, dst []Float) { k.subTimes(dst, from, x, 1, x[:1]) },
		} {
			got, want := slices.Clone(y), slices.Clone(y)
			run(k, got)
			run(twin, want)
			for i := range got {
				if got[i].Cmp(want[i]) != 0 {
					t.Errorf("%s at %d bits, on %x and %x: %x, want %x", name, prec, x[i], y[i], got[i], want[i])
				}
			}
		}
	}
}

func TestWordLoopsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	words := func(n int) []uint64 {
		x := make([]uint64, n)
		for i := range x {
			x[i] = []uint64{0, math.MaxUint64, rng.Uint64()}[rng.IntN(3)]
		}
		return x
	}
	for range 5000 {
		x, y := words(1+rng.IntN(12)), words(1+rng.IntN(12))
		got := words(1 + rng.IntN(len(x)+len(y)))
		want := slices.Clone(got)
		multiplyWords(got, x, y)
		multiplyWordsPortably(want, x, y)
		x = x[:rng.IntN(min(len(x), len(got)))]
		shift, mask := rng.UintN(64), -rng.Uint64N(2)
		addWords(got, x, shift, y[0], mask)
		addWordsPortably(want, x, shift, y[0], mask)
		if !slices.Equal(got, want) {
			t.Fatalf("%x, want %x", got, want)
		}
	}
}

// The bound stated at limbProduct holds for each entry of a large update, whatever
// its shape and however far the magnitudes are spread, and nothing else changes.
func TestLargeUpdateErrorBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	for _, prec := range loopPrecisions {
		kernels := block.For(Zero(prec))
		for trial, spread := range []int{0, 12, 40, 150, 700, 3, 3, 3} {
			size := [3]int{1 + rng.IntN(24), 1 + rng.IntN(14), 1 + rng.IntN(20)}
			if trial >= 5 && prec%128 == 0 {
				size = [3]int{9, 5, 7}
				size[trial-5] = 141
			}
			if trial%2 == 1 && trial < 5 && prec%64 != 1 { // large enough for residues
				size = [3]int{37, 21, 40}
			}
			u := block.Update[Float]{
				A: randomMatrix(rng, size[0], size[2], prec, spread), B: randomMatrix(rng, size[1], size[2], prec, spread),
				C: randomMatrix(rng, 2*size[0], size[1]+1, prec, spread), Lower: rng.IntN(2) == 0,
				D: make([]Float, size[2]),
			}
			for l := range u.D { // so that B·D is exact
				u.D[l] = kernelsAt(prec).Ldexp(Zero(prec).FromFloat64(float64(rng.IntN(5)-2)), rng.IntN(spread+1))
			}
			for i := range size[0] {
				u.Rows = append(u.Rows, int32(2*i+rng.IntN(2)))
			}
			before := slices.Clone(u.C.Data)
			kernels.Apply(t.Context(), &u)
			for at, got := range u.C.Data {
				i, j := slices.Index(u.Rows, int32(at%u.C.Rows)), at/u.C.Rows
				want := sumFrom(before[at])
				if i < 0 || j == size[1] {
					want.require(t, "an entry beside the update", got, prec, 0)
				} else if i >= j || !u.Lower {
					for l, d := range u.D {
						want.add(u.A.Column(l)[i].Neg(), u.B.Column(l)[j].Mul(d))
					}
					want.require(t, fmt.Sprint("update ", size, " with spread ", spread), got, prec, float64(want.terms)/4)
				}
			}
		}
	}
}

func TestLargeUpdatePassesOnWhatIsNotFinite(t *testing.T) {
	for _, prec := range []int{128, 512} {
		a, c := denseMatrix(20, 20, prec), denseMatrix(20, 20, prec)
		a.Column(3)[9], c.Column(1)[2] = inf(false, 0), nan(0)
		block.For(Zero(prec)).SubProduct(t.Context(), c, a, a, nil, false)
		for at, x := range c.Data {
			if spoilt := at%20 == 9 || at/20 == 9 || at == 22; x.IsFinite() == spoilt {
				t.Fatalf("%d bits: entry %d is %v", prec, at, x)
			}
		}
	}
}

// BenchmarkLargeUpdate times a multiply-add in the update of a 256×128 block by a 128-wide panel.
func BenchmarkLargeUpdate(b *testing.B) {
	const rows, width = 256, 128
	for _, prec := range []int{128, 192, 256, 320, 512, 1024, 2048} {
		b.Run(fmt.Sprint("bits=", prec), func(b *testing.B) {
			c, a, d := denseMatrix(rows, width, prec), denseMatrix(rows, width, prec), denseMatrix(width, 1, prec)
			kernels := block.For(Zero(prec))
			for b.Loop() {
				kernels.SubProduct(b.Context(), c, a, a.View(0, 0, width, width), d.Data, false)
			}
			reportPerElement(b, rows*width*width)
		})
	}
}

func TestSparseSumsKeepTheFusedBound(t *testing.T) {
	const size = 40
	rng := rand.New(rand.NewPCG(10, 1))
	for _, prec := range loopPrecisions {
		for _, spread := range []int{0, 50, prec} {
			start, index := []int32{0}, []int32(nil)
			for range size {
				for _, i := range rng.Perm(size)[:rng.IntN(6)] {
					index = append(index, int32(i))
				}
				start = append(start, int32(len(index)))
			}
			k, value, m := loopsFor(uint16(prec)), randomMatrix(rng, len(index), 1, prec, spread).Data, randomMatrix(rng, size, 2, prec, spread)
			x, dots := m.Column(0), m.Column(1)
			k.Dots(dots, start, start[1:], index, value, x)
			errors := slices.Clone(dots)
			k.subDotsBackward(errors, start, start[1:], index, value, x)
			for i := range dots {
				sum, rest := sumFrom(Float{}), sumFrom(dots[i])
				for p := start[i]; p < start[i+1]; p++ {
					sum.add(value[p], x[index[p]])
					rest.add(value[p].Neg(), x[index[p]])
				}
				slack := float64(sum.terms*sum.terms) * 0x1p-56
				sum.require(t, "Dots", dots[i], prec, slack)
				rest.require(t, "subDotsBackward", errors[i], prec, slack)
			}
		}
	}
}

func TestLoopsDoNotAllocateUpTo256Bits(t *testing.T) {
	for _, prec := range []int{128, 256} {
		k, kernels, a, c := loopsFor(uint16(prec)), block.For(Zero(prec)), denseMatrix(64, 64, prec), denseMatrix(64, 64, prec)
		x, y, ctx := a.Column(0), c.Column(0), t.Context()
		if n := testing.AllocsPerRun(2, func() {
			k.AddScaled(y, y, k.Dot(x, x), x)
			k.Scale(y, k.MinRatio(y, x), y)
			kernels.SubProduct(ctx, c, a, a, x, true)
			kernels.Forward(a, y)
		}); n > 0 {
			t.Errorf("%d bits: %v allocations", prec, n)
		}
	}
}

func TestCombineWithDenseBlocks(t *testing.T) {
	const rows = 12
	rng := rand.New(rand.NewPCG(9, 1))
	for _, prec := range []int{64, 128, 256, 512} {
		start, index := []int32{0}, []int32(nil)
		for _, repeats := range []int{1, 3, 2, denseRuns + 5, 1, 4} {
			pattern := rng.Perm(rows)[:minDenseLength+rng.IntN(3)]
			for range repeats {
				for _, i := range pattern {
					index = append(index, int32(i))
				}
				start = append(start, int32(len(index)))
			}
		}
		value, weight := randomMatrix(rng, len(index), 1, prec, 9).Data, randomMatrix(rng, len(start)-1, 1, prec, 9).Data
		dst, want := randomMatrix(rng, rows, 1, prec, 9).Data, make([]*exactSum, rows)
		for i, x := range dst {
			want[i] = sumFrom(x)
		}
		for k, w := range weight {
			for p := start[k]; p < start[k+1]; p++ {
				want[index[p]].add(w, value[p])
			}
		}
		loopsFor(uint16(prec)).Combine(dst, weight, start, start[1:], index, value)
		for i, got := range dst {
			want[i].require(t, "Combine", got, prec, 16*float64(want[i].terms))
		}
	}
}
