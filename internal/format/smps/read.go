package smps

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
)

// IsCore reports whether path is named as an SMPS core file, compressed or not.
func IsCore(path string) bool {
	extension := textfile.Extension(path)
	return extension == ".cor" || extension == ".core"
}

// Read reads the core file at path and the time and stoch files beside it.
// It returns the model and any warnings.
func Read(path string) (*Model, []string, error) {
	c, err := readCore(path)
	if err != nil {
		return nil, nil, err
	}
	timePath, err := sibling(path, ".tim", ".time")
	if err != nil {
		return nil, nil, err
	}
	stochPath, err := sibling(path, ".sto", ".stoch")
	if err != nil {
		return nil, nil, err
	}
	stages, err := readTime(timePath, c)
	if err != nil {
		return nil, nil, err
	}
	random, err := readStoch(stochPath, c, stages)
	if err != nil {
		return nil, nil, err
	}
	return split(c, stages, random), append(c.Warnings, random.warnings.List...), nil
}

// sibling finds the file that differs from corePath by one of the extensions, compressed or not.
func sibling(corePath string, extensions ...string) (string, error) {
	stem := strings.TrimSuffix(corePath, filepath.Ext(corePath))
	if !strings.EqualFold(filepath.Ext(corePath), textfile.Extension(corePath)) {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	for _, compression := range []string{"", ".gz", ".bz2", ".xz", ".zst"} {
		for _, extension := range extensions {
			for _, path := range []string{stem + extension + compression, stem + strings.ToUpper(extension) + compression} {
				if _, err := os.Stat(path); err == nil {
					return path, nil
				}
			}
		}
	}
	return "", &textfile.Error{File: stem + extensions[0],
		Err: errors.New("no such file: an SMPS core needs its .tim and .sto files beside it")}
}

// sections is the part of a file's reader that depends on the file's kind.
type sections interface {
	// header reports whether a line begins a section, and enters it.
	header(fields [][]byte) (bool, error)
	// data reads any other line.
	data(fields [][]byte) error
}

// scanSections passes each line up to ENDATA to r, but for comments and blanks.
func scanSections(s *textfile.Scanner, r sections) error {
	var fields [][]byte
	ended := false
	for s.Scan() {
		fields = textfile.Fields(fields, s.Line())
		if ended || len(fields) == 0 || fields[0][0] == '*' {
			continue
		}
		if ended = len(fields) == 1 && textfile.IsWord(fields[0], "endata"); ended {
			continue
		}
		isHeader, err := r.header(fields)
		if err == nil && !isHeader {
			err = r.data(fields)
		}
		if err != nil {
			return s.Wrap(err)
		}
	}
	if s.Err() == nil && !ended {
		return s.Errorf("the file ends without ENDATA: it may have been cut")
	}
	return s.Err()
}
