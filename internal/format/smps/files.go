package smps

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
)

// part is one of a model's three files.
type part int

const (
	corePart part = iota
	timePart
	stochPart
	parts // how many there are
)

func (p part) String() string { return [...]string{"core", "time", "stoch"}[p] }

func (p part) extensions() []string {
	return [...][]string{{".cor", ".core"}, {".tim", ".time"}, {".sto", ".stoch", ".stoc"}}[p]
}

// partOf tells a file's part by its extension. A core may also be named as the model that it is.
func partOf(path string) (_ part, known bool) {
	extension := textfile.Extension(path)
	for p := range parts {
		if slices.Contains(p.extensions(), extension) {
			return p, true
		}
	}
	return corePart, extension == ".mps" || extension == ".lp"
}

const listExtension = ".smps"

// IsCore reports whether path is named as an SMPS core file, or as a list of a
// model's three files. Either may be compressed.
func IsCore(path string) bool {
	extension := textfile.Extension(path)
	return extension == listExtension || slices.Contains(corePart.extensions(), extension)
}

// locate returns the paths of the three files of the model at path.
func (o Options) locate(path string) (paths [parts]string, err error) {
	paths[corePart] = path
	if textfile.Extension(path) == listExtension {
		if paths, err = readList(path); err != nil {
			return paths, err
		}
	}
	for p, given := range [parts]string{timePart: o.TimeFile, stochPart: o.StochFile} {
		switch {
		case given != "":
			paths[p] = given
		case paths[p] != "":
		case paths[corePart] != path: // a list
			return paths, &textfile.Error{File: path, Err: fmt.Errorf("the list has no %v file, such as NAME%s", part(p), part(p).extensions()[0])}
		default:
			if paths[p], err = sibling(path, part(p)); err != nil {
				return paths, err
			}
		}
	}
	return paths, nil
}

// readList reads SCIP's list of a model's files: a name on each line, in any order,
// and relative to the list.
func readList(path string) (paths [parts]string, _ error) {
	s, err := textfile.Open(path)
	if err != nil {
		return paths, err
	}
	defer s.Close()
	for s.Scan() {
		name := string(bytes.TrimSpace(s.Line()))
		if name == "" || name[0] == '*' || name[0] == '#' {
			continue
		}
		p, known := partOf(name)
		switch {
		case !known:
			return paths, s.Errorf("expected the name of a .cor, .tim or .sto file: an .smps file lists those three")
		case paths[p] != "":
			return paths, s.Errorf("the list has a second %v file", p)
		case !filepath.IsAbs(name):
			name = filepath.Join(filepath.Dir(path), name)
		}
		paths[p] = name
	}
	return paths, s.Err()
}

// sibling finds the file that differs from corePath by an extension of p, compressed or not.
func sibling(corePath string, p part) (string, error) {
	stem := strings.TrimSuffix(corePath, filepath.Ext(corePath))
	if !strings.EqualFold(filepath.Ext(corePath), textfile.Extension(corePath)) {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	for _, compression := range []string{"", ".gz", ".bz2", ".xz", ".zst"} {
		for _, extension := range p.extensions() {
			for _, path := range []string{stem + extension + compression, stem + strings.ToUpper(extension) + compression} {
				if _, err := os.Stat(path); err == nil {
					return path, nil
				}
			}
		}
	}
	return "", &textfile.Error{File: stem + p.extensions()[0],
		Err: errors.New("no such file: an SMPS core needs its .tim and .sto files beside it, or --time-file and --stoch-file")}
}
