// Package format reads a model from a file of any format, which it tells by the
// content. Each format has a package below this one.
package format

import (
	"io"
	"os"

	"github.com/xprec/xprec/internal/format/metabolic"
	"github.com/xprec/xprec/internal/format/nl"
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
	switch head := s.Head(); {
	case nl.Starts(head):
		file, err := nl.Read(s, pathOf(r))
		if err != nil {
			return nil, nil, err
		}
		return file.Named, file.Warnings, nil
	case metabolic.StartsXML(head):
		return metabolic.ReadSBML(s)
	case metabolic.StartsJSON(head):
		return metabolic.ReadJSON(s)
	}
	return decodeText(s, options)
}

// pathOf returns the path of the file that r reads, or "" if it is no file.
func pathOf(r io.Reader) string {
	if file, ok := r.(*os.File); ok {
		return file.Name()
	}
	return ""
}
