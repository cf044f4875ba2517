// Package decfile reads the .dec files of GCG and SCIP, which divide a model's
// rows among blocks.
package decfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/xprec/xprec/internal/format/textfile"
)

// Read returns the rows of each block that has any, as ascending indices into
// rowNames. The rows in no block are linking rows. A column's block follows
// from its rows, so the file's lists of columns are skipped.
func Read(path string, rowNames []string) ([][]int, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	r := &reader{rows: make(map[string]int, len(rowNames)), listed: make([]bool, len(rowNames)),
		declared: -1, byNumber: map[int]int{}}
	for i, name := range rowNames {
		r.rows[name] = i
	}
	var fields [][]byte
	for s.Scan() {
		line, _, _ := bytes.Cut(s.Line(), []byte{'\\'})
		fields = textfile.Fields(fields, line)
		if err := r.readLine(line, fields); err != nil {
			return nil, s.Wrap(err)
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	blocks, err := r.finish()
	if err != nil {
		return nil, &textfile.Error{File: path, Line: s.Number(), Err: err}
	}
	return blocks, nil
}

type reader struct {
	rows   map[string]int
	listed []bool

	declared int         // by NBLOCKS; -1 before it
	byNumber map[int]int // a block's place in blocks
	blocks   [][]int

	// number takes the next word, if a keyword awaits its number; name takes other words.
	number func(n int) error
	name   func(word []byte) error
}

func (r *reader) readLine(line []byte, fields [][]byte) error {
	if len(fields) > 1 && r.number == nil && r.name != nil {
		if name := bytes.TrimSpace(line); r.isRow(name) { // a name with spaces
			return r.name(name)
		}
	}
	for _, word := range fields {
		switch {
		case r.number != nil:
			n, err := strconv.Atoi(string(word))
			if err != nil || n < 0 {
				return fmt.Errorf("expected a whole number, not %s", textfile.Quote(word))
			}
			take := r.number
			r.number = nil
			if err := take(n); err != nil {
				return err
			}
		case r.name != nil && r.isRow(word) || !r.keyword(word):
			if r.name == nil && r.declared < 0 {
				return nil // a title
			} else if r.name == nil {
				return fmt.Errorf("expected BLOCK or MASTERCONSS, not %s", textfile.Quote(word))
			} else if err := r.name(word); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) isRow(name []byte) bool {
	_, ok := r.rows[string(name)]
	return ok
}

// keyword reports whether word is one, and prepares for what follows it.
func (r *reader) keyword(word []byte) bool {
	skipNumber, skipName := func(int) error { return nil }, func([]byte) error { return nil }
	switch {
	case textfile.IsWord(word, "nblocks"):
		r.number, r.name = r.declare, nil
	case textfile.IsWord(word, "presolved"):
		r.number, r.name = refusePresolved, nil
	case textfile.IsAnyWord(word, "consdefaultmaster", "incomplete"):
		r.number, r.name = skipNumber, nil
	case textfile.IsAnyWord(word, "block", "blockconss", "blockcons"):
		r.number = r.startBlock
	case textfile.IsAnyWord(word, "masterconss", "mastercons"):
		r.name = func(name []byte) error {
			_, err := r.claim(name)
			return err
		}
	case textfile.IsAnyWord(word, "blockvars", "blockvar"):
		r.number, r.name = skipNumber, skipName
	case textfile.IsAnyWord(word, "mastervars", "mastervar", "linkingvars", "linkingvar"):
		r.name = skipName
	default:
		return false
	}
	return true
}

func (r *reader) declare(blocks int) error {
	if r.declared >= 0 {
		return errors.New("NBLOCKS is given twice")
	}
	r.declared = blocks
	return nil
}

func refusePresolved(presolved int) error {
	if presolved != 0 {
		return errors.New("the blocks are those of another solver's presolved model: write them for the original one")
	}
	return nil
}

// startBlock accepts numbers from 0 or from 1, as writers differ.
func (r *reader) startBlock(number int) error {
	if r.declared < 0 {
		return errors.New("expected NBLOCKS before the first block")
	}
	place, seen := r.byNumber[number]
	if !seen {
		if number > r.declared || len(r.blocks) == r.declared {
			return fmt.Errorf("block %d is beyond the %d of NBLOCKS", number, r.declared)
		}
		place = len(r.blocks)
		r.byNumber[number], r.blocks = place, append(r.blocks, nil)
	}
	r.name = func(name []byte) error {
		row, err := r.claim(name)
		r.blocks[place] = append(r.blocks[place], row)
		return err
	}
	return nil
}

// claim returns the index of a row that no list has named yet.
func (r *reader) claim(name []byte) (int, error) {
	row, ok := r.rows[string(name)]
	switch {
	case !ok:
		return 0, fmt.Errorf("row %s is not in the model", textfile.Quote(name))
	case r.listed[row]:
		return 0, fmt.Errorf("row %s is listed twice", textfile.Quote(name))
	}
	r.listed[row] = true
	return row, nil
}

func (r *reader) finish() ([][]int, error) {
	switch {
	case r.number != nil:
		return nil, errors.New("the file ends where a number should be: it may have been cut")
	case r.declared < 0:
		return nil, errors.New("expected NBLOCKS: this is not a .dec file")
	case len(r.blocks) < r.declared:
		return nil, fmt.Errorf("the file has %d of the %d blocks of NBLOCKS: it may have been cut", len(r.blocks), r.declared)
	}
	for _, rows := range r.blocks {
		slices.Sort(rows)
	}
	return slices.DeleteFunc(r.blocks, func(rows []int) bool { return len(rows) == 0 }), nil
}
