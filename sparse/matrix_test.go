package sparse_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/sparse"
)

func TestOperations(t *testing.T) {
	t.Run("float64", func(t *testing.T) { testOperations(t, f64.Float(0)) })
	t.Run("double", func(t *testing.T) { testOperations(t, double.Float{}) })
}

// testOperations compares each operation with the triplets through the form yᵀ·A·x,
// which is exact on small integers.
func testOperations[T arith.Field[T]](t *testing.T, like T) {
	rng := rand.New(rand.NewPCG(1, 2))
	vector := func(n int) []T {
		v := make([]T, n)
		for k := range v {
			v[k] = like.FromRat(big.NewRat(rng.Int64N(41)-20, 1))
		}
		return v
	}
	for range 100 {
		x, y := vector(rng.IntN(12)), vector(rng.IntN(12))
		var entries []sparse.Triplet[T]
		var want T
		for _, value := range vector(rng.IntN(len(x)*len(y) + 1)) {
			i, j := rng.IntN(len(y)), rng.IntN(len(x))
			entries = append(entries, sparse.Triplet[T]{Row: i, Column: j, Value: value})
			want = want.Add(y[i].Mul(value).Mul(x[j]))
		}
		must := func(m *sparse.Matrix[T], err error) *sparse.Matrix[T] {
			if err != nil {
				t.Fatal(err)
			}
			return m
		}
		check := func(name string, m *sparse.Matrix[T], y, x []T) {
			mx, err1 := sparse.Mul(m, x, like)
			ym, err2 := sparse.MulTransposed(m, y, like)
			if err := errors.Join(err1, err2); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if dot(y, mx).Cmp(want) != 0 || dot(ym, x).Cmp(want) != 0 {
				t.Fatalf("%s: got %v and %v, want %v", name, dot(y, mx), dot(ym, x), want)
			}
		}
		a := must(sparse.Assemble(len(y), len(x), entries))
		rows, py := shuffle(rng, y)
		columns, px := shuffle(rng, x)
		check("assembled", a, y, x)
		check("transposed", a.Transpose(), x, y)
		check("permuted", must(a.Permute(rows, columns)), py, px)
		check("columns permuted", must(a.Permute(nil, columns)), y, px)
	}
}

func dot[T arith.Field[T]](x, y []T) (sum T) {
	for k := range x {
		sum = sum.Add(x[k].Mul(y[k]))
	}
	return sum
}

func shuffle[T any](rng *rand.Rand, x []T) (perm []int32, shuffled []T) {
	for _, k := range rng.Perm(len(x)) {
		perm, shuffled = append(perm, int32(k)), append(shuffled, x[k])
	}
	return perm, shuffled
}

func TestBadInput(t *testing.T) {
	type matrix = sparse.Matrix[f64.Float]
	square := func(start, index []int32, values int) *matrix {
		return &matrix{Pattern: sparse.Pattern{Rows: 2, Columns: 2, Start: start, Index: index}, Value: make([]f64.Float, values)}
	}
	refused := func(name string, err error) {
		if !errors.Is(err, sparse.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for name, m := range map[string]*matrix{
		"short Start":      square([]int32{0, 1}, []int32{0}, 1),
		"late Start":       square([]int32{1, 1, 1}, []int32{0}, 1),
		"descending Start": square([]int32{0, 9, 1}, []int32{0}, 1),
		"row out of range": square([]int32{0, 1, 1}, []int32{2}, 1),
		"repeated row":     square([]int32{0, 2, 2}, []int32{1, 1}, 2),
		"missing value":    square([]int32{0, 1, 1}, []int32{0}, 0),
	} {
		_, err := sparse.Mul(m, make([]f64.Float, 2), 0)
		refused(name, err)
		_, err = m.Permute(nil, nil)
		refused(name, err)
	}
	for _, perm := range [][]int32{{0}, {0, 0}, {0, 2}, {-1, 0}} {
		_, err := square([]int32{0, 0, 0}, nil, 0).Permute(perm, nil)
		refused("permutation", err)
	}
	_, err := sparse.Assemble[f64.Float](-1, 1, nil)
	refused("negative size", err)
	_, err = sparse.Assemble(1, 1, []sparse.Triplet[f64.Float]{{Row: 0, Column: 1}})
	refused("entry out of range", err)
}
