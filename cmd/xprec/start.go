package main

import (
	"bytes"
	"fmt"
	"maps"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// readStart reads the basis or the solution at path, which may be that of a
// similar model. It refuses one that has no name in common with p.
func readStart(cmd *cobra.Command, path string, p *problem.Named) (start *lp.WarmStart, _ error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var names, skipped int
	const enough = 1 << 10 // bytes, to pass any blank lines
	if bytes.HasPrefix(bytes.TrimSpace(s.Peek(enough)), []byte("{")) {
		start, err = solfile.ReadWarmStart(s)
		names, skipped = countNames(start, p)
	} else {
		start, names, skipped, err = mps.ReadBasis(s, p, readingOf(cmd).written)
	}
	switch {
	case err != nil:
		return nil, err
	case skipped > 0 && skipped == names:
		return nil, fmt.Errorf("%s: none of its names is in the model", s.Name())
	case skipped > 0:
		warn(cmd, fmt.Sprintf("%s: the model lacks %d of its %d names, which are ignored", s.Name(), skipped, names))
	}
	return start, nil
}

// countNames returns how many names a start has, which may be nil, and how many of them p lacks.
func countNames(start *lp.WarmStart, p *problem.Named) (names, unknown int) {
	if start == nil {
		return 0, 0
	}
	count := func(values map[string]float64, statuses map[string]lp.BasisStatus, known []string) {
		all := make(map[string]lp.BasisStatus, len(values))
		for name := range values {
			all[name] = ""
		}
		maps.Copy(all, statuses)
		names += len(all)
		for _, name := range known {
			delete(all, name)
		}
		unknown += len(all)
	}
	count(start.Primal, start.ColumnBasis, p.ColumnNames)
	count(start.Dual, start.RowBasis, p.RowNames)
	return names, unknown
}
