// Package vipr writes an exact answer as a certificate in the VIPR format, version
// 1.0, for a checker that shares no code with the solver (Cheung, Gleixner and
// Steffy, "Verifying integer programming results", 2017).
//
// The format has only one-sided constraints and equations, and no constant in the
// objective. So each side of a row or a column is a constraint, and a constant is
// the cost of one more variable that is fixed at 1. It cannot say "unbounded": for
// that, the problem gets a second set of variables, which must be a direction of
// the first, and the certificate shows a solution in which that improves the objective.
package vipr

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/lp"
)

// Write writes the proof of a verdict on p, with the warnings as comments. It
// checks that the fractions fit p, but not that they prove anything.
func Write(w io.Writer, p *problem.Named, status lp.Status, e *lp.Exact, warnings ...string) error {
	if err := checkShape(p, status, e); err != nil {
		return err
	}
	c := &certificate{Writer: bufio.NewWriter(w), p: p, isRay: status == lp.Unbounded}
	c.hasConstant = !p.Offset.IsZero() && !c.isRay
	c.listConstraints()
	c.printf("%% This certificate of xprec shows that the problem is %s.\n", status)
	if c.isRay {
		c.printf("%% The variables NAME#ray are a feasible direction, and the objective is its gain.\n")
	}
	if n := p.Integers(); n > 0 {
		c.printf("%% The problem is the model's LP relaxation, with %s relaxed.\n", words.Plural(n, "integer column"))
	}
	for _, warning := range warnings {
		c.printf("%% Warning: %s\n", textfile.Printable(warning))
	}
	c.writeProblem()
	switch status {
	case lp.Optimal:
		c.writeOptimum(e)
	case lp.Infeasible:
		c.writeContradiction(e)
	case lp.Unbounded:
		c.writeRay(e)
	}
	return c.Flush()
}

// checkShape refuses an answer that lacks a vector of its status, or has one of another model.
func checkShape(p *problem.Named, status lp.Status, e *lp.Exact) error {
	has := func(f *lp.Fractions, length int) bool {
		return f != nil && len(f.Numerators) == length && !slices.Contains(f.Numerators, nil) && f.Denominator != nil && f.Denominator.Sign() > 0
	}
	switch {
	case !status.IsVerdict():
		return errors.New("there is no verdict to certify")
	case e == nil:
		return errors.New("a certificate needs an exact answer")
	case status == lp.Optimal && e.Objective != nil && has(e.Primal, p.Columns) && has(e.ReducedCost, p.Columns) && has(e.Dual, p.Rows),
		status == lp.Infeasible && (p.Crossed() >= 0 || has(e.DualRay, p.Rows)),
		status == lp.Unbounded && has(e.Primal, p.Columns) && has(e.PrimalRay, p.Columns):
		return nil
	}
	return lp.ErrMismatch
}

// certificate is a file on its way out. A line is a column, or a row counted on from the columns.
type certificate struct {
	*bufio.Writer
	p                  *problem.Named
	hasConstant, isRay bool

	constraints []constraint // the bounds first
	bounds      int
}

// constraint is one side of a line, or with the sense E both.
type constraint struct {
	line  int // −1 for the constant's variable
	sense byte
	side  num.Number
	ofRay bool
}

// printf leaves errors to Flush.
func (c *certificate) printf(format string, args ...any) { _, _ = fmt.Fprintf(c, format, args...) }

func (c *certificate) listConstraints() {
	p := c.p
	list := func(first int, lower, upper []num.Number) {
		for k := range lower {
			sides := []constraint{{line: first + k, sense: 'G', side: lower[k]}, {line: first + k, sense: 'L', side: upper[k]}}
			if lower[k].Equal(upper[k]) {
				sides = []constraint{{line: first + k, sense: 'E', side: lower[k]}}
			}
			for _, s := range slices.DeleteFunc(sides, func(s constraint) bool { return s.side.IsInf() }) {
				if c.constraints = append(c.constraints, s); c.isRay {
					c.constraints = append(c.constraints, constraint{line: s.line, sense: s.sense, ofRay: true})
				}
			}
		}
	}
	if c.hasConstant {
		c.constraints = []constraint{{line: -1, sense: 'E', side: num.Int(1)}}
	}
	list(0, p.Lower, p.Upper)
	c.bounds = len(c.constraints)
	list(p.Columns, p.RowLower, p.RowUpper)
}

// token returns a name as one word that starts no comment. Its # is always
// followed by two hexadecimal digits, so no name can collide with an added suffix.
func token(name string) string {
	var word strings.Builder
	for _, b := range []byte(name) {
		if b <= ' ' || b > '~' || b == '%' || b == '#' {
			fmt.Fprintf(&word, "#%02X", b)
		} else {
			word.WriteByte(b)
		}
	}
	return word.String()
}

// terms is a sparse vector in the format's words.
type terms []string

func (t *terms) add(index int, value string) {
	if value != "0" {
		*t = append(*t, fmt.Sprint(index, " ", value))
	}
}

// String gives a long vector a line for each term, since readers limit a line's length.
func (t terms) String() string {
	const longestLine = 1 << 20
	line := strings.Join(slices.Insert(t, 0, fmt.Sprint(len(t))), "  ")
	if len(line) > longestLine {
		return strings.ReplaceAll(line, "  ", "\n")
	}
	return line
}

func text(x num.Number) string { return x.Rat().RatString() }

