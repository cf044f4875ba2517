package metabolic

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// ReadJSON reads COBRApy's JSON format, whose objective is always maximized.
func ReadJSON(s *textfile.Scanner) (*problem.Named, []string, error) {
	d, err := readDocument(s)
	if err != nil {
		return nil, nil, err
	}
	r := &cobraReader{network: newNetwork(), document: d, warned: map[string]bool{}}
	if err := d.object(r.readPart); err != nil {
		return nil, nil, d.at(d.offset(), err)
	}
	if !r.hasReactions {
		return nil, nil, &textfile.Error{File: d.file, Err: errors.New(`not a model: of JSON, xprec reads COBRA models, which have "reactions"`)}
	}
	for _, p := range r.participants {
		if err := r.place(p); err != nil {
			return nil, nil, d.at(p.offset, about("reaction", r.ColumnNames[p.column], p.column, err))
		}
	}
	return r.finish(d.file)
}

type cobraReader struct {
	*network
	*document
	hasReactions bool
	participants []participant // kept until the end, since the metabolites may come last
	warned       map[string]bool
}

type participant struct {
	metabolite string
	column     int
	amount     num.Number
	offset     int64
}

func (r *cobraReader) place(p participant) error {
	row, ok := r.rows[p.metabolite]
	if !ok {
		return fmt.Errorf("the metabolite %s is not declared", quote(p.metabolite))
	}
	return r.addEntry(row, p.column, p.amount)
}

func (r *cobraReader) warn(format, id string) {
	if !r.warned[format] { // finding the line takes a pass over the text
		r.warned[format] = true
		r.warnings.AddAt(r.file, r.lineAt(r.offset()), format, []byte(id))
	}
}

func (r *cobraReader) readPart(key string) (err error) {
	switch key {
	case "id":
		r.Name, err = r.word()
		return err
	case "metabolites":
		return r.list(r.readMetabolite)
	case "reactions":
		r.hasReactions = true
		return r.list(r.readReaction)
	}
	return r.skip()
}

// about adds to err what it concerns, by its id if that has been read, or else by its number.
func about(kind, id string, index int, err error) error {
	switch {
	case err == nil:
		return nil
	case id == "":
		return fmt.Errorf("%s number %d: %w", kind, index+1, err)
	}
	return fmt.Errorf("%s %s: %w", kind, quote(id), err)
}

func (r *cobraReader) readMetabolite() error {
	var id, sense string
	var side num.Number
	row := len(r.RowNames)
	err := r.object(func(key string) (err error) {
		switch key {
		case "id":
			id, err = r.word()
		case "_constraint_sense":
			sense, err = r.word()
		case "_bound":
			side, err = r.coefficient()
		default:
			err = r.skip()
		}
		return err
	})
	if err == nil {
		_, err = r.addRow(id)
	}
	if err == nil {
		err = r.setSides(row, cmp.Or(sense, "E"), side)
	}
	return about("metabolite", id, row, err)
}

// setSides applies what early versions of the format could say of a metabolite's row.
func (r *cobraReader) setSides(row int, sense string, side num.Number) error {
	r.RowLower[row], r.RowUpper[row] = side, side
	switch sense {
	case "E":
	case "L":
		r.RowLower[row] = num.Inf(-1)
	case "G":
		r.RowUpper[row] = num.Inf(1)
	default:
		return fmt.Errorf("the _constraint_sense is %s, not E, L or G", quote(sense))
	}
	return nil
}

// coefficient reads a finite number, or null as 0.
func (r *cobraReader) coefficient() (num.Number, error) {
	x, _, err := r.number()
	return finite(x, err)
}

type reaction struct {
	id                 string
	lower, upper, cost num.Number
	bounds             int // that the file gives
	hasNull            bool
	hasMetabolites     bool
}

func (r *cobraReader) readReaction() error {
	const usualUpper = 1000 // COBRApy's
	column, e := len(r.ColumnNames), reaction{upper: num.Int(usualUpper)}
	err := r.object(func(key string) error { return r.readReactionKey(&e, column, key) })
	if err == nil && !e.hasMetabolites {
		err = errors.New(`it has no "metabolites"`)
	}
	if err == nil {
		_, err = r.addColumn(e.id)
	}
	if err != nil {
		return about("reaction", e.id, column, err)
	}
	r.Lower[column], r.Upper[column], r.Cost[column] = e.lower, e.upper, e.cost
	if e.bounds < 2 {
		r.warn("reaction %s lacks a bound, and takes COBRApy's: 0 below, 1000 above", e.id)
	}
	if e.hasNull {
		r.warn("reaction %s has a bound of null, which is read as none", e.id)
	}
	return nil
}

func (r *cobraReader) readReactionKey(e *reaction, column int, key string) (err error) {
	switch key {
	case "id":
		e.id, err = r.word()
	case "lower_bound":
		e.lower, err = r.readBound(e, lowerSide)
	case "upper_bound":
		e.upper, err = r.readBound(e, upperSide)
	case "objective_coefficient":
		e.cost, err = r.coefficient()
	case "metabolites":
		e.hasMetabolites = true
		err = r.object(func(metabolite string) error { return r.readParticipant(metabolite, column) })
	default:
		err = r.skip()
	}
	return err
}

// readBound takes null for an infinity, since that is how writers of strict JSON spell one.
func (r *cobraReader) readBound(e *reaction, side int) (num.Number, error) {
	e.bounds++
	x, given, err := r.number()
	if !given {
		x, e.hasNull = num.Inf(side), true
	}
	return x, cmp.Or(err, checkBound(x, side))
}

func (r *cobraReader) readParticipant(metabolite string, column int) error {
	amount, given, err := r.number()
	if err == nil && !given {
		err = fmt.Errorf("the amount of %s is null", quote(metabolite))
	}
	amount, err = finite(amount, err)
	r.participants = append(r.participants, participant{metabolite, column, amount, r.offset()})
	return err
}
