// Package modeltext holds what the MPS and LP formats share: the rule for
// infinite bounds, aliases for names that a format cannot spell, and the growth
// of a matrix while it is read.
package modeltext

import (
	"bytes"
	"fmt"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
)

// The warnings that both formats give.
const (
	WarnInteger  = "integrality is ignored, so this is the model's LP relaxation"
	WarnBound    = "column %s has a bound set twice; the last one holds"
	WarnTrailing = "the text after the end of the model is ignored"
	WarnUserCuts = "user cuts are read as ordinary rows"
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
