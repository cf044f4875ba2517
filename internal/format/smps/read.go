package smps

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
)

// Options says how to read a model. The zero value reads all its scenarios.
type Options struct {
	// TimeFile and StochFile take the place of the files beside the core, or in the list.
	TimeFile, StochFile string
	Infinity            modeltext.Infinity
	// SampleSize, if not 0, is how many scenarios to draw with Seed. It is at most [MaxScenarios].
	SampleSize int
	Seed       uint64
}

// Read is [Options.Read] with the zero Options.
func Read(path string) (*Model, []string, error) { return Options{}.Read(path) }

// Read reads the model whose core file, in MPS or LP format, or whose list of files
// is at path. It returns the model and any warnings.
func (o Options) Read(path string) (*Model, []string, error) {
	paths, err := o.locate(path)
	if err != nil {
		return nil, nil, cmp.Or(checkReadable(path), err)
	}
	c, err := readCore(paths[corePart], o.Infinity)
	if err != nil {
		return nil, nil, err
	}
	stages, timeWarnings, err := readTime(paths[timePart], c)
	if err != nil {
		return nil, nil, err
	}
	random, err := readStoch(paths[stochPart], c, stages)
	if err != nil {
		return nil, nil, err
	}
	m := split(c, stages, random)
	if err := o.chooseScenarios(m); err != nil {
		return nil, nil, &textfile.Error{File: paths[stochPart], Err: err}
	}
	return m, slices.Concat(c.Warnings, timeWarnings, random.warnings.List), nil
}

// checkReadable tells of a file that is missing, which matters more than what is beside it.
func checkReadable(path string) error {
	file, _, err := textfile.OpenRaw(path)
	if err != nil {
		return err
	}
	return file.Close()
}

// chooseScenarios gives m all the scenarios of its variables, or a sample of them.
func (o Options) chooseScenarios(m *Model) error {
	count, words := countScenarios(m.variables)
	switch {
	case o.SampleSize > 0:
		m.Scenarios, m.Sample = o.SampleSize, &Sample{o.SampleSize, o.Seed, words}
		for _, v := range m.variables {
			v.accumulate()
		}
	case count > MaxScenarios:
		return fmt.Errorf("%s scenarios are more than the limit of %d: solve a sample of them, as with --sample=1000", words, MaxScenarios)
	default:
		m.Scenarios = int(count)
	}
	return nil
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
