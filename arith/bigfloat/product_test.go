package bigfloat

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/internal/number/block"
)

func randomMatrix(rng *rand.Rand, rows, columns, prec, spread int) block.Matrix[Float] {
	m := block.NewMatrix[Float](rows, columns)
	for i := range m.Data {
		switch x := fromBig(randomBig(rng, prec, spread)); rng.IntN(8) {
		case 0:
		case 1: // few significant bits, as a model's data have
			m.Data[i] = x.Round([]int{1, 53, 1 + rng.IntN(prec)}[rng.IntN(3)]).Round(prec)
		default:
			m.Data[i] = x
		}
	}
	return m
}

// The bound stated at addDot holds for each entry, however far the magnitudes are
// spread, and when the sum cancels.
func TestBlockUpdateErrorBound(t *testing.T) {
	const side = 5
	rng := rand.New(rand.NewPCG(4, 1))
	for _, prec := range []int{24, 64, 128, 129, 192, 256, 257, 512} {
		for trial := range 60 {
			depth, spread := 1+rng.IntN(40), []int{0, 30, 700}[trial%3]
			a, b := randomMatrix(rng, side, depth, prec, spread), randomMatrix(rng, side, depth, prec, spread)
			c := randomMatrix(rng, side, side, prec, spread)
			kernels := block.For(Zero(prec))
			if trial%2 == 0 { // start from the rounded product, so that only its error remains
				clear(c.Data)
				kernels.SubProduct(context.Background(), c, a, b, nil, false)
				for i, x := range c.Data {
					c.Data[i] = x.Neg()
				}
			}
			before := append([]Float(nil), c.Data...)
			kernels.SubProduct(context.Background(), c, a, b, nil, false)

			for entry, got := range c.Data {
				exact := before[entry].Big().SetPrec(exactBits)
				largest := before[entry].log2()
				for l := range depth {
					x, y := a.Column(l)[entry%side], b.Column(l)[entry/side]
					exact.Sub(exact, new(big.Float).SetPrec(exactBits).Mul(x.Big(), y.Big()))
					largest = max(largest, x.log2()+y.log2())
				}
				slack := kernelsAt(exactBits).Ldexp(Zero(exactBits).FromFloat64(float64((depth+1)*(depth+1))), int(max(math.Floor(largest), -1e6))-prec-56)
				low, high := fromBig(exact).Sub(slack).Round(prec), fromBig(exact).Add(slack).Round(prec)
				if got.Cmp(low) < 0 || got.Cmp(high) > 0 {
					t.Fatalf("%d bits, depth %d, spread %d: %v is not between %v and %v", prec, depth, spread, got, low, high)
				}
			}
		}
	}
}

func kernelsAt(prec int) kernels { return kernels{uint16(prec)} }

func TestDotPassesOnWhatIsNotFinite(t *testing.T) {
	for _, prec := range []int{128, 256, 512} {
		k := kernelsAt(prec)
		x, y := []Float{k.FromFloat64(1), {}}, []Float{k.FromFloat64(2), k.FromFloat64(math.Inf(1))}
		if got := k.Dot(x, y); got.IsFinite() {
			t.Errorf("%d bits: 1·2 + 0·∞ = %v", prec, got)
		}
	}
}

var benchmarkPrecisions = []int{128, 256, 512, 2048}

// denseMatrix has full mantissas, and magnitudes spread as in an interior-point method.
func denseMatrix(rows, columns, prec int) block.Matrix[Float] {
	rng, k := rand.New(rand.NewPCG(5, uint64(rows))), kernelsAt(prec)
	m := block.NewMatrix[Float](rows, columns)
	for i := range m.Data {
		m.Data[i] = k.Ldexp(k.FromFloat64(rng.NormFloat64()).Quo(k.FromFloat64(rng.Float64())), rng.IntN(40))
	}
	return m
}

func reportPerElement(b *testing.B, elements int) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*elements), "ns/element")
}

// BenchmarkBlockUpdate compares the kernel with an in-place loop on big.Float.
func BenchmarkBlockUpdate(b *testing.B) {
	const side, depth = 16, 64
	for _, prec := range benchmarkPrecisions {
		c, a := denseMatrix(side, side, prec), denseMatrix(side, depth, prec)
		b.Run(fmt.Sprintf("bits=%d/kernel", prec), func(b *testing.B) {
			kernels := block.For(Zero(prec))
			for b.Loop() {
				kernels.SubProduct(context.Background(), c, a, a, nil, false)
			}
			reportPerElement(b, side*side*depth)
		})
		b.Run(fmt.Sprintf("bits=%d/big.Float", prec), func(b *testing.B) {
			var rows [side][depth]*big.Float
			for i, x := range a.Data {
				rows[i%side][i/side] = x.Big()
			}
			// Alternating between two sums avoids the allocation of aliased operands.
			term, sum, next := new(big.Float), new(big.Float).SetPrec(uint(prec)), new(big.Float)
			for b.Loop() {
				for entry := range side * side {
					sum.SetInt64(1)
					for l := range depth {
						sum, next = next.Sub(sum, term.Mul(rows[entry%side][l], rows[entry/side][l])), sum
					}
				}
			}
			reportPerElement(b, side*side*depth)
		})
	}
}

func BenchmarkVectors(b *testing.B) {
	const n = 2000
	for _, prec := range benchmarkPrecisions {
		k, m := loopsFor(uint16(prec)), denseMatrix(n, 3, prec)
		dst, x, y := m.Column(0), m.Column(1), m.Column(2)
		hi, lo := make([]float64, n), make([]float64, n)
		k.Pairs(hi, lo, x)
		each := func(f func(i int)) func() {
			return func() {
				for i := range n {
					f(i)
				}
			}
		}
		for _, operation := range []struct {
			name string
			run  func()
		}{
			{"Add", func() { k.Add(dst, x, y) }},
			{"Mul", func() { k.Mul(dst, x, y) }},
			{"Quo", func() { k.Quo(dst, x, y) }},
			{"AddScaled", func() { k.AddScaled(dst, x, y[0], y) }},
			{"Dot", func() { dst[0] = k.Dot(x, y) }},
			{"Pairs", func() { k.Pairs(hi, lo, x) }},
			{"FromPairs", func() { k.FromPairs(dst, hi, lo) }},
			{"FromDecimal", each(func(i int) { dst[i] = k.FromDecimal(int64(i), -3) })},
			{"Text", each(func(i int) { _ = x[i].Text(0) })},
		} {
			b.Run(fmt.Sprintf("bits=%d/%s", prec, operation.name), func(b *testing.B) {
				for b.Loop() {
					operation.run()
				}
				reportPerElement(b, n)
			})
		}
	}
}
