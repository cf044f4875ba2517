package verdict

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
)

func wantInBall(t *testing.T, what string, b ball, exact num.Number) {
	t.Helper()
	if !(b.largest() <= math.MaxFloat64) {
		if b.isPositive() || b.negated().isPositive() {
			t.Fatalf("%s has a sign, from %v", what, b)
		}
	} else if exact.Sub(num.FromFloat64(b.middle)).Abs().Cmp(num.FromFloat64(b.radius)) > 0 || exact.Abs().Cmp(num.FromFloat64(b.largest())) > 0 {
		t.Fatalf("%s is %v, outside %v", what, exact.Float64(), b)
	}
}

func TestDenseResidualsEncloseTheExactOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	draw := func(exponents ...int) float64 {
		return float64(rng.IntN(19)-9) / 10 * math.Pow10(exponents[rng.IntN(len(exponents))])
	}
	for range 2000 {
		constant, data := draw(0, -300, 200), []float64{draw(0, -170, 170), draw(0, -170)}
		x := balls{[]float64{draw(0, -170, 170), draw(0, -170)}, []float64{math.Abs(draw(0, -170, -400, -400)), 0}}
		exact := num.Shortest(constant)
		for k, a := range data {
			exact = exact.Sub(num.Shortest(a).Mul(num.FromFloat64(x.middles[k]).Add(num.FromFloat64(x.radii[k]))))
		}
		wantInBall(t, "a residual", residual(constant, data, x), exact)
	}
	wantInBall(t, "an end", ball{1, 0x1p-60}, num.Int(1).Add(num.FromFloat64(0x1p-60)))
	// Neither term moves the largest float64, and together they make it overflow.
	wantInBall(t, "an overflow", residual(0, []float64{math.MaxFloat64, 0x1p969, 0x1p969}, balls{middles: []float64{-1, -1, -1}}), num.Inf(1))
}

// The second unknown is far smaller than the first, and the inverse leaks the first one's error into it.
func TestDenseSolutionsEncloseTheExactOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for range 500 {
		first, second, leak := float64(1+rng.IntN(99))/10, float64(1+rng.IntN(99))/10, rng.Float64()*1e-9
		right := []float64{float64(rng.IntN(99)) / 10, float64(rng.IntN(99)) * math.Pow10(-rng.IntN(300))}
		s := newSquare([][]float64{{first, 0}, {0, second}}, [][]float64{{(1 + leak) / first, leak}, {leak * float64(rng.IntN(2)), (1 - leak) / second}})
		x := s.solve(right)
		wantInBall(t, "the first unknown", x.at(0), num.Shortest(right[0]).Quo(num.Shortest(first)))
		wantInBall(t, "the second unknown", x.at(1), num.Shortest(right[1]).Quo(num.Shortest(second)))
	}
}

// The first inverse is exact for the float64s, and is a tenth off for the decimals that they stand for.
func TestDenseSquaresAreNonsingularAsWritten(t *testing.T) {
	const small = 0x1p-52 // 1.0000000000000002 is less than 1 + small
	for name, c := range map[string][2][][]float64{
		"nearly singular": {{{1, 1}, {1, 1 + small}}, {{1/small + 1, -1 / small}, {-1 / small, 1 / small}}},
		"wrong inverse":   {{{1}}, {{0}}},
		"no number":       {{{1}}, {{math.NaN()}}},
	} {
		if newSquare(c[0], c[1]) != nil {
			t.Errorf("%s: it passes", name)
		}
	}
}

func TestDenseRadiiAllowForAPoorInverse(t *testing.T) {
	s := &square{rows: [][]float64{{1}}, inverse: [][]float64{{0.625}}, defects: []float64{0.375}}
	wantInBall(t, "the unknown", s.solve([]float64{1}).at(0), num.Int(1))
	const off = 0x1p-30
	if s = newSquare([][]float64{{1, 0}, {0, 1}}, [][]float64{{1 + off, 0}, {-off, 1}}); min(s.defects[0], s.defects[1]) < off {
		t.Errorf("the defects are %v", s.defects)
	}
}
