package lpfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/lp"
)

// Options says how to read a file where its format leaves a choice. The zero value
// reads as [Decode] does.
type Options struct {
	// Infinity is the size from which a decimal bound or side in an MPS or LP file
	// means that there is none, as in "1e20". It is "1e30" if empty, and "none"
	// keeps every number finite.
	Infinity string
}

// Decode is the function [Decode], with these options.
func (o Options) Decode(r io.Reader, name string) (model *lp.Model, warnings []string, err error) {
	var infinity modeltext.Infinity
	if o.Infinity != "" {
		infinity, err = modeltext.ParseInfinity(o.Infinity)
	}
	switch {
	case err != nil:
		return nil, nil, &Error{File: name, Err: fmt.Errorf("the option Infinity is %q: %w", o.Infinity, err)}
	case r == nil:
		return nil, nil, &Error{File: name, Err: errors.New("the reader is nil")}
	}
	return asModel(format.Decode(r, name, format.Options{Infinity: infinity}))
}
