package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// dialect is how a copy of a model writes its numbers.
type dialect int

const (
	// exactDialect has every digit, and fractions, but no exponents: SoPlex's exact
	// reader rounds a number that has one.
	exactDialect dialect = iota
	// floatDialect has the nearest float64 in the fewest digits: Clp misreads long numbers.
	floatDialect
)

// hugeLog2 is safely below the size from which readers take a decimal for infinity.
const hugeLog2 = 99

func (d dialect) append(text []byte, x num.Number) []byte {
	if d == floatDialect {
		return strconv.AppendFloat(text, x.Float64(), 'g', -1, 64)
	}
	if x.Log2() > hugeLog2 {
		return append(text, x.Rat().String()...)
	}
	if plain := x.Append(text); bytes.IndexByte(plain[len(text):], 'e') < 0 {
		return plain
	}
	r := x.Rat()
	if places, exact := r.FloatPrec(); exact {
		return append(text, r.FloatString(places)...)
	}
	return append(text, r.String()...)
}

// terms relates a copy's objective to its model's.
type terms struct {
	maximize bool
	offset   num.Number
}

func (t terms) inCopy(objective num.Number) num.Number { return t.signed(objective.Sub(t.offset)) }

func (t terms) inModel(objective num.Number) num.Number { return t.signed(objective).Add(t.offset) }

func (t terms) signed(x num.Number) num.Number {
	if t.maximize {
		return x.Neg()
	}
	return x
}

// copier writes a problem in the part of free MPS that all solvers read alike: a
// minimization, with numbered names and with no objective constant or free rows.
type copier struct {
	*problem.Problem
	dialect dialect
	out     *bufio.Writer // keeps its first error for Flush
	line    []byte        // holds one entry, or none
}

// objectiveRow is the row that the copy names R0.
const objectiveRow = -1

func writeCopy(w io.Writer, p *problem.Problem, d dialect) error {
	c := copier{Problem: p, dialect: d, out: bufio.NewWriter(w)}
	// Without FREE, Clp takes short names for fixed format.
	c.print("NAME bench FREE\nROWS\n N R0\n")
	for i := range p.Rows {
		if p.RowLower[i].Cmp(p.RowUpper[i]) > 0 {
			return fmt.Errorf("the sides of row %d cross, which MPS cannot express", i+1)
		}
		if kind := rowKind(c.Problem, i); kind != 'N' {
			c.print(" %c R%d\n", kind, i+1)
		}
	}
	c.columns()
	c.sides()
	c.bounds()
	c.print("ENDATA\n")
	return c.out.Flush()
}

func (c *copier) print(format string, args ...any) { _, _ = fmt.Fprintf(c.out, format, args...) }

// copiedEntries returns the number of matrix entries in a copy of p.
func copiedEntries(p *problem.Problem) (count int) {
	for _, i := range p.Index {
		if rowKind(p, int(i)) != 'N' {
			count++
		}
	}
	return count
}

func rowKind(p *problem.Problem, i int) byte {
	switch lower, upper := p.RowLower[i], p.RowUpper[i]; {
	case lower.IsInf() && upper.IsInf():
		return 'N'
	case lower.IsInf():
		return 'L'
	case lower.Equal(upper):
		return 'E'
	default:
		return 'G'
	}
}

// entry writes two entries a line where they are short: SoPlex reads 255 characters.
func (c *copier) entry(owner string, row int, x num.Number) {
	if !x.IsCompact() {
		c.endLine()
	}
	first := len(c.line) == 0
	if first {
		c.line = append(append(c.line, ' '), owner...)
	}
	c.line = strconv.AppendInt(append(c.line, " R"...), int64(row)+1, 10)
	c.line = c.dialect.append(append(c.line, ' '), x)
	if !first || len(c.line) > 80 {
		c.endLine()
	}
}

func (c *copier) endLine() {
	if len(c.line) > 0 {
		c.print("%s\n", c.line)
		c.line = c.line[:0]
	}
}

func (c *copier) columns() {
	c.print("COLUMNS\n")
	for j := range c.Columns {
		name, written := "C"+strconv.Itoa(j+1), false
		rows, values := c.Column(j)
		for k, i := range rows {
			if rowKind(c.Problem, int(i)) != 'N' {
				c.entry(name, int(i), values[k])
				written = true
			}
		}
		if !written || !c.Cost[j].IsZero() {
			c.entry(name, objectiveRow, terms{maximize: c.Maximize}.signed(c.Cost[j]))
		}
		c.endLine()
	}
}

func (c *copier) sides() {
	c.print("RHS\n")
	var ranged []int
	for i, side := range c.RowLower {
		if side.IsInf() {
			side = c.RowUpper[i]
		} else if !c.RowUpper[i].IsInf() && rowKind(c.Problem, i) == 'G' {
			ranged = append(ranged, i)
		}
		if !side.IsInf() && !side.IsZero() {
			c.entry("RHS", i, side)
		}
	}
	c.endLine()
	if len(ranged) > 0 {
		c.print("RANGES\n")
	}
	for _, i := range ranged {
		c.entry("RNG", i, c.RowUpper[i].Sub(c.RowLower[i]))
	}
	c.endLine()
}

func (c *copier) bounds() {
	c.print("BOUNDS\n")
	for j, lower := range c.Lower {
		upper := c.Upper[j]
		switch {
		case lower.IsInf() && upper.IsInf():
			c.print(" FR BND C%d\n", j+1)
		case lower.IsInf():
			c.print(" MI BND C%d\n", j+1)
		case lower.Equal(upper):
			c.bound("FX", j, lower)
			continue
		case !lower.IsZero() || upper.Sign() < 0:
			c.bound("LO", j, lower)
		}
		if !upper.IsInf() {
			c.bound("UP", j, upper)
		}
	}
}

func (c *copier) bound(kind string, j int, x num.Number) {
	c.print(" %s BND C%d %s\n", kind, j+1, c.dialect.append(nil, x))
}
