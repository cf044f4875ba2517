package presolve

import (
	"context"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/vec"
)

// fromTable reads rows of the form "lower coefficients… upper", after three
// lines with the columns' costs, lower bounds and upper bounds.
func fromTable(t *testing.T, table string) *problem.Problem {
	var lines [][]num.Number
	for line := range strings.SplitSeq(table, ";") {
		var numbers []num.Number
		for field := range strings.FieldsSeq(line) {
			x, err := num.Parse([]byte(field))
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, x)
		}
		lines = append(lines, numbers)
	}
	rows, columns := lines[3:], make([][]num.Number, len(lines[0]))
	for j := range columns {
		for _, row := range rows {
			columns[j] = append(columns[j], row[1+j])
		}
	}
	p := fromColumns(len(rows), columns)
	p.Cost, p.Lower, p.Upper = lines[0], lines[1], lines[2]
	for i, row := range rows {
		p.RowLower[i], p.RowUpper[i] = row[0], row[len(row)-1]
	}
	return p
}

// Each rule runs alone on a problem where it applies with nothing to spare, and
// must not apply once the ? moves by less than a float64 can tell.
func TestEachRuleIsExact(t *testing.T) {
	const hair = "000000000000000000000001"
	for name, c := range map[string]struct {
		table         string
		apply         func(*state)
		rows, columns int // removed
	}{
		"fixed column":     {"1 1; 0.5 0; 0.5? 1; 1 1 1 inf", func(s *state) { s.removeFixedColumn(0) }, 0, 1},
		"empty column":     {"0.0? 1; -inf 0; inf 1; 1 0 1 inf", func(s *state) { s.removeUnblockedColumn(0) }, 0, 1},
		"unblocked column": {"1 1; 0 0; 1 1; 0.5 0.0? 1 inf; -inf 1 1 1", func(s *state) { s.removeUnblockedColumn(0) }, 0, 1},
		"empty row":        {"1; 0; 1; 0.0? 0 1", func(s *state) { s.examineRow(0) }, 1, 0},
		"singleton row":    {"1 1; 0 0; 1 1; 1 3 0.0? 2", func(s *state) { s.examineRow(0) }, 1, 0},
		"redundant row":    {"-1 -1; 0 0; 1 1; -inf 0.1 0.2? 0.3", func(s *state) { s.examineRow(0) }, 1, 0},
		"forcing row":      {"1 -1; 0 0; 1 1; 0.3 0.1 0.2? inf", func(s *state) { s.examineRow(0) }, 1, 2},
		"doubleton":        {"1 2; 0 0; 1 1; 1 3 1 1.0?; 0.6 1 1 inf", func(s *state) { s.eliminateDoubleton(0) }, 1, 1},
		"free singleton":   {"2 1 3; -inf 0 0; inf 1 1; 1 3 1 1 inf; 0 0.0? 1 1 1", impliedFree, 1, 1},
		"implied free":     {"2 1 3; 0 0 0; inf 1 1; 0.3 1 0.1 0.2? 0.3; 1 1 1 1 inf", impliedFree, 1, 1},
		"slack":            {"0.0? 1 1; 0 0 0; 1 2 2; 3 1 1 2 3", func(s *state) { s.absorbSlack(0) }, 0, 1},
		"dominated column": {"0.3 0.1 0.2?; 0 0 0; inf inf inf; 1 1 1 0 1; 1 1 0 1 1", dominated, 0, 1},
		"duplicate rows":   {"1 1; 0 0; 9 9; 1 0.1 0.3 2; -5 -0.3 -0.9? -4", duplicates(false), 1, 0},
		"dependent row":    {"1 1 1; 0 0 0; 9 9 9; 1 1 1 0 1; 2 0 1 1 2; 0.7 0.1 0.4 0.3? 0.7", (*state).removeDependentRows, 1, 0},
		"dependent side":   {"1 1 1; 0 0 0; 9 9 9; 1 1 1 0 1; 2 0 1 1 2; 0.7? 0.1 0.4 0.3 0.7?", (*state).removeDependentRows, 1, 0},
		"split variable":   {"1 -1.0?; 0 0; 9 9; 1 0.1 -0.1 2; 0 3 -3 40", duplicates(true), 0, 1},
		"dearer duplicate": {"1 4; 0 0; inf inf; 1 0.1 0.3 2; 0 0.3 0.9? 4", duplicates(true), 0, 1},
	} {
		for _, nudge := range []string{"", hair} {
			p := fromTable(t, strings.ReplaceAll(c.table, "?", nudge))
			s := newState(t.Context(), p)
			c.apply(s)
			r := s.reduction()
			if applied := p.Rows-len(r.Rows) == c.rows && p.Columns-len(r.Columns) == c.columns; applied != (nudge == "") {
				t.Errorf("%s, nudged by %q: %d rows and %d columns are left", name, nudge, len(r.Rows), len(r.Columns))
			}
			if got := digits(p, restore(r, exact{}, solveReduced(r))); got < exactDigits {
				t.Errorf("%s, nudged by %q: %.1f digits", name, nudge, got)
			}
		}
	}
}

