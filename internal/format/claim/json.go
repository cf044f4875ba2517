package claim

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
)

// jsonReader walks a document token by token, so that an error has a line and a
// repeated name is noticed.
type jsonReader struct {
	*reader
	*json.Decoder
}

// readJSON reads xprec's and Gurobi's JSON, whose keys do not overlap.
func (r *reader) readJSON() error {
	r.claim.Solver = Xprec
	text := r.readAll()
	j := jsonReader{r, json.NewDecoder(bytes.NewReader(text))}
	j.UseNumber()
	err := j.distinctMembers(j.readMember)
	if err == nil {
		if _, end := j.Token(); end == io.EOF {
			return nil
		}
		err = errors.New("text follows the JSON object")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return r.cutShort("the rest of the JSON object")
	}
	return r.errorAt(1+bytes.Count(text[:j.InputOffset()], []byte{'\n'}), err)
}

// nested calls read until the object or array that starts with open has ended.
func (j jsonReader) nested(open json.Delim, read func() error) error {
	switch token, err := j.Token(); {
	case err != nil:
		return err
	case token != open:
		return fmt.Errorf("expected %q", open)
	}
	for j.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := j.Token()
	return err
}

// members calls read to consume the value of each key of an object.
func (j jsonReader) members(read func(key string) error) error {
	return j.nested('{', func() error { return j.scalar(read) })
}

// distinctMembers refuses a key that comes twice, since readers differ in which of its values they take.
func (j jsonReader) distinctMembers(read func(key string) error) error {
	seen := make(map[string]bool)
	return j.members(func(key string) error {
		if seen[key] {
			return fmt.Errorf("the key %s is given twice", quote(key))
		}
		seen[key] = true
		return read(key)
	})
}

// scalar passes the next string or number to use.
func (j jsonReader) scalar(use func(text string) error) error {
	token, err := j.Token()
	switch token := token.(type) {
	case string:
		return use(token)
	case json.Number:
		return use(token.String())
	}
	return cmp.Or(err, errors.New("expected a string or a number"))
}

func (j jsonReader) skip() error { return j.Decode(new(json.RawMessage)) }

func (j jsonReader) readMember(key string) error {
	vectors := map[string]*vector{
		"primal": &j.primal, "primal_ray": &j.primalRay, "reduced_cost": &j.reducedCost,
		"dual": &j.dual, "dual_ray": &j.dualRay, "activity": &j.activity,
	}
	if v, ok := vectors[key]; ok {
		return j.readVector(v)
	}
	switch key {
	case "format", "status", "objective", "tolerance", "crossed_bounds":
		return j.scalar(func(text string) error { return j.setField(key, text) })
	case "SolutionInfo":
		j.claim.Solver = "Gurobi"
		return j.members(j.readGurobiInfo)
	case "Vars":
		return j.readGurobiList(&j.primal, "VarName", "X")
	case "Constrs":
		return j.readGurobiList(&j.dual, "ConstrName", "Pi")
	}
	return j.readStatement(key)
}

func (j jsonReader) readVector(v *vector) error {
	v.open()
	return j.members(func(name string) error {
		return j.scalar(func(text string) error { return j.set(v, name, text) })
	})
}

func (j jsonReader) setField(key, text string) error {
	switch key {
	case "format":
		if version, err := parseNumber(text); err != nil || !version.Equal(num.Int(1)) {
			return fmt.Errorf("the file has format %s, and this xprec reads format 1", quote(text))
		}
	case "status":
		j.setStatus(text)
	case "objective":
		return j.setObjective(text)
	case "crossed_bounds":
		return j.setCrossedBounds(text)
	case "tolerance":
		tolerance, err := parseNumber(text)
		j.claim.Tolerance = &tolerance
		return err
	}
	return nil
}

func (j jsonReader) readGurobiInfo(key string) error {
	switch key {
	case "ObjVal":
		return j.scalar(j.setObjective)
	case "Status":
		return j.scalar(func(code string) error {
			verdicts := map[string]lp.Status{"2": lp.Optimal, "3": lp.Infeasible, "5": lp.Unbounded}
			j.setStatus(cmp.Or(string(verdicts[code]), "status "+code))
			return nil
		})
	}
	return j.skip()
}

func (j jsonReader) readGurobiList(v *vector, nameKey, valueKey string) error {
	return j.nested('[', func() error {
		fields := make(map[string]string)
		err := j.members(func(key string) error {
			if key != nameKey && key != valueKey {
				return j.skip()
			}
			return j.scalar(func(text string) error { fields[key] = text; return nil })
		})
		if err == nil && fields[nameKey] == "" {
			err = fmt.Errorf("an entry has no %q", nameKey)
		}
		return cmp.Or(err, j.setGiven(v, fields[nameKey], fields[valueKey]))
	})
}
