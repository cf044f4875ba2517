package lp

import (
	"errors"
	"fmt"
)

// Every error from building, changing or looking into a model or a solution
// is an [*Error] that wraps one of these.
var (
	// ErrNumber reports a NaN, a malformed or outsized number, or a misplaced infinity.
	ErrNumber = errors.New("bad number")
	// ErrUnknownName reports a name that no row, or no column, has.
	ErrUnknownName = errors.New("unknown name")
	// ErrDuplicateName reports a name that another row, or another column, has.
	ErrDuplicateName = errors.New("name already in use")
	// ErrInvalid reports any other bad argument, such as sizes that do not fit.
	ErrInvalid = errors.New("invalid argument")
)

// Error says where in a model something is wrong.
type Error struct {
	// Row and Column are the names concerned, or empty.
	Row, Column string
	Err         error
}

// Error returns the place and the cause.
func (e *Error) Error() string {
	text := "lp: "
	if e.Row != "" {
		text += fmt.Sprintf("row %q: ", e.Row)
	}
	if e.Column != "" {
		text += fmt.Sprintf("column %q: ", e.Column)
	}
	return text + fmt.Sprint(e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// errorAt places err, and passes on nil.
func errorAt(row, column string, err error) error {
	if err == nil {
		return nil
	}
	return &Error{Row: row, Column: column, Err: err}
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}
