package report

import (
	"math"
	"math/big"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/numtext"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// Values returns the tables of the columns and of the rows of s, a solution of p.
// Both are empty if s has no point.
func Values[T arith.Field[T]](p *problem.Named, s *lp.Solution[T]) (columns, rows Table) {
	var exact lp.Exact
	reading := reading{held: math.Inf(1)}
	if s.Exact != nil {
		exact = *s.Exact
	} else {
		reading = readingOf(s.Errors, s.Tolerance, s.Precision, s.Proved)
	}
	var basis lp.Basis
	if s.Basis != nil {
		basis = *s.Basis
	}
	columns = reading.table("column", p.ColumnNames, p.Lower, p.Upper, rats(s.Primal, exact.Primal), rats(s.ReducedCost, exact.ReducedCost), basis.Columns)
	rows = reading.table("row", p.RowNames, p.RowLower, p.RowUpper, rats(s.Activity, exact.Activity), rats(s.Dual, exact.Dual), basis.Rows)
	return columns, rows
}

// rats has nil for an entry that is not finite.
func rats[T arith.Field[T]](rounded []T, exact *lp.Fractions) (values []*big.Rat) {
	for k, x := range rounded {
		if exact != nil {
			values = append(values, exact.Rat(k))
		} else {
			values = append(values, x.Rat())
		}
	}
	return values
}

// reading says which digits of a solution mean something.
type reading struct {
	// shown is how many a value is given to, or 0 for a fraction.
	shown int
	// held is how many its number type has.
	held float64
	// noise is how many digits below a vector's largest entry one is taken for 0, if not 0.
	noise float64
}

func readingOf(errors lp.Errors, tolerance lp.Magnitude, bits int, proved bool) reading {
	const fewest, spareBits, slack = 3, 2, 1e-6
	r := reading{held: vec.PrecisionDigits(bits - spareBits)}
	reached := min(errors.Primal.Digits(), errors.Dual.Digits(), errors.Gap.Digits(), r.held)
	r.shown = int(max(fewest, min(reached, tolerance.Digits())+slack))
	if !proved && reached >= tolerance.Digits() {
		r.noise = reached // an interior point comes only so near its bounds
	}
	return r
}

func (r reading) table(kind string, names []string, lower, upper []num.Number, values, multipliers []*big.Rat, basis []lp.BasisStatus) Table {
	t := Table{Title: "Columns", Header: []string{kind, "value", "reduced cost"}, Labels: 1}
	if kind == "row" {
		t.Title, t.Header = "Rows", []string{kind, "activity", "slack", "dual"}
	}
	if multipliers == nil { // as in an unbounded model
		t.Header = t.Header[:len(t.Header)-1]
	}
	t.Header = append(t.Header, "lower", "upper")
	if basis != nil {
		t.Header, t.Labels = slices.Insert(t.Header, 1, "basis"), 2
	}
	r.dropNoise(values)
	r.dropNoise(multipliers)
	for k, x := range values {
		cells := []string{names[k]}
		if basis != nil {
			cells = append(cells, string(basis[k]))
		}
		value, slack := r.place(x, lower[k], upper[k])
		if cells = append(cells, value); kind == "row" {
			cells = append(cells, slack)
		}
		if multipliers != nil {
			cells = append(cells, text(multipliers[k], r.shown))
		}
		t.Rows = append(t.Rows, append(cells, lower[k].String(), upper[k].String()))
	}
	return t
}

func digitsOf(x *big.Rat) float64 { return rational.FromRat(x).Digits() }

func (r reading) dropNoise(values []*big.Rat) {
	if r.noise == 0 || slices.Contains(values, nil) {
		return
	}
	largest := math.Inf(1)
	for _, x := range values {
		largest = min(largest, digitsOf(x))
	}
	for k, x := range values {
		if digitsOf(x) >= largest+r.noise {
			values[k] = new(big.Rat)
		}
	}
}

// place returns x, as the bound if it is on one, and how far inside the nearer bound it is.
func (r reading) place(x *big.Rat, lower, upper num.Number) (value, slack string) {
	if x == nil {
		return text(x, 0), text(x, 0)
	}
	var least *big.Rat
	var nearer num.Number
	for side, bound := range [...]num.Number{lower, upper} {
		if bound.IsInf() {
			continue
		}
		inside := new(big.Rat).Sub(x, bound.Rat())
		if side > 0 {
			inside.Neg(inside)
		}
		if least == nil || inside.Cmp(least) < 0 {
			least, nearer = inside, bound
		}
	}
	if least == nil {
		return text(x, r.shown), "inf"
	}
	// The digits that x shares with the bound are lost to the slack.
	left := r.held - (digitsOf(least) - digitsOf(x))
	if least.Sign() == 0 || left < 1 {
		return nearer.String(), "0"
	}
	return text(x, r.shown), text(least, int(min(left, float64(r.shown))))
}

// text gives so many significant digits, or with 0 the fraction.
func text(x *big.Rat, digits int) string {
	switch {
	case x == nil:
		return "NaN"
	case digits == 0:
		return x.RatString()
	}
	return numtext.Exact{Num: x.Num(), Den: x.Denom()}.Round(digits, max(digits, numtext.PlainDigits))
}

// Ranges returns the tables of the costs' and of the sides' ranges.
func Ranges(r *lp.Ranges, columnNames, rowNames []string) (costs, sides Table) {
	return rangeTable("Ranges of the costs", "column", "cost", columnNames, r.Cost), rangeTable("Ranges of the sides", "row", "side", rowNames, r.Side)
}

func rangeTable(title, kind, number string, names []string, ranges []lp.Range) Table {
	t := Table{Title: title, Header: []string{kind, number, "lowest", "highest"}, Labels: 1}
	if slices.ContainsFunc(ranges, func(r lp.Range) bool { return r.Degenerate }) {
		t.Header = append(t.Header, "degenerate")
		t.Note = "Degeneracy ends a marked range at the " + number + " itself: beyond it the basis changes, though the solution may not."
	}
	for k, r := range ranges {
		value, lowest, highest := r.Value.String(), r.Bounds.Lower.String(), r.Bounds.Upper.String()
		cells := []string{names[k], value, lowest, highest, ""}
		switch {
		case !r.Degenerate:
		case lowest == highest:
			cells[4] = "no room"
		case lowest == value:
			cells[4] = "only up"
		default:
			cells[4] = "only down"
		}
		t.Rows = append(t.Rows, cells[:len(t.Header)])
	}
	return t
}
