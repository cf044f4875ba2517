package enclose

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

func TestSizesRoundUpAndStayClose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() num.Number { return num.Decimal(random.Int64N(1e17), random.IntN(900)-450) }
	for range 2000 {
		x, y := draw(), draw()
		if random.IntN(2) == 0 {
			y = x.Mul(num.Decimal(random.Int64N(1e9), random.IntN(40)-30))
		}
		for name, c := range map[string]struct {
			got  size
			want num.Number
		}{"itself": {sizeOf(x), x}, "sum": {sizeOf(x).plus(sizeOf(y)), x.Add(y)}, "product": {sizeOf(x).times(sizeOf(y)), x.Mul(y)},
			"reciprocal": {sizeOf(x).reciprocal(), num.Int(1).Quo(x)}} {
			want := rational.FromNumber(c.want)
			if excess := c.got.fraction().Sub(want); excess.Sign() < 0 || excess.Digits() < want.Digits()+13 {
				t.Fatalf("%s of %v and %v is %v", name, x, y, c.got)
			}
		}
		if sizeOf(x).exceeds(sizeOf(y)) && x.Cmp(y) <= 0 || sizeOf(x).exceeds(sizeOf(x)) {
			t.Fatalf("%v is taken to exceed %v", x, y)
		}
	}
}

// randomEquations returns n of them, whose last is nearly the sum of two others.
func randomEquations(random *rand.Rand, n int, density float64, nearness int) *equations {
	var entries []sparse.Triplet[num.Number]
	for i := range n - 1 {
		for j := range n {
			if value := num.Decimal(1+random.Int64N(999), -3).Mul(num.Int(2*random.Int64N(2) - 1)); i == j || random.Float64() < density {
				if entries = append(entries, sparse.Triplet[num.Number]{Row: i, Column: j, Value: value}); i < 2 {
					entries = append(entries, sparse.Triplet[num.Number]{Row: n - 1, Column: j, Value: value.Mul(num.Int(int64(1 + 1000*i)))})
				}
			}
		}
	}
	a, _ := sparse.Assemble(n, n, append(entries, sparse.Triplet[num.Number]{Row: n - 1, Column: n - 1, Value: num.Decimal(1, -nearness)}))
	return &equations{Matrix: *a, rowShift: make([]int, n), columnShift: make([]int, n)}
}

// The radii must cover B⁻¹r for the worst signs of r, in every arithmetic, with and without the core inverted.
func TestRadiiCoverTheExactSolution(t *testing.T) {
	bounded, sharper := 0, 0
	for seed := range uint64(36) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := 10 + random.IntN(25)
		q := randomEquations(random, n, []float64{0.05, 0.2, 1}[seed%3], random.IntN(12))
		b, err := boundInverse(work.Until(t.Context()), q, ladder.Ladder{}.AtLeast([]int{53, 53, 106, 192}[seed%4]))
		if err != nil {
			t.Fatal(err)
		}
		ones := slices.Repeat([]size{power(0)}, len(b.rows))
		plain, plainHolds := b.radii(ones)
		if plainHolds {
			bounded++
			wantCover(t, q, b, plain)
		}
		if b.sharpen(work.Until(t.Context())) != nil {
			continue
		}
		if sharp, holds := b.radii(ones); holds {
			wantCover(t, q, b, sharp)
			if !plainHolds || largest(sharp).less(largest(plain)) {
				sharper++
			}
		}
	}
	if bounded < 18 || sharper < 9 {
		t.Errorf("%d inverses were bounded, and %d more sharply by their core", bounded, sharper)
	}
}

// wantCover compares radii with the sums of the exact inverse's rows.
func wantCover(t *testing.T, q *equations, b *inverse, radii []size) {
	t.Helper()
	a, sums := rational.NewMatrix(&q.Matrix), make([]big.Float, q.Columns)
	for _, i := range b.rows {
		unit := make([]num.Number, q.Rows)
		unit[i] = num.Int(1)
		column, err := exact.Solve(work.Until(t.Context()), a, b.rows, b.columns, rational.FromNumbers(unit))
		if errors.Is(err, exact.ErrConflict) {
			return // the factorization took a nearly dependent equation for a dependent one
		} else if err != nil {
			t.Fatal(err)
		}
		for j := range sums {
			sums[j].Add(&sums[j], column.At(j).Abs().Big(200))
		}
	}
	for k, j := range b.columns {
		if radii[k].fraction().Big(200).Cmp(&sums[j]) < 0 {
			t.Fatalf("unknown %d may move by %v, and its radius is %v", j, &sums[j], radii[k])
		}
	}
}
