package modeltext

import (
	"bytes"
	"errors"
	"math"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// Infinity is the size from which a decimal bound or side means that there is
// none. The zero value is the customary 1e30.
type Infinity struct{ size num.Number }

// ParseInfinity reads a size above 0, or "none" to keep every number finite.
func ParseInfinity(text string) (Infinity, error) {
	if textfile.IsWord([]byte(text), "none") {
		return Infinity{num.Inf(1)}, nil
	}
	size, err := num.Parse([]byte(text))
	if err != nil || size.Sign() <= 0 {
		return Infinity{}, errors.New("expected a number above 0, such as 1e20, or none")
	}
	return Infinity{size}, nil
}

func customaryInfinity() num.Number { return num.Decimal(1, 30) }

func (f Infinity) threshold() num.Number {
	if f.size.IsZero() {
		return customaryInfinity()
	}
	return f.size
}

// Covers reports whether x is finite, but large enough to stand for infinity.
func (f Infinity) Covers(x num.Number) bool {
	if x.IsInf() || f.size.IsZero() && math.Abs(x.Approx()) < 1e29 { // the usual case, without exact work
		return false
	}
	return x.Abs().Cmp(f.threshold()) >= 0
}

// Side is a number that bounds a row or a column.
type Side struct {
	Value num.Number
	// Huge marks a decimal that its [Infinity] covers. A fraction is never huge.
	Huge bool
	// customary marks a huge number that is spelled as programs spell infinity, like 1e+30.
	customary bool
}

// ParseSide reads text, which may be infinite, as a Side.
func (f Infinity) ParseSide(text []byte) (Side, error) {
	x, err := num.Parse(text)
	if err != nil {
		return Side{}, NumberError(text, err)
	}
	if !f.Covers(x) || bytes.IndexByte(text, '/') >= 0 {
		return Side{Value: x}, nil
	}
	isMark := x.Abs() == customaryInfinity() || x.Abs().Equal(f.threshold())
	return Side{x, true, isMark && bytes.ContainsAny(text, "eEdD")}, nil
}

const keepFinite = "; --infinity=none keeps every number finite"

// WarnUnfixed is for a column with one huge bound that was dropped, and one that was kept.
const WarnUnfixed = "column %s has two huge bounds of one sign, and the outer one is read as infinite" + keepFinite

// Unfixes reports whether a column that had a bound dropped deserves [WarnUnfixed].
func (f Infinity) Unfixes(lower, upper num.Number) bool {
	return lower.Sign() > 0 && f.Covers(lower) && upper.IsInf() || upper.Sign() < 0 && f.Covers(upper) && lower.IsInf()
}

// Drops reports whether s is huge in the direction of sign, and so bounds nothing.
func (s Side) Drops(sign int) bool { return s.Huge && s.Value.Sign() == sign }

// Bound returns s as a column's upper bound for a sign of +1, or its lower one
// for -1. It warns if it drops a number that does not look like a mark for infinity.
func (s Side) Bound(sign int, warn func(format string)) num.Number {
	if !s.Drops(sign) {
		return s.Value
	}
	if !s.customary {
		warn("a bound this large is read as infinite" + keepFinite)
	}
	return num.Inf(sign)
}

// RowSide is Bound for a row. It warns of any side that it drops, as a row is written to bound something.
func (s Side) RowSide(sign int, warn func(format string)) num.Number {
	if !s.Drops(sign) {
		return s.Value
	}
	warn("a right-hand side or range this large is read as infinite, so the row loses that side" + keepFinite)
	return num.Inf(sign)
}
