// Package lpfile reads and writes models and solutions.
//
// It reads MPS, free or fixed, the CPLEX LP format, AMPL's .nl, SBML and COBRA
// JSON, plain or compressed with gzip, bzip2, xz or zstd, and tells them apart by
// content. Numbers are kept exactly as written: 0.1 is one tenth, and 1/3 is a third.
package lpfile

import (
	"errors"
	"io"
	"strings"

	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Error is a fault in a file that is read. Its fields are File, Line (from 1, or
// 0 for the whole file), Text (the line at fault) and Err (the cause).
type Error = textfile.Error

// Read returns the model in the file at path, or on standard input for "-".
// Its errors are of type [*Error]. Any warnings travel with the model, and on
// into its solutions: see [lp.Model.Warnings].
func Read(path string) (*lp.Model, error) {
	model, _, err := asModel(format.Read(path, format.Options{}))
	return model, err
}

// Decode is [Read] from r, which messages call name. It also returns a warning
// for each kind of thing in the file that other solvers may read differently.
func Decode(r io.Reader, name string) (model *lp.Model, warnings []string, err error) {
	if r == nil {
		return nil, nil, &Error{File: name, Err: errors.New("the reader is nil")}
	}
	return asModel(format.Decode(r, name, format.Options{}))
}

func asModel(data *problem.Named, warnings []string, err error) (*lp.Model, []string, error) {
	if err != nil {
		return nil, nil, err
	}
	for k, warning := range warnings {
		warnings[k] = strings.ReplaceAll(warning, "--infinity=none", `Options{Infinity: "none"}`)
	}
	return (*lp.Model)(problem.NewStore(data, warnings...)), warnings, nil
}
