package lpfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/cplexlp"
	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Format is a file format for models. Its value is its extension, without the dot.
type Format string

// The formats that [Encode] writes.
const (
	MPS Format = "mps" // free MPS
	LP  Format = "lp"  // the CPLEX LP format
)

// Write saves model at path, whole or not at all. The path ends in .mps or .lp,
// and then in .gz, .xz or .zst to compress the file. [Read] gives back the
// identical model, with every digit and every name.
func Write(path string, model *lp.Model) error {
	format := Format(strings.TrimPrefix(textfile.Extension(path), "."))
	return textfile.Write(path, func(w io.Writer) error {
		_, err := Encode(w, model, format)
		return err
	})
}

// Encode is [Write] to w, without compression. It returns a warning for each kind
// of thing in the file that other programs will read differently.
func Encode(w io.Writer, model *lp.Model, format Format) (warnings []string, err error) {
	if w == nil || model == nil {
		return nil, errors.New("the writer or the model is nil")
	}
	data := (*problem.Store)(model).Snapshot()
	switch format {
	case MPS:
		return mps.Write(w, data)
	case LP:
		return cplexlp.Write(w, data)
	}
	return nil, fmt.Errorf("the format %q is neither %s nor %s", format, MPS, LP)
}

// WriteSolution saves solution at path, whole or not at all. A path that ends in
// .csv gets a table; one in .sol gets the "name value" lines that other solvers
// read, and one in .cbc the numbered lines that Cbc reads; any other gets JSON.
// Compression is as for [Write].
func WriteSolution[T arith.Field[T]](path string, solution *lp.Solution[T]) error {
	return solfile.Write(path, solution)
}