func impliedFree(s *state) {
	s.columns.lines[0].nominated = true
	s.eliminateImpliedFree(0)
}

func dominated(s *state) { s.fixIfDominated(0, s.boundPrices()) }

func duplicates(columns bool) func(*state) {
	return func(s *state) {
		if scratch := make([]int32, 2); columns {
			s.pairUp(&s.columns, scratch, s.mergeColumns)
		} else {
			s.pairUp(&s.rows, scratch, s.mergeRows)
		}
	}
}

// chain returns equations x[j] = ratio·x[j+1] that end in x[n-1] = 1, under one
// dense row. Each reduction enables just the next.
func chain(n int, ratio num.Number) *problem.Problem {
	p := fromColumns(n+1, make([][]num.Number, n))
	for j := range int32(n) {
		if j > 0 {
			p.Index, p.Value = append(p.Index, j-1), append(p.Value, ratio.Neg())
		}
		p.Index, p.Value = append(p.Index, j, int32(n)), append(p.Value, num.Int(1), num.Int(1))
		p.Start[j+1], p.Cost[j], p.Upper[j] = int32(len(p.Index)), num.Int(1), num.Inf(1)
	}
	p.RowLower[n-1], p.RowUpper[n-1], p.RowUpper[n] = num.Int(1), num.Int(1), num.Decimal(1, 90)
	return p
}

func TestWorkIsLinearAndNumbersStayShort(t *testing.T) {
	const n = 5000
	for _, ratio := range []num.Number{num.Int(1), num.Int(1000).Quo(num.Int(1003)), num.Decimal(1, -50)} {
		p := chain(n, ratio)
		s := newState(t.Context(), p)
		s.reduce()
		r := s.reduction()
		if s.work > s.budget+2*checkInterval {
			t.Errorf("ratio %v: work %d", ratio, s.work)
		}
		if ratio == num.Int(1) && r.Problem.Columns > 0 {
			t.Errorf("%d columns are left", r.Problem.Columns)
		}
		for _, x := range r.Problem.Value {
			if x.Bits() > 1000 {
				t.Fatalf("ratio %v: a coefficient has %d bits", ratio, x.Bits())
			}
		}
	}
}

// endsAfter is a context that ends after a number of looks.
type endsAfter struct {
	context.Context
	looks int
}

func (c *endsAfter) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestStoppingEarlyLeavesAValidReduction(t *testing.T) {
	p := chain(20000, num.Int(1))
	r := Reduce(&endsAfter{t.Context(), 7}, p)
	if left := r.Problem.Columns; left == 0 || left == p.Columns {
		t.Fatalf("%d columns are left", left)
	}
	rest := Reduce(t.Context(), r.Problem)
	half := restore(rest, exact{}, solveReduced(rest))
	x, y := RestorePoint(r, vec.For(exact{}), half.x, half.y)
	if got := digits(p, answer[exact]{x: x, y: y}); got < exactDigits {
		t.Errorf("%.1f digits", got)
	}
}

func TestDenseProblemsAreScreened(t *testing.T) {
	const blocks, width, links = 30, 4, 30
	columns := make([][]num.Number, blocks*width)
	for j := range columns {
		columns[j] = make([]num.Number, blocks+links)
		columns[j][j/width] = num.Int(1)
		for k := range links {
			columns[j][blocks+k] = num.Int(int64(1 + (j*j+k*j)%17))
		}
	}
	p := fromColumns(blocks+links, columns)
	for j := range columns {
		p.Upper[j] = num.Inf(1)
	}
	for i := range p.Rows {
		p.RowLower[i], p.RowUpper[i] = num.Int(1), num.Int(1)
	}
	if promising(p) {
		t.Error("a master problem has nothing to remove")
	}
	if p.RowLower[blocks], p.RowUpper[blocks] = (num.Number{}), (num.Number{}); !promising(p) {
		t.Error("a forcing row is worth removing")
	}
}

func BenchmarkReduceChain(b *testing.B) {
	p := chain(100000, num.Int(1))
	for b.Loop() {
		Reduce(b.Context(), p)
	}
}
