package claim

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
)

// readStatement reads the value of one of the keys of xprec's JSON that fill [Statements].
func (j jsonReader) readStatement(key string) error {
	s, columns, rows := &j.claim.Statements, j.primal.names, j.dual.names
	switch key {
	case "proved":
		return j.readFlag(&s.Proved)
	case "exact":
		return j.readFlag(&s.Exact)
	case "relaxed":
		s.relaxed = new(int)
		return j.readCount(s.relaxed)
	case "objective_bounds":
		s.Bounds = new(Interval)
		return j.readInterval(s.Bounds)
	case "objective_error":
		s.ObjectiveError = new(lp.Magnitude)
		return j.scalar(func(text string) error { return s.ObjectiveError.UnmarshalText([]byte(text)) })
	case "errors":
		return j.readErrors()
	case "column_basis":
		return j.readNamed(columns, j.setBasis)
	case "row_basis":
		return j.readNamed(rows, j.setBasis)
	case "runaway":
		return j.readNamed(columns, func(kind *names, name, rate string) error { return j.putNumber(&s.runaway, kind, name, rate) })
	case "repair":
		return j.readParts(key, parts{
			"rows":    func() error { return j.readNamed(rows, j.addMove) },
			"columns": func() error { return j.readNamed(columns, j.addMove) },
		})
	case "conflict":
		return j.readConflict()
	case "margin":
		return j.readMargin()
	case "ranges":
		return j.readParts(key, parts{"cost": j.rangesOf(columns), "side": j.rangesOf(rows)})
	case "degenerate":
		s.Degenerate = make(map[int]bool)
		return j.readParts(key, parts{"cost": j.degenerateOf(columns), "side": j.degenerateOf(rows)})
	case "precision", "iterations", "seconds", "rungs", "warnings", "advice": // of the run, and not of the model
		return j.skip()
	}
	return j.skipUnknown(key)
}

func (j jsonReader) skipUnknown(key string) error {
	j.claim.unknownKeys = append(j.claim.unknownKeys, key)
	return j.skip()
}

// parts holds the reader of each key of an object.
type parts map[string]func() error

func (j jsonReader) readParts(object string, known parts) error {
	return j.distinctMembers(func(key string) error {
		if read, ok := known[key]; ok {
			return read()
		}
		return j.skipUnknown(object + "." + key)
	})
}

func (j jsonReader) readNamed(kind *names, set func(kind *names, name, text string) error) error {
	return j.members(func(name string) error {
		return j.scalar(func(text string) error { return set(kind, name, text) })
	})
}

func (j jsonReader) readFlag(flag *bool) error {
	token, err := j.Token()
	value, ok := token.(bool)
	if *flag = value; !ok {
		return cmp.Or(err, errors.New("expected true or false"))
	}
	return nil
}

func (j jsonReader) readCount(count *int) error {
	return j.scalar(func(text string) (err error) {
		if *count, err = strconv.Atoi(text); err != nil || *count < 0 {
			return fmt.Errorf("%s is not a count", quote(text))
		}
		return nil
	})
}

// readNumber passes on a number, and does nothing for null.
func (j jsonReader) readNumber(use func(num.Number)) error {
	token, err := j.Token()
	if err != nil || token == nil {
		return err
	}
	x, err := parseNumber(fmt.Sprint(token))
	use(x)
	return err
}

func (j jsonReader) readInterval(interval *Interval) error {
	ends, count := [...]num.Number{num.Inf(-1), num.Inf(1)}, 0
	err := j.nested('[', func() error {
		count++
		return j.readNumber(func(x num.Number) { ends[min(count, len(ends))-1] = x })
	})
	if err == nil && count != len(ends) {
		return errors.New("expected a lower and an upper end")
	}
	*interval = Interval{ends[0], ends[1]}
	return err
}

func (j jsonReader) readErrors() error {
	j.claim.errors = make(map[string]lp.Magnitude)
	return j.distinctMembers(func(name string) error {
		var size lp.Magnitude
		err := j.scalar(func(text string) error { return size.UnmarshalText([]byte(text)) })
		j.claim.errors[name] = size
		return err
	})
}

func (j jsonReader) sidesOf(kind *names, sides *map[int]lp.Side) func() error {
	return func() error {
		return j.readNamed(kind, func(kind *names, name, word string) error {
			if side := lp.Side(word); side == lp.LowerSide || side == lp.UpperSide || side == lp.BothSides {
				return put(j.reader, sides, kind, name, side)
			}
			return fmt.Errorf("%s is not lower, upper or both", quote(word))
		})
	}
}

func (j jsonReader) readConflict() error {
	c := new(Conflict)
	j.claim.Conflict = c
	return j.readParts("conflict", parts{
		"irreducible": func() error { return j.readFlag(&c.Irreducible) },
		"rows":        j.sidesOf(j.dual.names, &c.Sides),
		"columns":     j.sidesOf(j.primal.names, &c.Sides),
	})
}

func (j jsonReader) readMargin() error {
	m := new(Margin)
	j.claim.Margin = m
	return j.readParts("margin", parts{
		"withstands":  func() error { return j.readNumber(func(x num.Number) { m.Withstands = x }) },
		"suffices":    func() error { return j.readNumber(func(x num.Number) { m.Suffices = &x }) },
		"proved":      func() error { return j.readFlag(&m.Proved) },
		"constraints": func() error { return j.readCount(&m.Count) },
		"rows":        j.sidesOf(j.dual.names, &m.Sides),
		"columns":     j.sidesOf(j.primal.names, &m.Sides),
	})
}

func (j jsonReader) rangesOf(kind *names) func() error {
	return func() error {
		return j.members(func(name string) error {
			var interval Interval
			if err := j.readInterval(&interval); err != nil {
				return err
			}
			return put(j.reader, &j.claim.Ranges, kind, name, interval)
		})
	}
}

func (j jsonReader) degenerateOf(kind *names) func() error {
	return func() error {
		return j.nested('[', func() error {
			return j.scalar(func(name string) error { return put(j.reader, &j.claim.Degenerate, kind, name, true) })
		})
	}
}
