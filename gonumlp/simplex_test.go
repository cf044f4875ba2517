package gonumlp

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	convex "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/sparse"
)

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

func times(a mat.Matrix, x []float64) []float64 {
	var product mat.VecDense
	product.MulVec(a, mat.NewVecDense(len(x), x))
	return product.RawVector().Data
}

// solvable returns a dense problem with a feasible point and positive costs.
func solvable(rng *rand.Rand, rows, columns int) (c []float64, a *mat.Dense, b []float64) {
	a = mat.NewDense(rows, columns, normals(rng, rows*columns))
	c, x := make([]float64, columns), make([]float64, columns)
	for j := range c {
		c[j], x[j] = rng.Float64(), rng.Float64()
	}
	return c, a, times(a, x)
}

func TestSimplexAgreesWithGonum(t *testing.T) {
	outcomes := map[error]int{}
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		rows := 1 + rng.IntN(8)
		columns := rows + rng.IntN(12)
		c, a, b := normals(rng, columns), mat.NewDense(rows, columns, normals(rng, rows*columns)), normals(rng, rows)
		want, wantX, wantErr := convex.Simplex(c, a, b, 1e-10, nil)
		got, x, err := Simplex(c, a, b, 1e-10, nil)
		outcomes[err]++
		switch {
		case !errors.Is(err, wantErr):
			t.Errorf("seed %d: %v, want %v", seed, err, wantErr)
		case err != nil && (x != nil || fmt.Sprint(got) != fmt.Sprint(want)):
			t.Errorf("seed %d: %v gives %v and %v, want %v", seed, err, got, x, want)
		case err == nil && (math.Abs(got-want) > 1e-9*(1+math.Abs(want)) || !floats.EqualApprox(x, wantX, 1e-9)):
			t.Errorf("seed %d: %v at %v, want %v at %v", seed, got, x, want, wantX)
		case floats.Count(func(v float64) bool { return v != 0 }, x) > rows:
			t.Errorf("seed %d: %v is no vertex", seed, x)
		}
	}
	if min(outcomes[nil], outcomes[convex.ErrInfeasible], outcomes[convex.ErrUnbounded]) < 20 {
		t.Errorf("too few of some outcome: %v", outcomes)
	}
}

