package report

import (
	"fmt"
	"strings"

	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Constraints writes out constraints of p, each row with at most so many terms.
func Constraints(p *problem.Named, constraints []lp.Constraint, mostTerms int) []string {
	type key struct {
		name     string
		isColumn bool
	}
	wanted := make(map[key]int, len(constraints))
	for k, c := range constraints {
		wanted[key{c.Name, c.IsColumn}] = k
	}
	lines, sums := make([]string, len(constraints)), make([]*sum, p.Rows)
	for i, name := range p.RowNames {
		if _, ok := wanted[key{name, false}]; ok {
			sums[i] = new(sum)
		}
	}
	for j, name := range p.ColumnNames {
		if k, ok := wanted[key{name, true}]; ok {
			lines[k] = relation(name, constraints[k].Side, p.Lower[j], p.Upper[j])
		}
		rows, values := p.Column(j)
		for k, i := range rows {
			if sums[i] != nil {
				sums[i].add(values[k], name, mostTerms)
			}
		}
	}
	for i, name := range p.RowNames {
		if sums[i] != nil {
			k := wanted[key{name, false}]
			lines[k] = name + ": " + relation(sums[i].text(), constraints[k].Side, p.RowLower[i], p.RowUpper[i])
		}
	}
	return lines
}

// sum is the first terms of a row.
type sum struct {
	strings.Builder
	terms, omitted int
}

func (s *sum) add(coefficient num.Number, name string, most int) {
	if s.terms++; s.terms > most {
		s.omitted++
		return
	}
	switch negative := coefficient.Sign() < 0; {
	case negative && s.terms == 1:
		s.WriteString("-")
	case negative:
		s.WriteString(" - ")
	case s.terms > 1:
		s.WriteString(" + ")
	}
	if size := coefficient.Abs(); size != num.Int(1) {
		s.WriteString(size.String() + " ")
	}
	s.WriteString(name)
}

func (s *sum) text() string {
	switch {
	case s.terms == 0:
		return "0"
	case s.omitted > 0:
		return fmt.Sprintf("%s + (%s)", s.String(), words.Plural(s.omitted, "more term"))
	}
	return s.String()
}

func relation(left string, side lp.Side, lower, upper num.Number) string {
	switch isEquation := lower.Equal(upper); {
	case isEquation && side == lp.BothSides:
		return fmt.Sprintf("%s = %v", left, lower)
	case isEquation:
		return fmt.Sprintf("%s = %v  (its %s side)", left, lower, side)
	case side == lp.LowerSide:
		return fmt.Sprintf("%s >= %v", left, lower)
	case side == lp.UpperSide:
		return fmt.Sprintf("%s <= %v", left, upper)
	}
	return fmt.Sprintf("%v <= %s <= %v", lower, left, upper)
}

// Count words how many rows and bounds there are among some constraints.
func Count(constraints []lp.Constraint) string {
	bounds := 0
	for _, c := range constraints {
		if c.IsColumn {
			bounds++
		}
	}
	return CountOf(len(constraints)-bounds, bounds)
}

// CountOf words so many rows and bounds.
func CountOf(rows, bounds int) string {
	switch {
	case bounds == 0:
		return words.Plural(rows, "row")
	case rows == 0:
		return words.Plural(bounds, "bound")
	}
	return words.Plural(rows, "row") + " and " + words.Plural(bounds, "bound")
}

// ConstraintTable lists constraints of p.
func ConstraintTable(title string, p *problem.Named, constraints []lp.Constraint) Table {
	const mostTerms = 100
	t := Table{Title: title, Header: []string{"kind", "constraint"}, Labels: 2}
	for k, text := range Constraints(p, constraints, mostTerms) {
		kind := "row"
		if constraints[k].IsColumn {
			kind = "bound"
		}
		t.Rows = append(t.Rows, []string{kind, text})
	}
	return t
}

// RepairTable lists the moves of a repair.
func RepairTable(r *lp.Repair) Table {
	t := Table{Title: "Repair", Header: []string{"name", "what moved", "by"}, Labels: 2}
	add := func(moves []lp.Move, noun string) {
		for _, move := range moves {
			by, side := move.By.String(), lp.UpperSide
			if strings.HasPrefix(by, "-") {
				side = lp.LowerSide
			}
			t.Rows = append(t.Rows, []string{move.Name, string(side) + " " + noun, by})
		}
	}
	add(r.Rows, "side")
	add(r.Columns, "bound")
	return t
}

// RunawayTable lists the columns of an improving ray.
func RunawayTable(columns []lp.Runaway) Table {
	t := Table{Title: "Columns that run away", Header: []string{"column", "rate"}, Labels: 1}
	for _, column := range columns {
		t.Rows = append(t.Rows, []string{column.Name, column.Rate.String()})
	}
	return t
}
