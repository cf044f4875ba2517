package cplexlp

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

func (r *reader) readObjective() error {
	sense, rest := senseAt(r.rest)
	if sense == 0 {
		return r.expected("Minimize or Maximize")
	}
	r.p.Maximize, r.rest = sense > 0, rest
	if textfile.IsWord(rest[:wordLength(rest)], "multi-objectives") {
		return modeltext.Unsupported("multiple objectives")
	}
	if r.skip() && !r.sectionEnds() {
		r.p.ObjectiveName = string(r.label())
	}
	constant, err := r.readExpression()
	r.p.Offset = r.p.Offset.Add(constant)
	return err
}

// term is what precedes a column in an expression.
type term struct {
	coefficient num.Number
	isConstant  bool   // no column follows
	glued       []byte // the whole word, if no blank parts the number from the column
	afterSign   bool   // the column comes right after a sign
}

// readExpression adds terms to the objective or the last row, and returns the sum of the constants.
func (r *reader) readExpression() (constant num.Number, err error) {
	constants := 0
	for first := true; ; first = false {
		negative, signed := r.signs()
		if !signed && (!first || len(r.rest) == 0 || isRelation(r.peek()) || r.expressionEnds()) {
			return constant, nil
		}
		t := term{coefficient: num.Int(1), afterSign: signed}
		if err := r.readCoefficient(&t); err != nil {
			return constant, err
		}
		value := t.coefficient
		if negative {
			value = value.Neg()
		}
		if t.isConstant {
			constants++
			err = accumulate(&constant, value)
		} else {
			err = r.addTerm(&t, value)
		}
		if err != nil {
			return constant, err
		}
		if constants == 2 && t.isConstant {
			r.warn("the numbers that stand alone here are added up as a constant; a column's name cannot be a number")
		}
	}
}

// accumulate adds value to sum. It limits a sum of fractions, whose denominator
// could otherwise grow with each term, and the time with its cube.
func accumulate(sum *num.Number, value num.Number) error {
	const maxDigits, bitsPerThousandDigits = 10_000, 3322
	if sum.IsZero() {
		*sum = value
		return nil
	}
	if *sum = sum.Add(value); !sum.IsDecimal() && sum.Bits() > maxDigits/1000*bitsPerThousandDigits {
		return fmt.Errorf("a sum of fractions has more than %d digits", maxDigits)
	}
	return nil
}

// readCoefficient takes the number that starts a term, if one does.
func (r *reader) readCoefficient(t *term) (err error) {
	n := numberLength(r.rest)
	if n == 0 {
		return nil
	}
	word := r.rest[:n+nameLength(r.rest[n:])]
	if len(word) > n && (word[n] == ',' || word[n] == '.' || word[n] == '/') {
		return modeltext.NumberError(word, num.ErrSyntax)
	}
	if t.coefficient, err = num.Parse(r.take(n)); err != nil {
		return modeltext.NumberError(word[:n], err)
	}
	t.afterSign = false
	switch {
	case len(word) > n:
		t.glued = word
	case r.skip() && r.peek() == '*':
		r.take(1)
		r.skip()
	case len(r.rest) == 0 || isOperator[r.peek()] || r.expressionEnds():
		t.isConstant = true
	default:
		r.spacedTerms++
	}
	return nil
}

// takeTermColumn takes t's column, and notes how far the term bears it out.
func (r *reader) takeTermColumn(t *term) (int, error) {
	startsLine := r.atLineStart()
	j, err := r.takeColumn()
	switch {
	case err != nil:
	case t.glued != nil:
		repeats := r.section == objective && !r.p.Cost[j].IsZero() || r.section != objective && r.isInLastRow(j)
		err = r.noteGlue(j, t.glued, t.coefficient, repeats)
	case startsLine && len(r.rest) == 0 && !t.afterSign:
		r.suspect(j, onlyAlone)
	default:
		r.columns[j].isPlain = true
	}
	return j, err
}

func (r *reader) isInLastRow(j int) bool {
	return r.columns[j].entry > r.byRow.Start[len(r.byRow.Start)-1]
}

func (r *reader) addTerm(t *term, value num.Number) error {
	j, err := r.takeTermColumn(t)
	if err != nil {
		return err
	}
	a, c := &r.byRow, &r.columns[j]
	switch {
	case r.peek() == '*' && numberLength(trimLeft(r.rest[1:])) > 0:
		return errors.New("a coefficient must come before its column")
	case r.peek() == '*' || r.peek() == '^':
		return errQuadratic()
	case r.section == objective:
		return accumulate(&r.p.Cost[j], value)
	case r.isInLastRow(j):
		return accumulate(&a.Value[c.entry-1], value)
	case len(a.Index) >= modeltext.MaxCount:
		return modeltext.ErrTooLarge
	}
	modeltext.Append(&r.pace, &a.Index, int32(j))
	modeltext.Append(&r.pace, &a.Value, value)
	c.entry = int32(len(a.Index))
	return nil
}