// The repeated row agrees with the first only up to rounding.
func TestSimplexTakesDependentRows(t *testing.T) {
	for seed := range uint64(30) {
		c, a, b := solvable(rand.New(rand.NewPCG(seed, 2)), 4, 9)
		want, _, wantErr := convex.Simplex(c, a, b, 0, nil)
		var repeated mat.Dense
		repeated.Stack(a, a.Slice(0, 1, 0, 9))
		got, _, err := Simplex(c, &repeated, append(b, math.Nextafter(b[0], 0)), 0, nil)
		if err := errors.Join(err, wantErr); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("seed %d: %v, %v; want %v", seed, got, err, want)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	one := []float64{1}
	for _, a := range []mat.Matrix{nil, (*mat.Dense)(nil), mat.Transpose{}, new(mat.Dense), mat.NewDense(1, 2, nil)} {
		if _, _, err := Simplex(one, a, one, 0, nil); !errors.Is(err, lp.ErrInvalid) {
			t.Errorf("%T: %v", a, err)
		}
	}
	if _, _, err := Simplex(one, mat.NewDense(1, 1, []float64{math.NaN()}), one, math.NaN(), nil); !errors.Is(err, lp.ErrNumber) {
		t.Errorf("NaN: %v", err)
	}
	if _, err := View(&sparse.Matrix[float64]{Value: one}); !errors.Is(err, lp.ErrInvalid) {
		t.Errorf("a malformed matrix: %v", err)
	}
}

func TestEveryKindOfMatrixGivesItsEntries(t *testing.T) {
	pattern := sparse.Pattern{Rows: 3, Columns: 2, Start: []int32{0, 2, 3}, Index: []int32{0, 2, 1}}
	viewed, err := View(&sparse.Matrix[float64]{Pattern: pattern, Value: []float64{0.1, -2, 3}})
	dense := mat.NewDense(3, 2, []float64{0.1, 0, 0, 3, -2, 0})
	if err != nil || !mat.Equal(viewed, dense) || !mat.Equal(viewed.T(), dense.T()) {
		t.Fatalf("the view differs: %v", err)
	}
	for _, a := range []mat.Matrix{
		viewed, viewed.T(), dense.T(), mat.NewDiagDense(2, []float64{1, 2}), mat.NewVecDense(2, []float64{1, 2}),
		mat.NewTriDense(2, mat.Lower, []float64{1, 9, 2, 3}), mat.NewSymBandDense(2, 1, []float64{1, 2, 3, 9}),
		mat.NewBandDense(2, 3, 0, 1, []float64{1, 2, 3, 4}), mat.NewTridiag(2, []float64{1}, []float64{2, 3}, []float64{4}),
	} {
		height, width := a.Dims()
		model, err := FromMatrix(make([]float64, width), a, slices.Repeat([]lp.Bounds{lp.Free()}, height), nil)
		if err != nil {
			t.Fatalf("%T: %v", a, err)
		}
		for i, row := range model.RowNames() {
			for j, column := range model.ColumnNames() {
				if got, err := model.Coefficient(row, column); err != nil || got.Float64() != a.At(i, j) {
					t.Errorf("%T at %d, %d: %v, %v", a, i, j, got, err)
				}
			}
		}
	}
}

// withSlacks returns the standard form of maximizing over Gx ≤ h, whose first basis is feasible.
func withSlacks(draw func() float64, rows, columns int) (c []float64, a *mat.Dense, b []float64) {
	c, a, b = make([]float64, columns), mat.NewDense(rows, columns, nil), make([]float64, rows)
	for j := range columns - rows {
		c[j] = -draw()
		for i := range rows {
			a.Set(i, j, draw())
		}
	}
	for i := range b {
		b[i] = 1 + draw()
		a.Set(i, columns-rows+i, 1)
	}
	return c, a, b
}

type kind struct {
	name     string
	generate func(rng *rand.Rand, rows, columns int) (c []float64, a *mat.Dense, b []float64)
}

var kinds = []kind{
	{"equations", solvable},
	{"inequalities", func(rng *rand.Rand, rows, columns int) ([]float64, *mat.Dense, []float64) {
		return withSlacks(rng.Float64, rows, columns)
	}},
	{"degenerate", func(rng *rand.Rand, rows, columns int) ([]float64, *mat.Dense, []float64) {
		return withSlacks(func() float64 { return float64(rng.IntN(3)) / 10 }, rows, columns)
	}},
	{"any status", func(rng *rand.Rand, rows, columns int) ([]float64, *mat.Dense, []float64) {
		return normals(rng, columns), mat.NewDense(rows, columns, normals(rng, rows*columns)), normals(rng, rows)
	}},
}

func TestSmallProblemsNeedNoSparseSolver(t *testing.T) {
	const count, digits = 40, 12
	for _, kind := range kinds {
		answered := 0
		for seed := range uint64(count) {
			c, a, b := kind.generate(rand.New(rand.NewPCG(seed, 4)), 10, 20)
			got, _ := solveDense(c, a, b, digits, 0)
			if got == nil {
				continue
			}
			answered++
			want, err := solveSparse(c, a, b, &xprec.Options{Digits: 17}, 0)
			if err != nil || got.Status != want.Status || !scalar.EqualWithinRel(got.Objective, want.Objective, 1e-12) {
				t.Errorf("%s, seed %d: %v, want %v, %v", kind.name, seed, got, want, err)
			}
			if got.Status == lp.Optimal && (floats.Min(got.Primal) < 0 || !floats.EqualApprox(times(a, got.Primal), b, 1e-13)) {
				t.Errorf("%s, seed %d: %v is not feasible", kind.name, seed, got.Primal)
			}
		}
		if answered < count*9/10 {
			t.Errorf("%s: only %d of %d are answered", kind.name, answered, count)
		}
	}
}

// In each of these a tolerance of float64's gives another answer.
func TestSimplexSeesBelowTolerances(t *testing.T) {
	for _, test := range []struct {
		c, a, b []float64
		optimum float64
	}{
		{[]float64{-1e-20, 1}, []float64{0, 1}, []float64{1}, math.Inf(-1)},
		{[]float64{-1, 0}, []float64{1e-20, 1}, []float64{1}, -1e20},
		{[]float64{1, 0}, []float64{1e-20, -1}, []float64{1}, 1e20},
		{[]float64{1, -1, 0, 0}, []float64{1, -1, -1, 0, 0, 1, 0, 1}, []float64{1e-30, 1}, 1e-30},
	} {
		got, _, err := Simplex(test.c, mat.NewDense(len(test.b), len(test.c), test.a), test.b, 0, nil)
		if !scalar.EqualWithinRel(got, test.optimum, 1e-12) {
			t.Errorf("%v: %v, %v", test, got, err)
		}
	}
}

// Each operation solves ten problems.
func BenchmarkSimplex(b *testing.B) {
	type simplex func([]float64, mat.Matrix, []float64, float64, []int) (float64, []float64, error)
	for _, kind := range kinds {
		for _, rows := range []int{3, 10, 20, 50} {
			run := func(name string, solve simplex) {
				var solves []func()
				for seed := range uint64(10) {
					c, a, sides := kind.generate(rand.New(rand.NewPCG(seed, 3)), rows, 2*rows)
					solves = append(solves, func() { _, _, _ = solve(c, a, sides, 1e-10, nil) }) // an error is a status
				}
				b.Run(fmt.Sprintf("%s/%dx%d/%s", kind.name, rows, 2*rows, name), func(b *testing.B) {
					for b.Loop() {
						for _, solve := range solves {
							solve()
						}
					}
				})
			}
			run("gonum", convex.Simplex)
			run("xprec", Simplex)
		}
	}
}