func (c *certificate) writeProblem() {
	p := c.p
	var names []string
	for _, name := range p.ColumnNames {
		names = append(names, token(name))
	}
	var objective terms
	for j, cost := range p.Cost {
		if c.isRay {
			names = append(names, names[j]+"#ray")
			j += p.Columns
		}
		objective.add(j, text(cost))
	}
	if c.hasConstant {
		names = append(names, "#one")
		objective.add(p.Columns, text(p.Offset))
	}
	c.printf("VER 1.0\nVAR %d\n%s\nINT 0\n", len(names), strings.Join(names, "\n"))
	c.printf("OBJ %s\n%v\n", map[bool]string{false: "min", true: "max"}[p.Maximize], objective)
	c.writeConstraints()
}

func (c *certificate) writeConstraints() {
	p, byRow := c.p, c.p.Transpose()
	if len(c.constraints) == 0 { // which checkers refuse
		c.printf("CON 1 0\n#true G 0  0\n")
		return
	}
	c.printf("CON %d %d\n", len(c.constraints), c.bounds)
	for _, s := range c.constraints {
		name, first, entries := "#one", 0, terms{}
		if s.line >= 0 {
			name = token(p.NameAt(s.line))
		}
		if s.ofRay {
			name, first = name+"#ray", p.Columns
		}
		switch {
		case s.line < 0:
			entries.add(p.Columns, "1")
		case s.line < p.Columns:
			entries.add(first+s.line, "1")
			name += "#bound"
		default:
			columns, values := byRow.Column(s.line - p.Columns)
			for k, j := range columns {
				entries.add(first+int(j), text(values[k]))
			}
		}
		c.printf("%s%s %c %s  %v\n", name, map[byte]string{'G': "#lower", 'L': "#upper"}[s.sense], s.sense, text(s.side), entries)
	}
}

// writeSolution writes the values of the variables, in their order.
func (c *certificate) writeSolution(values []string) {
	var point terms
	for j, value := range values {
		point.add(j, value)
	}
	c.printf("SOL 1\nsolution %v\n", point)
}

// writeOneSided claims only that the optimum is as good as value, which a solution shows.
func (c *certificate) writeOneSided(value *big.Rat, solution []string) {
	if c.p.Maximize {
		c.printf("RTP range %s inf\n", value.RatString())
	} else {
		c.printf("RTP range -inf %s\n", value.RatString())
	}
	c.writeSolution(solution)
	c.printf("DER 0\n")
}

func (c *certificate) writeOptimum(e *lp.Exact) {
	solution := e.Primal.Strings()
	if c.hasConstant {
		solution = append(solution, "1")
	} else if !slices.ContainsFunc(c.p.Cost, func(cost num.Number) bool { return !cost.IsZero() }) {
		c.writeOneSided(e.Objective, solution) // checkers refuse to derive 0 ≥ 0
		return
	}
	c.printf("RTP range %s %[1]s\n", e.Objective.RatString())
	c.writeSolution(solution)
	sense := map[bool]byte{false: 'G', true: 'L'}[c.p.Maximize]
	sum := c.combine(slices.Concat(e.ReducedCost.Strings(), e.Dual.Strings()), sense)
	if c.hasConstant {
		sum.add(0, text(c.p.Offset))
	}
	c.printf("DER 1\n#optimum %c %s OBJ { lin %v } -1\n", sense, e.Objective.RatString(), sum)
}

// combine gives each line's multiplier to the side that suits a sum of the given sense.
func (c *certificate) combine(multipliers []string, sense byte) (sum terms) {
	for k, s := range c.constraints {
		if s.line >= 0 && (s.sense == 'E' || (s.sense == sense) != strings.HasPrefix(multipliers[s.line], "-")) {
			sum.add(k, multipliers[s.line])
		}
	}
	return sum
}

// writeContradiction derives 0 ≥ a positive number.
func (c *certificate) writeContradiction(e *lp.Exact) {
	var sum terms
	var excess rational.Fraction
	if line := c.p.Crossed(); line >= 0 {
		k := slices.IndexFunc(c.constraints, func(s constraint) bool { return s.line == line })
		sum.add(k, "1")
		sum.add(k+1, "-1")
		excess = rational.FromNumber(c.constraints[k].side.Sub(c.constraints[k+1].side))
	} else {
		y := rational.Vector(*e.DualRay)
		none := rational.FromNumbers(make([]num.Number, c.p.Columns))
		z := none.Plus(-1, rational.NewMatrix(&c.p.Matrix).MultiplyTransposed(y))
		sum = c.combine(slices.Concat(z.Strings(), y.Strings()), 'G')
		excess = least(z, c.p.Lower, c.p.Upper).Add(least(y, c.p.RowLower, c.p.RowUpper))
	}
	c.printf("RTP infeas\nSOL 0\nDER 1\n#contradiction G %s 0 { lin %v } -1\n", excess.Rat().RatString(), sum)
}

// least returns the minimum of v·x between the bounds, which is finite.
func least(v rational.Vector, lower, upper []num.Number) rational.Fraction {
	sides := slices.Clone(lower)
	for k, n := range v.Numerators {
		if n.Sign() < 0 {
			sides[k] = upper[k]
		}
	}
	return v.Dot(rational.FromNumbers(sides))
}

func (c *certificate) writeRay(e *lp.Exact) {
	gain := rational.FromNumbers(c.p.Cost).Dot(rational.Vector(*e.PrimalRay))
	c.writeOneSided(gain.Rat(), slices.Concat(e.Primal.Strings(), e.PrimalRay.Strings()))
}
