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

// readExpression adds terms to the objective or the last row, and returns the sum of the constants.
func (r *reader) readExpression() (constant num.Number, err error) {
	for first := true; ; first = false {
		negative, signed := r.signs()
		if !signed && (!first || len(r.rest) == 0 || isRelation(r.peek()) || r.expressionEnds()) {
			return constant, nil
		}
		value, isConstant, err := r.readCoefficient()
		if err != nil {
			return constant, err
		}
		if negative {
			value = value.Neg()
		}
		if isConstant {
			err = accumulate(&constant, value)
		} else {
			err = r.addTerm(value)
		}
		if err != nil {
			return constant, err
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

// readCoefficient takes the number that starts a term, which is 1 if there is
// none, and reports whether it is the whole term.
func (r *reader) readCoefficient() (value num.Number, isConstant bool, err error) {
	n := numberLength(r.rest)
	if n == 0 {
		return num.Int(1), false, nil
	}
	if n < len(r.rest) && (r.rest[n] == ',' || r.rest[n] == '.' || r.rest[n] == '/') {
		return value, false, modeltext.NumberError(r.rest[:n+nameLength(r.rest[n:])], num.ErrSyntax)
	}
	text := r.take(n)
	if value, err = num.Parse(text); err != nil {
		return value, false, modeltext.NumberError(text, err)
	}
	if r.skip() && r.peek() == '*' {
		r.take(1)
		r.skip()
		return value, false, nil
	}
	return value, len(r.rest) == 0 || isOperator[r.peek()] || r.expressionEnds(), nil
}

func (r *reader) addTerm(value num.Number) error {
	j, err := r.takeColumn()
	if err != nil {
		return err
	}
	a, c := &r.byRow, &r.columns[j]
	switch {
	case r.peek() == '*' || r.peek() == '^':
		return errQuadratic()
	case r.section == objective:
		return accumulate(&r.p.Cost[j], value)
	case c.entry > a.Start[len(a.Start)-1]:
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
	value := side.Bound(int(relation), r.warn)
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

// sideLeads reports whether the line goes on as in "2 <= x", and not as in "x <= 2" or "0 <= 2".
func (r *reader) sideLeads() bool {
	rest, found := afterSide(r.rest)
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
	v, err := r.readCompared(r.sideLeads(), func() (err error) {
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

// checkRowEnd refuses more terms after the right-hand side, which would silently start the next row.
func (r *reader) checkRowEnd() error {
	if len(r.rest) == 0 || r.atLineStart() {
		return nil
	}
	ahead := r.cursor
	switch {
	case bytes.HasPrefix(r.rest, []byte("->")) || bytes.HasPrefix(r.rest, []byte("<->")):
		return modeltext.Unsupported("indicator constraints")
	case ahead.label() != nil || textfile.IsWord(bytes.TrimSpace(r.rest), "end"):
		return nil
	}
	return fmt.Errorf("%w: the right-hand side is one number", r.expected("a new line"))
}