// interval collects the one or two comparisons of a row or a bound.
type interval struct {
	lower, upper       num.Number
	hasLower, hasUpper bool
	dropped            bool // a huge side was read as infinite
}

// readSide takes "side relation" if it leads, or else "relation side".
func (r *reader) readSide(v *interval, leads bool) (err error) {
	var side modeltext.Side
	if leads {
		if side, err = r.side(); err != nil {
			return err
		}
	}
	relation, err := r.relation()
	if leads {
		relation = -relation
	} else if err == nil {
		side, err = r.side()
	}
	if err != nil {
		return err
	}
	v.dropped = v.dropped || side.Drops(int(relation))
	var value num.Number
	if r.section == bounds {
		value = side.Bound(int(relation), r.warn)
	} else {
		value = side.RowSide(int(relation), r.warn)
	}
	switch {
	case value.IsInf() && value.Sign() != int(relation):
		return fmt.Errorf("no value satisfies this comparison with %v", value)
	case relation != atMost && v.hasLower || relation != atLeast && v.hasUpper:
		return errors.New("two comparisons must both be <= or both be >=")
	}
	if relation != atMost {
		v.lower, v.hasLower = value, true
	}
	if relation != atLeast {
		v.upper, v.hasUpper = value, true
	}
	return nil
}

// readCompared takes the comparisons around what readMiddle takes; leads says that one comes first.
func (r *reader) readCompared(leads bool, readMiddle func() error) (v interval, err error) {
	v = interval{lower: num.Inf(-1), upper: num.Inf(1)}
	if leads {
		err = r.readSide(&v, true)
	}
	if err == nil && !r.skip() {
		err = r.expected("a column")
	}
	if err == nil {
		err = readMiddle()
	}
	if err == nil && (!leads || r.skip() && isRelation(r.peek())) {
		err = r.readSide(&v, false)
	}
	return v, err
}

// sideLeads reports whether text goes on as in "2 <= x", and not as in "x <= 2" or "0 <= 2".
func sideLeads(text []byte) bool {
	rest, found := afterSide(text)
	if !found || len(rest) == 0 || !isRelation(rest[0]) {
		return false
	}
	rest, found = afterSide(trimLeft(bytes.TrimLeft(rest, "<=>")))
	return !found || len(rest) > 0
}

func (r *reader) readConstraint() error {
	if err := r.startRow(r.label()); err != nil {
		return err
	}
	r.skip()
	var constant num.Number
	v, err := r.readCompared(sideLeads(r.rest), func() (err error) {
		constant, err = r.readExpression()
		return err
	})
	if err != nil {
		return err
	}
	if v.hasLower && v.hasUpper && v.lower.Cmp(v.upper) > 0 {
		return errors.New("the row's lower side is above its upper one")
	}
	modeltext.Append(&r.pace, &r.p.RowLower, v.lower.Sub(constant))
	modeltext.Append(&r.pace, &r.p.RowUpper, v.upper.Sub(constant))
	return r.checkRowEnd()
}

func (r *reader) startRow(label []byte) error {
	if len(r.p.RowNames) >= modeltext.MaxCount {
		return modeltext.ErrTooLarge
	}
	if len(r.rest) == 0 {
		if h, _ := headerAt(label); h != nil {
			r.warnings.Add(r.scanner, "%s is read as a row's label; drop the colon if it starts a section", label)
		}
	}
	name := ""
	if len(label) > 0 {
		if k, added := r.labels.Add(label); added {
			name = r.labels.Names[k]
		} else {
			r.warnings.Add(r.scanner, "the label %s is used again; such rows are called c and their number", label)
		}
	}
	modeltext.Append(&r.pace, &r.p.RowNames, name)
	modeltext.Append(&r.pace, &r.byRow.Start, int32(len(r.byRow.Index)))
	return nil
}

// checkRowEnd judges what follows the right-hand side on its line, since more terms would silently start the next row.
func (r *reader) checkRowEnd() error {
	if len(r.rest) == 0 || r.atLineStart() {
		return nil
	}
	switch h, _ := r.peekHeader(); {
	case bytes.HasPrefix(r.rest, []byte("->")) || bytes.HasPrefix(r.rest, []byte("<->")):
		return modeltext.Unsupported("indicator constraints")
	case h != nil || startsWithLabel(r.rest):
		return nil
	case !isOperator[r.peek()] && bytes.ContainsAny(r.rest, "<=>"), isSign(r.peek()) && r.scanner.Number() == r.senseLine:
		r.warnings.Add(r.scanner, "the right-hand side is one number, so %s starts another row", r.rest[:wordLength(r.rest[:min(len(r.rest), modeltext.MaxName)])])
		return nil
	}
	return fmt.Errorf("%w: the right-hand side is one number", r.expected("a new line"))
}
