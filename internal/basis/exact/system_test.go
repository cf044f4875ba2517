package exact

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// randomInt returns a nonzero integer of either sign with up to so many bits.
func randomInt(random *rand.Rand, bits int) *big.Int {
	n := big.NewInt(1)
	for range random.IntN(bits) {
		n.Lsh(n, 1).SetBit(n, 0, random.UintN(2))
	}
	if random.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func TestPrimeArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, size := range []int{33, 54, 62} {
		f := primeBelow(1 << size)
		for range 300 {
			a, b := int64(random.Uint64()), int64(random.Uint64())
			product := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
			w := wide{}.plus(a, b)
			if w.big().Cmp(product) != 0 || f.residue(w) != product.Mod(product, f.asBig).Uint64() {
				t.Fatalf("%d·%d modulo %d", a, b, f.p)
			}
			if x := f.entry(f.balanced(f.residue(w))); f.mul(f.Invert(x), x) != f.Unit(1) {
				t.Fatalf("1/%d modulo %d", x, f.p)
			}
		}
		r := radix{powers: []*big.Int{f.asBig}}
		for _, bits := range []int{1, size, size + 2, 200, 30000} {
			if n := randomInt(random, bits); r.value(new(big.Int), f.appendDigits(nil, n)).Cmp(n) != 0 {
				t.Fatalf("%v does not come back from base %d", n, f.p)
			}
		}
	}
}

func TestReconstruct(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	p := primeBelow(1 << 54).asBig
	for range 200 {
		want := new(big.Rat).SetFrac(randomInt(random, 2000), randomInt(random, 2000))
		digits := (want.Num().BitLen()+want.Denom().BitLen()+spareBits)/53 + 1
		for _, digits := range []int{digits, digits - 3} {
			modulus := new(big.Int).Exp(p, big.NewInt(int64(max(digits, 1))), nil)
			residue := new(big.Int).ModInverse(want.Denom(), modulus)
			got, bits := reconstruct(residue.Mul(residue, want.Num()), modulus, spareBits)
			enough := modulus.BitLen() > want.Num().BitLen()+want.Denom().BitLen()+spareBits
			if enough && (got == nil || got.Cmp(want.Denom()) != 0 || bits != want.Num().BitLen()) {
				t.Fatalf("got denominator %v for %v", got, want)
			}
			if got != nil && got.Cmp(want.Denom()) != 0 {
				t.Fatalf("too few digits gave denominator %v for %v", got, want)
			}
		}
	}
}

// matrixOf returns the square matrix with the given entries, nil for none.
func matrixOf(n int, entry func(i, j int) *big.Int) (a *sparse.Matrix[*big.Int], all []int32) {
	a = &sparse.Matrix[*big.Int]{Pattern: sparse.Pattern{Rows: n, Columns: n, Start: []int32{0}}}
	for j := range n {
		for i := range n {
			if v := entry(i, j); v != nil {
				a.Index, a.Value = append(a.Index, int32(i)), append(a.Value, v)
			}
		}
		a.Start, all = append(a.Start, int32(len(a.Index))), append(all, int32(j))
	}
	return a, all
}

// checkSolves fails unless both solves satisfy their equations exactly.
func checkSolves(t *testing.T, a *sparse.Matrix[*big.Int], all []int32, b rational.Vector) {
	t.Helper()
	s, err := newSystem(work.Until(t.Context()), a, all, all)
	if err != nil {
		t.Fatal(err)
	}
	x, xErr := s.solve(work.Until(t.Context()), b)
	y, yErr := s.solveTransposed(work.Until(t.Context()), b)
	if err := errors.Join(xErr, yErr); err != nil {
		t.Fatal(err)
	}
	ax, ay := rational.Zeros(a.Rows, 0), rational.Zeros(a.Rows, 0)
	for j := range a.Columns {
		index, value := a.Column(j)
		for p, i := range index {
			ax[i].Add(ax[i], new(big.Int).Mul(value[p], x.Numerators[j]))
			ay[j].Add(ay[j], new(big.Int).Mul(value[p], y.Numerators[i]))
		}
	}
	for i := range ax {
		if rational.Over(ax[i], x.Denominator).Cmp(b.At(i)) != 0 || rational.Over(ay[i], y.Denominator).Cmp(b.At(i)) != 0 {
			t.Fatalf("equation %d of %d does not hold", i, a.Rows)
		}
	}
}

func TestSolve(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, bits := random.IntN(25), []int{2, 10, 60, 300}[seed%4]
		a, all := matrixOf(n, func(i, j int) *big.Int {
			v := randomInt(random, bits)
			switch {
			case i == j: // odd, and the rest even: so is the determinant odd
				return v.SetBit(v, 0, 1)
			case random.IntN(n) < int(seed%5):
				return v.Lsh(v, 1)
			}
			return nil
		})
		b := rational.Vector{Numerators: rational.Zeros(n, 0), Denominator: big.NewInt(21)}
		for range random.IntN(n + 1) {
			b.Numerators[random.IntN(n)] = randomInt(random, 1+int(seed%3)*200)
		}
		checkSolves(t, a, all, b)
	}
}

// Multiples of the prime's powers, and their neighbours, look like short fractions for many digits.
func TestSolutionsBuiltFromThePrime(t *testing.T) {
	p := liftingPrime(&sparse.Matrix[*big.Int]{}, 1).asBig
	var numbers []*big.Int
	for _, exponent := range []int64{1, 2, 9} {
		power := new(big.Int).Exp(p, big.NewInt(exponent), nil)
		numbers = append(numbers, power, new(big.Int).Add(power, big.NewInt(3)), new(big.Int).Exp(big.NewInt(41), big.NewInt(20*exponent), nil))
	}
	for _, entry := range numbers {
		a, all := matrixOf(1, func(int, int) *big.Int { return entry })
		for _, side := range numbers {
			checkSolves(t, a, all, rational.Vector{Numerators: []*big.Int{side}, Denominator: big.NewInt(1)})
		}
	}
}

func TestUnluckyPrimeAndSingularMatrix(t *testing.T) {
	one := rational.Vector{Numerators: []*big.Int{big.NewInt(1)}, Denominator: big.NewInt(1)}
	a, all := matrixOf(1, func(int, int) *big.Int { return big.NewInt(3) })
	first, err := newSystem(work.Until(t.Context()), a, all, all)
	if err != nil {
		t.Fatal(err)
	}
	a.Value[0] = first.field.asBig
	checkSolves(t, a, all, one)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := first.solve(work.Until(ctx), one); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}

	a, all = matrixOf(3, func(i, j int) *big.Int { return big.NewInt(int64(1 + 3*i + j)) })
	if _, err := newSystem(work.Until(t.Context()), a, all, all); !errors.Is(err, ErrSingular) {
		t.Errorf("singular: %v", err)
	}
}
