package enclose

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// In a whole proof one error term hides behind the slack of another, so these tests take each by itself.

func exactSize(f float64) size { return normalized(f, 0) }

func numberOf(x size) num.Number { return num.FromRat(x.fraction().Rat()) }

func wantAtLeast(t *testing.T, what string, got size, want num.Number) {
	t.Helper()
	if got != unbounded && numberOf(got).Cmp(want.Abs()) < 0 {
		t.Fatalf("%s is %v, and its bound %v", what, want.Approx(), numberOf(got).Approx())
	}
}

func TestEachOperationOnSizesRoundsUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	draw := func() size {
		return exactSize(math.Ldexp(1+random.Float64(), pick(random, 0, 0, 250, 255, 256, -256, -257, 700)))
	}
	for range 300 {
		x, y, factor := draw(), draw(), 1+random.Float64()
		wantAtLeast(t, "a sum", x.plus(y), numberOf(x).Add(numberOf(y)))
		wantAtLeast(t, "a product", x.times(y), numberOf(x).Mul(numberOf(y)))
		wantAtLeast(t, "a multiple", x.scaled(factor), numberOf(x).Mul(num.FromFloat64(factor)))
		exact := num.Decimal(1+random.Int64N(1e18), pick(random, 0, -40, 400))
		wantAtLeast(t, "a double-double", sizeIn(vec.For(bigfloat.Zero(128)), bigfloat.Zero(128).FromBig(exact.Big(128))), exact)
		if same := exactSize(exact.Approx() * (1 + 0x1p-50)); sizeOf(exact).exceeds(same) {
			t.Fatalf("%v is taken to exceed a larger number", exact)
		}
	}
}

func TestWhatIsNotFiniteAbsorbsEverySize(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		wide := vec.For(bigfloat.Zero(128))
		for _, x := range []size{sizeIn(vec.For(f64.Float(0)), f64.Float(bad)), sizeIn(vec.For(double.Float{}), double.FromFloat64(bad)), sizeIn(wide, wide.FromFloat64(bad))} {
			for _, y := range []size{{}, power(0), power(-1 << 30), power(1 << 30), x} {
				results := []size{x.plus(y), y.plus(x), x.times(y), x.max(y), y.max(x), x.scaled(0.5), x.reciprocal(), size{}.reciprocal()}
				if slices.ContainsFunc(results, func(r size) bool { return r != unbounded }) || x.less(y) || x.exceeds(y) || y.exceeds(x) {
					t.Fatalf("%v with %v gives %v", bad, y, results)
				}
			}
		}
	}
}

func TestAGainMustExceedItsError(t *testing.T) {
	far := power(1 << 30).times(power(1 << 30)).times(power(1 << 30))
	one := rational.FromNumber(num.Int(1))
	for slop, suffices := range map[size]bool{power(-1): true, power(0): false, far: false, unbounded: false} {
		if err := requireGain(one, slop); (err == nil) != suffices {
			t.Errorf("a gain of 1 with the error %v gives %v", slop, err)
		}
	}
	if sum := far.reciprocal().addTo(rational.Fraction{}, 1); sum.Sign() <= 0 {
		t.Error("a tiny size adds nothing")
	}
}

// oneColumn returns polyhedra for a column between two bounds, with its line and its multiplier's.
func oneColumn(value, multiplier line) (primal, dual *polyhedron) {
	a := &Attempt{Problem: &problem.Problem{Lower: []num.Number{num.Int(0)}, Upper: []num.Number{num.Int(1)}}}
	a.Problem.Columns = 1
	return &polyhedron{Attempt: a, variables: 1, lines: []line{value}}, &polyhedron{Attempt: a, lines: []line{multiplier}}
}

func TestBoundsCoverTheWorstThatALineAllows(t *testing.T) {
	both := [2]bool{true, true}
	value := line{distance: [2]size{exactSize(3), exactSize(20)}, slop: exactSize(1), radius: exactSize(5), has: both, inside: both}
	multiplier := line{magnitude: exactSize(5), slop: exactSize(2), radius: exactSize(4)}
	primal, dual := oneColumn(value, multiplier)
	wantAtLeast(t, "the objective's move", primalShift(primal, dual), num.Int((5+2)*5))
	wantAtLeast(t, "the shortfall at the far end", dualShortfall(primal, dual), num.Int((5+2+4)*(20+1)))
	primal.lines[0].distance = [2]size{exactSize(20), exactSize(3)}
	wantAtLeast(t, "the shortfall at the first end", dualShortfall(primal, dual), num.Int((5+2+4)*(20+1)))
	for distance, hasRoom := range map[float64]bool{5.5: false, 6.5: true} {
		if value.distance[lowerEnd] = exactSize(distance); value.hasRoom() != hasRoom {
			t.Errorf("that a line at %g has room for 1 + 5 is %t", distance, !hasRoom)
		}
	}
	if value.inside[lowerEnd] = false; value.hasRoom() {
		t.Error("a line has room outside its interval")
	}
}

