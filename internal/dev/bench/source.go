package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lpfile"
)

// source is a problem of the benchmark: a file, or a generated plan.
type source struct {
	name      string
	path      string // absolute
	planRows  int
	reference reference
}

// reference is what is known of a problem's answer.
type reference struct {
	status    string     // empty if unknown
	objective num.Number // in the model's own terms
	digits    int        // how many of the objective's can be trusted; 0 if it is unknown
}

func findSources(c *config) ([]source, error) {
	var sources []source
	for _, path := range c.paths {
		files, err := modelFiles(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			base := filepath.Base(file)
			name := base[:strings.LastIndex(strings.ToLower(base), textfile.Extension(base))]
			if !c.match.MatchString(name) {
				continue
			}
			known, err := findReference(file)
			if err != nil {
				return nil, err
			}
			sources = append(sources, source{name: name, path: file, reference: known})
		}
	}
	for _, rows := range c.scaling {
		sources = append(sources, source{name: fmt.Sprint("plan-", rows), planRows: rows})
	}
	return sources, nil
}

// modelFiles returns the models in the folder at path, or path itself if it is a file.
func modelFiles(path string) ([]string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	var files []string
	for _, entry := range entries {
		if extension := textfile.Extension(entry.Name()); extension == ".mps" || extension == ".lp" || smps.IsCore(entry.Name()) {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	return files, err
}

func (s source) load() (*problem.Problem, error) {
	if s.planRows > 0 {
		return productionPlan(s.planRows)
	}
	if !smps.IsCore(s.path) {
		model, err := lpfile.Read(s.path)
		if err != nil {
			return nil, err
		}
		return &(*problem.Store)(model).Snapshot().Problem, nil
	}
	model, _, err := smps.Read(s.path)
	if err != nil {
		return nil, err
	}
	extensive, err := model.Extensive()
	if err != nil {
		return nil, err
	}
	return &extensive.Problem, nil
}

// findReference looks the model up in a reference.tsv in its folder or the one above.
func findReference(model string) (reference, error) {
	folder, name := filepath.Dir(model), filepath.Base(model)
	for range 2 {
		path := filepath.Join(folder, "reference.tsv")
		known, err := readReference(path, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return known, fmt.Errorf("%s: %w", path, err)
		}
		if known.status != "" {
			return known, nil
		}
		folder, name = filepath.Dir(folder), filepath.Base(folder)+"/"+name
	}
	return reference{}, nil
}

// readReference reads the line for one file from a table with the columns file and
// objective, and optionally status and known (a number of digits, or "exact").
func readReference(path, file string) (reference, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return reference{}, err
	}
	table := csv.NewReader(strings.NewReader(string(text)))
	table.Comma = '\t'
	lines, err := table.ReadAll()
	if err != nil {
		return reference{}, err
	}
	for k, line := range lines {
		field := func(name, otherwise string) string {
			if column := slices.Index(lines[0], name); column >= 0 {
				return line[column]
			}
			return otherwise
		}
		if field("file", "") == file {
			known, err := parseReference(field("status", optimal), field("objective", ""), field("known", "exact"))
			if err != nil {
				return known, fmt.Errorf("line %d: %w", k+1, err)
			}
			return known, nil
		}
	}
	return reference{}, nil
}

func parseReference(status, objective, digits string) (known reference, err error) {
	known.status = status
	if !isVerdict(status) {
		return known, fmt.Errorf("unknown status %q", status)
	}
	if objective == "" {
		return known, nil
	}
	if known.objective, err = num.Parse([]byte(objective)); err != nil {
		return known, fmt.Errorf("objective %q: %w", objective, err)
	}
	if known.digits = rightDigits; digits != "exact" {
		known.digits, err = strconv.Atoi(digits)
	}
	return known, err
}
