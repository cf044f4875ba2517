// Package modeltext holds what the MPS and LP formats share: the rule for
// infinite bounds, aliases for names that a format cannot spell, and the growth
// of a matrix while it is read.
package modeltext

import (
	"bytes"
	"fmt"
	"math"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// The warnings that both formats give.
const (
	WarnInteger  = "integrality is ignored, so this is the model's LP relaxation"
	WarnBound    = "column %s has a bound set twice; the last one holds"
	WarnTrailing = "the text after the end of the model is ignored"
	WarnUserCuts = "user cuts are read as ordinary rows"
	warnHuge     = "a bound beyond 1e30 is read as infinite; write it as a fraction, such as 1000…0/1, to keep it finite"
)

// Unsupported returns the refusal of a part that no linear program has.
func Unsupported(part string) error {
	return fmt.Errorf("%s are not supported: xprec solves linear programs only", part)
}

// NumberError explains why [num.Parse] refused text, or that it is infinite if err is nil.
func NumberError(text []byte, err error) error {
	switch {
	case err == nil:
		return fmt.Errorf("%s: the number must be finite here", textfile.Quote(text))
	case err == num.ErrSyntax && bytes.ContainsRune(text, ','):
		return fmt.Errorf("%s: %w; use a decimal point, and no commas", textfile.Quote(text), err)
	}
	return fmt.Errorf("%s: %w", textfile.Quote(text), err)
}

// Side is a number that bounds a row or a column.
type Side struct {
	Value num.Number
	// Huge marks a decimal of size 1e30 or more, which by custom means no bound.
	Huge bool
}

// ParseSide reads text, which may be infinite, as a Side.
func ParseSide(text []byte) (Side, error) {
	x, err := num.Parse(text)
	if err != nil {
		return Side{}, NumberError(text, err)
	}
	return Side{x, isHuge(x) && bytes.IndexByte(text, '/') < 0}, nil
}

func hugeThreshold() num.Number { return num.Decimal(1, 30) }

func isHuge(x num.Number) bool {
	return !x.IsInf() && math.Abs(x.Approx()) > 1e29 && x.Abs().Cmp(hugeThreshold()) >= 0
}

// Bound returns s as an upper bound for a sign of +1, or a lower one for -1.
// A huge value of that sign becomes infinite.
func (s Side) Bound(sign int, warn func(format string)) num.Number {
	if !s.Huge || s.Value.Sign() != sign {
		return s.Value
	}
	if s.Value.Abs() != hugeThreshold() {
		warn(warnHuge)
	}
	return num.Inf(sign)
}
