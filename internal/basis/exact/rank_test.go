package exact

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// productOfPrimes multiplies the first so many that are tried from field on.
func productOfPrimes(field *prime, count int) *big.Int {
	product := big.NewInt(1)
	for range count {
		product, field = product.Mul(product, field.asBig), field.next()
	}
	return product
}

// withDiagonal returns L·D·U for random triangles with diagonals of 1, which has the rank of D modulo any prime.
func withDiagonal(random *rand.Rand, diagonal []*big.Int) (*sparse.Matrix[*big.Int], []int32) {
	n := len(diagonal)
	triangle := func() [][]int64 {
		rows := make([][]int64, n)
		for k, i := range random.Perm(n) {
			rows[i] = make([]int64, n)
			for j := range k {
				rows[i][j] = random.Int64N(5) - 2
			}
			rows[i][k] = 1
		}
		return rows
	}
	lower, upper := triangle(), triangle()
	return matrixOf(n, func(i, j int) *big.Int {
		sum := new(big.Int)
		for k, d := range diagonal {
			sum.Add(sum, new(big.Int).Mul(d, big.NewInt(lower[i][k]*upper[j][k])))
		}
		if sum.Sign() == 0 {
			return nil
		}
		return sum
	})
}

// Some of the diagonal is 0, and some is 0 modulo each of the first twelve primes tried.
func TestRanksAreExactWhateverThePrimes(t *testing.T) {
	meter, first := work.Until(t.Context()), liftingPrime(&sparse.Matrix[*big.Int]{}, 1)
	choices := []*big.Int{new(big.Int), productOfPrimes(first, 12), first.asBig, big.NewInt(1), big.NewInt(-3)}
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 3))
		diagonal, rank := make([]*big.Int, 1+random.IntN(5)), 0
		for k := range diagonal {
			diagonal[k] = choices[random.IntN(len(choices))]
			rank += min(diagonal[k].BitLen(), 1)
		}
		a, all := withDiagonal(random, diagonal)
		if liftingPrime(a, a.Rows).p != first.p {
			t.Fatal("the matrix was built for other primes")
		}
		if rank == a.Rows {
			checkSolves(t, a, all, rational.Vector{Numerators: diagonal, Denominator: big.NewInt(7)})
		} else if _, err := newSystem(meter, a, all, all); !errors.Is(err, ErrSingular) {
			t.Fatalf("seed %d: a singular matrix gives %v", seed, err)
		}
		// Columns that are listed twice make the matrix wide, and add nothing to its rank.
		columns := slices.Repeat(random.Perm(a.Columns), 1+int(seed%2))
		for asked := range a.Rows + 2 {
			if has, err := HasRank(meter, a, func(int32) bool { return true }, columns, asked); err != nil || has != (asked <= rank) {
				t.Fatalf("seed %d: the rank is %d, and that it reaches %d is %t, %v", seed, rank, asked, has, err)
			}
		}
		wantBasisOfRank(t, a, columns, rank)
	}
}

func wantBasisOfRank(t *testing.T, a *sparse.Matrix[*big.Int], listed []int, rank int) {
	t.Helper()
	basis, err := BasisOf(work.Until(t.Context()), a, listed)
	if err != nil {
		t.Fatal(err)
	}
	var rows, columns []int32
	for k, status := range basis {
		if k < a.Columns && status == simplex.Basic {
			columns = append(columns, int32(k))
		} else if k >= a.Columns && status != simplex.Basic {
			rows = append(rows, int32(k-a.Columns))
		}
	}
	if _, err := newSystem(work.Until(t.Context()), a, rows, columns); err != nil || len(columns) != rank {
		t.Fatalf("a basis has %d columns of a matrix of rank %d: %v", len(columns), rank, err)
	}
}

func TestRankCountsOnlyTheRowsKept(t *testing.T) {
	a, _ := matrixOf(3, func(i, j int) *big.Int { return big.NewInt([]int64{1, 2, 3, 5, 1, 1, 2, 4, 6}[3*i+j]) })
	for dropped, want := range []bool{true, false, true} {
		if has, err := HasRank(work.Until(t.Context()), a, func(i int32) bool { return int(i) != dropped }, []int{0, 1, 2}, 2); has != want || err != nil {
			t.Errorf("without row %d, that the rank is 2 is %t, %v", dropped, has, err)
		}
	}
}

// oneRow returns the problem with the row first·x + second·y, and the basis of x.
func oneRow(first, second *big.Int) (*measure.Problem, []simplex.Status) {
	zeros := make([]num.Number, 2)
	p := &problem.Problem{Cost: zeros, Lower: zeros, Upper: zeros, RowLower: zeros[:1], RowUpper: zeros[:1]}
	p.Pattern = sparse.Pattern{Rows: 1, Columns: 2, Start: []int32{0, 1, 2}, Index: []int32{0, 0}}
	p.Value = []num.Number{num.FromRat(new(big.Rat).SetInt(first)), num.FromRat(new(big.Rat).SetInt(second))}
	return measure.New(p), []simplex.Status{simplex.Basic, simplex.AtLower, simplex.AtLower}
}

func TestAPatternSurvivesItsPrimes(t *testing.T) {
	meter, one := work.Until(t.Context()), big.NewInt(1)
	p, basis := oneRow(one, one)
	field := primeOf(p.Source, basis)
	wantFullRow := func(pattern *Pattern, err error) {
		t.Helper()
		if err != nil || !slices.Equal(pattern.Row(0), []int32{1, 2}) {
			t.Errorf("x does not change with both y and the row: %v", err)
		}
	}
	p, _ = oneRow(one, field.asBig)
	wantFullRow(NewPattern(meter, p, basis))
	p, _ = oneRow(productOfPrimes(field, 20), one)
	wantFullRow(patternFrom(meter, field, p, basis))
	if _, err := NewPattern(meter, p, slices.Repeat([]simplex.Status{simplex.AtLower}, 3)); !errors.Is(err, ErrSingular) {
		t.Errorf("a basis without a column gives %v", err)
	}
}
