package rational_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
)

// randomNumbers mixes zeros, integers, decimals and fractions, short or long.
func randomNumbers(random *rand.Rand, n, spread int) (numbers []num.Number, rats []*big.Rat) {
	for range n {
		x := num.Decimal(random.Int64N(41)-20, random.IntN(2*spread+1)-spread)
		if random.IntN(3) == 0 {
			x = x.Quo(num.Int(1 + random.Int64N(1<<spread)))
		}
		numbers, rats = append(numbers, x), append(rats, x.Rat())
	}
	return numbers, rats
}

func TestVectorsAgreeWithRats(t *testing.T) {
	ops := vec.For(double.Float{})
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		numbers, xs := randomNumbers(random, 6, int(seed%40))
		_, ys := randomNumbers(random, 6, int(seed%7))
		x, y := rational.FromNumbers(numbers), rational.FromRats(ys)
		difference, texts, rounded, dot := x.Abs().Plus(-1, y), x.Strings(), rational.Round(ops, &x), new(big.Rat)
		for i, r := range xs {
			dot.Add(dot, new(big.Rat).Mul(r, ys[i]))
			want := new(big.Rat).Abs(r)
			if difference.At(i).Rat().Cmp(want.Sub(want, ys[i])) != 0 || texts[i] != r.RatString() {
				t.Fatalf("%v and %v: difference %v, text %s", r, ys[i], difference.At(i).Rat(), texts[i])
			}
			if x.At(i).Cmp(y.At(i)) != r.Cmp(ys[i]) || x.At(i).Cmp(rational.FromRat(r)) != 0 {
				t.Fatalf("%v and %v compare wrongly", r, ys[i])
			}
			size, _ := r.Float64()
			if digits := -math.Log10(math.Abs(size)); math.Abs(x.At(i).Digits()-digits) > 1e-9 {
				t.Fatalf("%v has %v digits", r, x.At(i).Digits())
			}
			roundingError := rational.FromRat(rounded[i].Rat()).Sub(x.At(i))
			if roundingError.Digits() < x.At(i).Digits()+31 || r.IsInt() && r.Num().BitLen() < 100 && roundingError.Sign() != 0 {
				t.Fatalf("%v rounds to %v", r, rounded[i])
			}
		}
		if x.Dot(y).Rat().Cmp(dot) != 0 {
			t.Fatalf("seed %d: wrong dot product", seed)
		}
	}
}
