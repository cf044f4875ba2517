package lp

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/sparse"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestNumReadsEachType(t *testing.T) {
	for want, x := range map[string]Number{
		"-7": Num(-7), "-9223372036854775808": Num(int64(math.MinInt64)), "0.1": Num(0.1), "2.5": Num(f64.Float(2.5)),
		"0.3333333333333333": Num(1.0 / 3), "1/3": Num("2/6"), "-1e-400": Num("-1e-400"), "1e30": Num(1e30),
		"2/7": Num(big.NewRat(2, 7)), "12": Num(big.NewInt(12)), "0": Num(new(big.Rat)), "5": Num(Num(5)),
		"inf": Num(math.Inf(1)), "-inf": Num(new(big.Float).SetInf(true)),
		"0.1000000000000000055511151231257827021181583404541015625": Num(big.NewFloat(0.1)),
	} {
		if x.String() != want {
			t.Errorf("got %v, want %s", x, want)
		}
	}
}

func TestBadInputChangesNothing(t *testing.T) {
	var m Model
	one, nan := Num(1), Num(math.NaN())
	must(t, m.AddColumn("x", one, Free()), m.AddRow("r", AtMost(1), Times(2, "x")))
	before := m.store().Snapshot()
	second := func(_ *Model, err error) error { return err }
	huge := new(big.Float).SetMantExp(big.NewFloat(1), 1<<30)
	for want, errs := range map[error][]error{
		ErrNumber: {
			m.SetCost("x", nan), m.SetCost("x", Num("1,5")), m.SetCost("x", Num("1e999999999")), m.SetCost("x", Num(huge)),
			m.SetOffset(Num((*big.Rat)(nil))), m.SetOffset(Num((*big.Int)(nil))), m.SetOffset(Num((*big.Float)(nil))),
			m.SetCoefficient("r", "x", Num("inf")), m.SetRowBounds("r", AtLeast("inf")), m.SetColumnBounds("x", AtMost(nan)),
			m.AddRow("s", Free(), Times(1, "x"), Times(nan, "x")), m.AddColumn("y", nan, Free()),
			second(FromDense([]float64{1}, [][]float64{{math.NaN()}}, []Bounds{Free()}, nil)),
			second(FromDense([]string{"one"}, nil, nil, nil)),
		},
		ErrUnknownName: {
			m.SetCost("r", one), m.DeleteRow("x"), m.DeleteColumn(""), m.SetCoefficient("r", "y", one),
			m.AddRow("s", Free(), Times(1, "x"), Times(1, "y")), m.AddColumn("y", one, Free(), Times(1, "s")),
		},
		ErrDuplicateName: {m.AddColumn("x", one, Free()), m.AddRow("r", Free())},
		ErrInvalid: {
			m.AddRow("", Free()), m.SetRowBounds("r", Between(2, 1)), m.SetSense(7), (*Model)(nil).AddRow("r", Free()),
			second(FromDense([]int{1}, [][]int{{1, 2}}, []Bounds{Free()}, nil)),
			second(FromDense([]int{1}, [][]int{{1}}, nil, nil)),
			second(FromSparse([]int{1}, nil, nil, nil)),
			second(FromSparse([]int{1}, &sparse.Matrix[int]{
				Pattern: sparse.Pattern{Rows: 1, Columns: 1, Start: []int32{0, 1}, Index: []int32{5}}, Value: []int{1},
			}, []Bounds{Free()}, nil)),
		},
	} {
		for k, err := range errs {
			if _, placed := errors.AsType[*Error](err); !placed || !errors.Is(err, want) {
				t.Errorf("%v, case %d: %v", want, k, err)
			}
		}
	}
	must(t, m.SetSense(Minimize))
	if !reflect.DeepEqual(m.store().Snapshot(), before) {
		t.Error("the model changed")
	}
}

func TestEmptyModels(t *testing.T) {
	for _, m := range []*Model{nil, new(Model), new(Model).Clone()} {
		_, err := m.Row("r")
		if m.Rows()+m.Columns()+len(m.RowNames()) != 0 || m.Sense() != Minimize || !errors.Is(err, ErrUnknownName) {
			t.Errorf("%v is not empty", m)
		}
		must(t, m.store().Snapshot().Validate())
	}
}

// mirror is a model kept in the plainest way.
type mirror struct {
	rows, columns []string
	entries       map[[2]string]int
}

// step makes one random edit to m and to the mirror.
func (w *mirror) step(rng *rand.Rand, m *Model, name string) error {
	pick := func(names []string) string { return names[rng.IntN(len(names))] }
	var terms []Term
	switch choice := rng.IntN(12); {
	case choice < 3 || len(w.rows) == 0:
		for range min(3, len(w.columns)) {
			column, value := pick(w.columns), rng.IntN(5)-2
			terms, w.entries[[2]string{name, column}] = append(terms, Times(value, column)), w.entries[[2]string{name, column}]+value
		}
		w.rows = append(w.rows, name)
		return m.AddRow(name, Free(), terms...)
	case choice < 5 || len(w.columns) == 0:
		for _, row := range w.rows[:rng.IntN(len(w.rows))] {
			terms, w.entries[[2]string{row, name}] = append(terms, Times(1, row)), 1
		}
		w.columns = append(w.columns, name)
		return m.AddColumn(name, Num(0), Free(), terms...)
	case choice == 5:
		return m.DeleteRow(w.delete(&w.rows, pick(w.rows), 0))
	case choice == 6:
		return m.DeleteColumn(w.delete(&w.columns, pick(w.columns), 1))
	}
	row, column, value := pick(w.rows), pick(w.columns), rng.IntN(3)
	w.entries[[2]string{row, column}] = value
	return m.SetCoefficient(row, column, Num(value))
}