// exactLines returns the values of h's lines, with its variables moved by so much from the point.
func exactLines(h *polyhedron, move func(j int) num.Number) []num.Number {
	all, point := make([]num.Number, len(h.lines)), h.values.exactly(lu.AllColumns(h.variables))
	copy(all[h.variables:], h.constant)
	for j := range h.variables {
		if all[j] = num.FromRat(point.At(j).Rat()).Add(move(j)); h.lines[j].held != free {
			all[j] = h.exactValue(j)
		}
		index, entries := h.matrix.Column(j)
		for k, i := range index {
			all[h.variables+int(i)] = all[h.variables+int(i)].Add(entries[k].Mul(all[j]))
		}
	}
	return all
}

// wantTrueLines compares an evaluated polyhedron with fractions.
func wantTrueLines(t *testing.T, h *polyhedron, factors []num.Number) {
	t.Helper()
	exact, sum := exactLines(h, func(int) num.Number { return num.Number{} }), num.Number{}
	for k, l := range h.lines {
		wantAtLeast(t, "a line's value", l.magnitude.plus(l.slop), exact[k])
		for _, e := range ends {
			if l.has[e] {
				wantAtLeast(t, "a line's distance", l.miss(e), exact[k].Sub(h.sides[e][k]))
			}
		}
	}
	for j, factor := range factors {
		sum = sum.Add(factor.Mul(exact[j]))
	}
	value, slop := h.values.dot(factors)
	wantAtLeast(t, "a product's error", slop, num.FromRat(value.Rat()).Sub(sum))
}

func TestLinesDescribeTheExactPoint(t *testing.T) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 6))
		tie, bits := lptest.NewTie(claims[0], random), pick(random, 106, 200)
		tie.Blur(pick(random, 1, 25, 70))
		tie.ChangeUnits(claims[0], pick(random, 0, 2, 110, 400))
		a := &Attempt{Problem: &tie.Problem, Bits: bits, Rough: true}
		for h, factors := range map[*polyhedron][]num.Number{a.primalOf(vectorOf(200, tie.X), false): tie.Cost, a.dualOf(vectorOf(200, tie.Y), false): tie.Y} {
			if err := h.evaluate(work.Until(t.Context())); err != nil {
				t.Fatal(err)
			}
			wantTrueLines(t, h, factors)
		}
	}
}

