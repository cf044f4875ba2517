// Package format reads a model from a file of any format, which it tells by the
// content. Each format has a package below this one.
package format

import (
	"io"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
)

// Read returns the model in the file at path, or on standard input for "-", and
// a warning for each kind of thing in it that other solvers may read differently.
func Read(path string, options Options) (*problem.Named, []string, error) {
	file, name, err := textfile.OpenRaw(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = file.Close() }() // only read
	return Decode(file, name, options)
}

// Decode is [Read] from r, which messages call name.
func Decode(r io.Reader, name string, options Options) (*problem.Named, []string, error) {
	s := textfile.NewScanner(r, name)
	defer s.Close()
	return decodeText(s, options)
}