func (w *mirror) delete(names *[]string, name string, axis int) string {
	*names = slices.DeleteFunc(*names, func(other string) bool { return other == name })
	maps.DeleteFunc(w.entries, func(place [2]string, _ int) bool { return place[axis] == name })
	return name
}

func (w *mirror) compare(t *testing.T, m *Model) {
	if !slices.Equal(m.RowNames(), w.rows) || !slices.Equal(m.ColumnNames(), w.columns) || m.Rows() != len(w.rows) {
		t.Fatal("the names differ")
	}
	must(t, m.store().Snapshot().Validate())
	for _, row := range w.rows {
		var want []Term
		for _, column := range w.columns {
			value := w.entries[[2]string{row, column}]
			if got, err := m.Coefficient(row, column); err != nil || got != Num(value) {
				t.Fatalf("%s, %s: got %v, %v; want %d", row, column, got, err, value)
			}
			if value != 0 {
				want = append(want, Times(value, column))
			}
		}
		if got, err := m.Row(row); err != nil || !slices.Equal(got.Terms, want) {
			t.Fatalf("row %s: got %v, %v; want %v", row, got.Terms, err, want)
		}
	}
}

func TestRandomEditsMatchAMirror(t *testing.T) {
	rng, m, w := rand.New(rand.NewPCG(1, 1)), new(Model), mirror{entries: map[[2]string]int{}}
	for k := range 700 {
		must(t, w.step(rng, m, strconv.Itoa(k)))
		if k%20 == 0 {
			w.compare(t, m)
			w.compare(t, m.Clone())
		}
	}
}

func TestMatricesAndNamesGiveOneModel(t *testing.T) {
	rows := []Bounds{EqualTo("1/3"), Between(-1, 2.5)}
	dense, err := FromDense([]float64{1, 0.1}, [][]float64{{0, 2}, {3, 0}}, rows, nil)
	must(t, err)
	pattern := sparse.Pattern{Rows: 2, Columns: 2, Start: []int32{0, 2, 3}, Index: []int32{0, 1, 0}}
	compressed, err := FromSparse([]string{"1", "0.1"}, &sparse.Matrix[string]{Pattern: pattern, Value: []string{"0", "3", "2"}}, rows, nil)
	var named Model
	must(t, err, named.AddRow("R0", rows[0]), named.AddRow("R1", Free()), named.SetRowBounds("R1", rows[1]),
		named.AddColumn("C0", Num(1), AtLeast(0), Times(3, "R1")), named.AddColumn("C1", Num(9), Free(), Times(2, "R0")),
		named.SetCost("C1", Num("1/10")), named.SetColumnBounds("C1", AtLeast(0)))
	for _, m := range []*Model{dense, compressed} {
		if !reflect.DeepEqual(m.store().Snapshot(), named.store().Snapshot()) {
			t.Errorf("got %+v, want %+v", m.store().Snapshot(), named.store().Snapshot())
		}
	}
	clone := dense.Clone()
	must(t, clone.SetSense(Maximize), clone.SetOffset(Num(4)))
	if clone.Sense() != Maximize || clone.Offset() != Num(4) || dense.Sense() != Minimize || dense.Offset() != Num(0) {
		t.Error("a clone must change alone")
	}
}

func TestLookUpByName(t *testing.T) {
	s := &Solution[f64.Float]{Status: Unbounded, ColumnNames: []string{"x", "y"}, RowNames: []string{"r"}, Primal: []f64.Float{1, 2}}
	if y, err := s.PrimalOf("y"); y != 2 || err != nil {
		t.Errorf("y = %v, %v", y, err)
	}
	if _, err := s.PrimalOf("r"); !errors.Is(err, ErrUnknownName) {
		t.Errorf("a row as a column: %v", err)
	}
	if _, err := s.DualOf("r"); !errors.Is(err, ErrInvalid) {
		t.Errorf("an absent vector: %v", err)
	}
	if _, err := (*Solution[f64.Float])(nil).ActivityOf("r"); !errors.Is(err, ErrInvalid) {
		t.Errorf("a nil solution: %v", err)
	}
}

func BenchmarkBuildByNames(b *testing.B) {
	for _, entries := range []int{1e5, 1e6} {
		b.Run(fmt.Sprint(entries), func(b *testing.B) {
			names, terms := make([]string, entries/10), make([]Term, 10)
			for i := range names {
				names[i] = strconv.Itoa(i)
			}
			for b.Loop() {
				var m Model
				for _, name := range names {
					must(b, m.AddColumn(name, Num(1), AtLeast(0)))
				}
				for i, name := range names {
					for k := range terms {
						terms[k] = Times(0.25, names[(i+k*k)%len(names)])
					}
					must(b, m.AddRow(name, AtLeast(1), terms...))
				}
				m.store().Snapshot()
			}
		})
	}
}
