package lp

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// MarshalText returns the text of [Number.String], or the error of a number that is not valid.
func (x Number) MarshalText() ([]byte, error) {
	if x.err != nil {
		return nil, x.err
	}
	return x.exact.Append(nil), nil
}

// UnmarshalText reads what [Num] does.
func (x *Number) UnmarshalText(text []byte) error {
	read := Num(string(text))
	if read.err == nil {
		*x = read
	}
	return read.err
}

// UnmarshalJSON reads a string, or a JSON number with all its digits.
func (x *Number) UnmarshalJSON(data []byte) error {
	text := string(data)
	if text == "null" {
		return nil
	}
	if bytes.HasPrefix(data, []byte(`"`)) {
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
	}
	return x.UnmarshalText([]byte(text))
}

// UnmarshalText reads what [Magnitude.MarshalText] writes.
func (m *Magnitude) UnmarshalText(text []byte) error {
	// The exponent is read apart, since it may be beyond a Number's.
	mantissa, exponent, _ := bytes.Cut(bytes.ToLower(text), []byte("e"))
	size, errSize := num.Parse(mantissa)
	power, errPower := num.Parse([]byte(cmp.Or(string(exponent), "0")))
	switch {
	case errSize != nil || errPower != nil || size.Sign() < 0 || power.IsInf():
		return fmt.Errorf("%w: %.40q is not a magnitude", ErrNumber, text)
	case size.IsZero():
		*m = Magnitude{}
	default:
		*m = MagnitudeOfDigits(-power.Float64() - math.Log10(size.Float64()))
	}
	return nil
}

// UnmarshalJSON reads what package json writes of a solution. Binary floats, whose
// text does not say how precise they are, get the solution's Precision.
func (s *Solution[T]) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, (*solutionFields[T])(s)); err != nil {
		return err
	}
	if binary, ok := any(s).(*Solution[bigfloat.Float]); ok && s.Precision > 0 {
		return readAtPrecision(binary, data)
	}
	return nil
}

// solutionFields is a [Solution] without its methods.
type solutionFields[T arith.Field[T]] Solution[T]

func readAtPrecision(s *Solution[bigfloat.Float], data []byte) error {
	var texts struct {
		Objective                                               string
		Primal, ReducedCost, Dual, Activity, PrimalRay, DualRay []string
	}
	err := json.Unmarshal(data, &texts)
	like := bigfloat.Zero(s.Precision)
	read := func(x *bigfloat.Float, text string) {
		if text != "" {
			*x = like
			err = cmp.Or(err, x.UnmarshalText([]byte(text)))
		}
	}
	read(&s.Objective, texts.Objective)
	vectors := [...][]bigfloat.Float{s.Primal, s.ReducedCost, s.Dual, s.Activity, s.PrimalRay, s.DualRay}
	for v, list := range [...][]string{texts.Primal, texts.ReducedCost, texts.Dual, texts.Activity, texts.PrimalRay, texts.DualRay} {
		for k, text := range list {
			read(&vectors[v][k], text)
		}
	}
	return err
}

// modelJSON is a model as encoding/json sees it. An absent bound is infinite.
type modelJSON struct {
	Name, ObjectiveName string `json:",omitempty"`
	Maximize            bool
	Offset              Number
	Rows                []rowJSON
	Columns             []columnJSON
	Warnings            []string `json:",omitempty"`
}

type rowJSON struct {
	Name         string
	Lower, Upper *Number `json:",omitempty"`
}

type columnJSON struct {
	rowJSON
	Cost    Number
	Integer bool   `json:",omitempty"`
	Terms   []Term `json:",omitempty"`
}

func lineJSON(name string, lower, upper num.Number) rowJSON {
	finite := func(x num.Number) *Number {
		if x.IsInf() {
			return nil
		}
		return &Number{exact: x}
	}
	return rowJSON{name, finite(lower), finite(upper)}
}

func (r rowJSON) bounds() Bounds {
	free := Free()
	return Bounds{*cmp.Or(r.Lower, &free.Lower), *cmp.Or(r.Upper, &free.Upper)}
}

// MarshalJSON writes the whole model, with its numbers as exact strings.
func (m *Model) MarshalJSON() ([]byte, error) {
	p := m.store().Snapshot()
	out := modelJSON{
		Name: p.Name, ObjectiveName: p.ObjectiveName, Maximize: p.Maximize, Offset: Number{exact: p.Offset},
		Rows: make([]rowJSON, p.Rows), Columns: make([]columnJSON, p.Columns), Warnings: m.Warnings(),
	}
	for i, name := range p.RowNames {
		out.Rows[i] = lineJSON(name, p.RowLower[i], p.RowUpper[i])
	}
	for j, name := range p.ColumnNames {
		column := columnJSON{rowJSON: lineJSON(name, p.Lower[j], p.Upper[j]), Cost: Number{exact: p.Cost[j]}, Integer: p.IsInteger(j)}
		rows, values := p.Column(j)
		for k, i := range rows {
			column.Terms = append(column.Terms, Term{Number{exact: values[k]}, p.RowNames[i]})
		}
		out.Columns[j] = column
	}
	return json.Marshal(out)
}

// UnmarshalJSON replaces m by what [Model.MarshalJSON] wrote. It refuses a key that it does not know.
func (m *Model) UnmarshalJSON(data []byte) error {
	if m == nil {
		return errorAt("", "", invalid("nil model"))
	}
	var in *modelJSON
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&in); err != nil || in == nil {
		return errorAt("", "", err)
	}
	read, err := in.model()
	if err != nil {
		return err
	}
	named := read.store().Snapshot()
	named.Name, named.ObjectiveName = in.Name, in.ObjectiveName
	named.SetInteger(func(j int) bool { return in.Columns[j].Integer })
	(*problem.Store)(m).Replace(named, in.Warnings)
	return nil
}

func (in *modelJSON) model() (*Model, error) {
	m, sense := new(Model), Minimize
	if in.Maximize {
		sense = Maximize
	}
	err := cmp.Or(m.SetSense(sense), m.SetOffset(in.Offset))
	for _, row := range in.Rows {
		err = cmp.Or(err, m.AddRow(row.Name, row.bounds()))
	}
	for _, column := range in.Columns {
		err = cmp.Or(err, m.AddColumn(column.Name, column.Cost, column.bounds(), column.Terms...))
	}
	return m, err
}