func matrixOf[T any](n int, keep func(i, j int) bool, entry func(i, j int) T) sparse.Matrix[T] {
	m := sparse.Matrix[T]{Pattern: sparse.Pattern{Rows: n, Columns: n, Start: []int32{0}}}
	for j := range n {
		for i := range n {
			if keep(i, j) {
				m.Index, m.Value = append(m.Index, int32(i)), append(m.Value, entry(i, j))
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	return m
}

// inverseFrom takes L and U from one table, whose diagonal has the reciprocals of U's.
func inverseFrom(table [][]f64.Float) (*inverse, lu.Triangles[f64.Float]) {
	n, ops, entry := len(table), vec.For(f64.Float(0)), func(i, j int) f64.Float { return table[i][j] }
	all := lu.AllColumns(n)
	t := lu.Triangles[f64.Float]{
		Rank: n, Rows: all, Positions: all,
		Lower: matrixOf(n, func(i, j int) bool { return i > j }, entry), Upper: matrixOf(n, func(i, j int) bool { return i < j }, entry),
	}
	b := &inverse{rows: all, columns: all, lower: leading(ops, &t.Lower, n), upper: leading(ops, &t.Upper, n), operations: 1000}
	for k := range n {
		t.Reciprocals, b.reciprocals = append(t.Reciprocals, table[k][k]), append(b.reciprocals, sizeIn(ops, table[k][k]))
	}
	b.allowForRounding(ladder.Float64Bits, ops.MaxExponent())
	return b, t
}

// The factors are those of 1, and the matrix is something else.
func TestRadiiAllowForWrongFactors(t *testing.T) {
	for entry, bounded := range map[float64]bool{0.875: true, 0: false, 1e-9: false, math.NaN(): false, math.Inf(1): false} {
		b, triangles := inverseFrom([][]f64.Float{{1}})
		a := matrixOf(1, func(int, int) bool { return true }, func(int, int) f64.Float { return f64.Float(entry) })
		if err := measureDefect(work.Until(t.Context()), b, &a, triangles, lu.KernelsFor(f64.Float(0)), vec.For(f64.Float(0))); err != nil {
			t.Fatal(err)
		}
		if radii, holds := b.radii([]size{power(0)}); holds != bounded {
			t.Errorf("that the inverse of %g is bounded is %t", entry, holds)
		} else if holds {
			wantAtLeast(t, "the inverse", radii[0], num.Int(1).Quo(num.FromFloat64(entry)))
		}
	}
}

// Here L·U equals the matrix once that is rounded, so no defect shows the difference.
func TestErrorsCoverTheRoundingOfTheMatrix(t *testing.T) {
	third, tiny := num.Int(1).Quo(num.Int(3)), num.Decimal(1, -330)
	lost := third.Sub(num.FromFloat64(third.Float64()))
	for _, c := range []struct {
		row, column int
		entry, lost num.Number
	}{{0, 1, third, lost}, {1, 0, third, lost}, {0, 1, tiny, tiny}, {1, 0, tiny, tiny}, {0, 0, num.Int(1).Add(lost), lost}} {
		q := &equations{rowShift: make([]int, 2), columnShift: make([]int, 2)}
		q.Matrix = matrixOf(2, func(i, j int) bool { return i == j || i == c.row && j == c.column }, func(i, j int) num.Number {
			if i == c.row && j == c.column {
				return c.entry
			}
			return num.Int(1)
		})
		b, err := factor(work.Until(t.Context()), q, f64.Float(0))
		if err != nil {
			t.Fatal(err)
		}
		unit := make([]size, 2)
		unit[slices.Index(b.columns, int32(c.column))] = power(0)
		wantAtLeast(t, "an entry's rounding", b.errorsAt(unit)[slices.Index(b.rows, int32(c.row))], c.lost)
	}
}

func TestTheProductOfTheFactorsHasEveryTerm(t *testing.T) {
	b, _ := inverseFrom([][]f64.Float{{0.5, -3}, {5, 0.25}})
	product := b.timesFactors([]size{power(0), power(0)}, 0)
	wantAtLeast(t, "the first row", product[0], num.Int(2+3))
	wantAtLeast(t, "the second row", product[1], num.Int(5*(2+3)+4))
}

// The corner of U's inverse is the difference of two products, which float64 takes for equal.
func TestACoreTooIllConditionedToInvertIsRefused(t *testing.T) {
	third := f64.Float(1.0 / 3)
	for large, invertible := range map[f64.Float]bool{7: true, 7 * 0x1p80: false, f64.Float(math.NaN()): false} {
		b, triangles := inverseFrom([][]f64.Float{{1, 1, large * third}, {0, third, large}, {0, 0, 1}})
		err := invertCore(work.Until(t.Context()), b, triangles, vec.For(f64.Float(0)), 1)
		if invertible != (err == nil) || !invertible && !errors.Is(err, ErrImprecise) {
			t.Fatalf("with the entry %g, inverting gives %v", large, err)
		}
		if invertible {
			exact := new(big.Rat).Mul(third.Rat(), big.NewRat(1+7, 1))
			wantAtLeast(t, "a row's sum", b.coreSums[1], num.FromRat(exact))
		}
	}
}

func TestAPivotNearUnderflowIsRefused(t *testing.T) {
	for _, exponent := range []int{-300, 300} {
		q := &equations{rowShift: []int{0}, columnShift: []int{0}}
		q.Matrix = matrixOf(1, func(int, int) bool { return true }, func(int, int) num.Number { return num.Decimal(1, exponent) })
		if b, err := factor(work.Until(t.Context()), q, double.Float{}); !errors.Is(err, ErrImprecise) && len(b.rows) > 0 {
			t.Errorf("the pivot 1e%d is taken", exponent)
		}
	}
}

// roughSum stands for values whose products are all 0, to within 7.
type roughSum struct{ values }

func (roughSum) dot([]num.Number) (rational.Fraction, size) { return rational.Fraction{}, exactSize(7) }

func TestAContradictionCoversTheWorstThatAMultiplierAllows(t *testing.T) {
	for magnitude, worst := range map[float64]int64{100: (2 + 4) * (3 + 10), 5: (5 + 2 + 4) * (3 + 10)} {
		multiplier := line{magnitude: exactSize(magnitude), slop: exactSize(2), radius: exactSize(4)}
		a := &Attempt{Problem: problemOf("0 0", "-3 -10", "0 0")}
		_, slop := contradiction(&polyhedron{Attempt: a, lines: []line{multiplier, multiplier}, values: roughSum{}})
		wantAtLeast(t, "the contradiction's error", slop, num.Int(7+worst))
	}
}

func TestARowGetsTheRadiiOfAllItsVariables(t *testing.T) {
	p := problemOf("0 0", "-inf -inf", "inf inf", "-inf 2 -3 inf")
	h := &polyhedron{matrix: &p.Matrix, variables: 2, lines: []line{{radius: exactSize(5)}, {radius: exactSize(7)}, {}}}
	h.spread()
	wantAtLeast(t, "the row's move", h.lines[2].radius, num.Int(2*5+3*7))
}

// Each term after the first is too small to change the sum, and the last ones are 0.
func TestALongSumLosesNoTerm(t *testing.T) {
	const n = 1000
	ones, free := strings.Repeat("1 ", n), strings.Repeat("inf ", n)
	p := problemOf(ones, strings.ReplaceAll(free, "inf", "-inf"), free, "1 "+ones+"inf")
	x := numbers("1 " + strings.Repeat("2e-39 ", n/2) + strings.Repeat("0 ", n/2-1))
	h := (&Attempt{Problem: p, Bits: 128, Rough: true}).primalOf(vectorOf(128, x), false)
	if err := h.evaluate(work.Until(t.Context())); err != nil {
		t.Fatal(err)
	}
	wantTrueLines(t, h, p.Cost)
}

// A core wider than a panel has its row sums from every panel.
func TestTheCoreSumsEveryPanel(t *testing.T) {
	table := make([][]f64.Float, panelWidth+2)
	for k := range table {
		table[k] = make([]f64.Float, len(table))
		table[k][k] = 1
	}
	b, triangles := inverseFrom(table)
	b.operations = 1e6
	if err := invertCore(work.Until(t.Context()), b, triangles, vec.For(f64.Float(0)), 1); err != nil {
		t.Fatal(err)
	}
	for _, sum := range b.coreSums {
		if wantAtLeast(t, "a row's sum", sum, num.Int(1)); exactSize(2.5).less(sum) {
			t.Fatalf("a row of the identity adds up to %v", sum)
		}
	}
}

func TestAnyEntryMayHaveUnderflowed(t *testing.T) {
	b, _ := inverseFrom([][]f64.Float{{1, 0}, {0, 1}})
	b.defect.Start = make([]int32, 3)
	wantAtLeast(t, "an entry that became 0", b.errorsAt([]size{power(0), {}})[1], num.Decimal(1, -324))
}

// Substitution with magnitudes is useless on a dense matrix, so only the core or more bits bound its inverse.
func TestADenseSystemIsProved(t *testing.T) {
	p, x := dependentSystem(rand.New(rand.NewPCG(1, 9)), 100, 1)
	meter := work.Until(t.Context())
	h := (&Attempt{Problem: p, Bits: 106}).primalOf(vectorOf(106, x), false)
	if err := h.evaluate(meter); err != nil {
		t.Fatal(err)
	}
	q, rung := h.equations(), ladder.Ladder{}.AtLeast(ladder.Float64Bits)
	b, err := boundInverse(meter, q, rung)
	if err != nil {
		t.Fatal(err)
	}
	if plain, sharp := h.findRadii(q, b), h.proveIn(meter, q, rung); !errors.Is(plain, ErrImprecise) || sharp != nil {
		t.Errorf("the plain radii give %v, and the core %v", plain, sharp)
	}
	b.sharpen = func(work.Meter) error { return work.ErrSpent }
	spent := h.sharpenRadii(meter, q, b, nil)
	b.sharpen = func(work.Meter) error { return ErrImprecise }
	if useless := h.sharpenRadii(meter, q, b, ErrRough); !errors.Is(spent, work.ErrSpent) || !errors.Is(useless, ErrRough) {
		t.Errorf("a core that is too dear gives %v, and a useless one %v", spent, useless)
	}
	if err := h.lift(work.Limited(t.Context(), 151*float64(len(q.Index))), q, b); !errors.Is(err, work.ErrSpent) {
		t.Errorf("lifting with a budget for its start alone gives %v", err)
	}
}
