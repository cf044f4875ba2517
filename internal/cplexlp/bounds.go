package cplexlp

import (
	"github.com/xprec/xprec/internal/modeltext"
	"github.com/xprec/xprec/internal/num"
	"github.com/xprec/xprec/internal/textfile"
)

func (r *reader) readBound() error {
	j, line := -1, r.scanner.Number()
	takeColumn := func() (err error) {
		j, err = r.takeColumn()
		return err
	}
	v := interval{num.Inf(-1), num.Inf(1), true, true}
	var err error
	if after := trimLeft(r.rest[nameLength(r.rest):]); textfile.IsWord(after[:wordLength(after)], "free") {
		if err = takeColumn(); err == nil {
			r.take(len("free"))
		}
	} else {
		v, err = r.readCompared(takeColumn)
	}
	if err != nil {
		return err
	}
	modeltext.ExtendBounds(r.p)
	c := &r.columns[j]
	if c.hasLower && v.hasLower || c.hasUpper && v.hasUpper {
		r.warnings.AddAt(r.scanner.Name(), line, modeltext.WarnBound, []byte(r.columnNames.Names[j]))
	}
	if v.hasLower {
		r.p.Lower[j], c.hasLower = v.lower, true
	}
	if v.hasUpper {
		r.p.Upper[j], c.hasUpper = v.upper, true
	}
	if v.upper.Sign() < 0 && !c.hasLower {
		r.negativeUppers = append(r.negativeUppers, modeltext.Mention{Column: j, Line: line})
	}
	return nil
}

// readInteger reads one name of a list of integer or binary columns.
func (r *reader) readInteger() error {
	j, err := r.takeColumn()
	if err != nil {
		return err
	}
	r.warn(modeltext.WarnInteger)
	if r.section != binaries {
		return nil
	}
	modeltext.ExtendBounds(r.p)
	if r.p.Lower[j].Sign() < 0 {
		r.p.Lower[j] = num.Number{}
	}
	if one := num.Int(1); r.p.Upper[j].Cmp(one) > 0 {
		r.p.Upper[j] = one
	}
	return nil
}
