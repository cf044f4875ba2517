package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/xprec/xprec/internal/format/claim"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

// view is a study in words, as both the text and the page show it.
type view struct {
	Name, Conclusion string
	Facts            []fact
	Table            table
	Details          []detail
}

type fact struct{ Label, Text string }

// detail is what there is to say about one trial beyond its row.
type detail struct {
	Name  string
	Facts []fact
}

type table struct {
	Header []string
	Rows   []row
}

type row []cell

// cell is marked Bad if it shows that an answer falls short.
type cell struct {
	Text string
	Bad  bool
}

const absent = "-"

var errorNames = []string{claim.Primal, claim.Dual, claim.Gap, claim.Ray}

func (s *Study) view() view {
	v := view{Name: s.Name, Conclusion: s.Conclusion, Table: s.table(), Facts: []fact{
		{"size", words.Plural(s.Rows, "row") + ", " + words.Plural(s.Columns, "column") + ", " + words.Plural(s.Nonzeros, "nonzero")},
		{"magnitudes", s.spread.String()},
		{"reference", s.Reference.describe()},
	}}
	if s.Relaxed > 0 {
		v.Facts = append(v.Facts, fact{"relaxed", words.Plural(s.Relaxed, "integer column") + ": this study is of the LP relaxation"})
	}
	if s.Reference.Status == lp.Optimal {
		v.Facts = append(v.Facts, fact{"optimum", s.Reference.describeUniqueness()})
	}
	for k := range s.Trials {
		if facts := s.Trials[k].facts(); len(facts) > 0 {
			v.Details = append(v.Details, detail{s.Trials[k].label(), facts})
		}
	}
	return v
}

func (r *Reference) describe() string {
	const shownDigits = 25
	switch {
	case r.Status == lp.Optimal:
		return fmt.Sprintf("optimal at %s, verified to %d digits", shorten(r.Objective, shownDigits), r.Digits)
	case r.Status.IsVerdict():
		return fmt.Sprintf("%s, verified to %d digits", r.Status, r.Digits)
	}
	return fmt.Sprintf("none: %s on the way to %d digits", r.Status, r.Digits)
}

// shorten cuts a number's digits after so many characters, and keeps its exponent.
func shorten(number string, length int) string {
	end := slices.Index([]byte(number+"e"), 'e')
	if point := slices.Index([]byte(number), '.'); end <= length || point < 0 || point >= length {
		return number
	}
	return number[:length] + "…" + number[end:]
}

func (r *Reference) describeUniqueness() string {
	const consequence = "so distance from the reference is no error, except in variables that every optimum holds at a bound"
	switch {
	case r.Unique == nil:
		return "not known to be unique, " + consequence
	case *r.Unique:
		return "unique"
	}
	return "not unique, " + consequence
}

func (t *Trial) facts() (facts []fact) {
	if t.Finding != "" {
		facts = append(facts, fact{"finding", t.Finding})
	}
	if len(t.Violated) > 0 {
		facts = append(facts, fact{"most violated", words.List(t.Violated, func(f Fault) string {
			return fmt.Sprintf("%s %s by %s", f.Kind, f.Name, f.Error)
		})})
	}
	if len(t.Off) > 0 {
		const longest = 12
		facts = append(facts, fact{"most off", words.List(t.Off, func(f Fault) string {
			if len(f.Value) > longest {
				return fmt.Sprintf("%s by %s", f.Name, f.Error)
			}
			return fmt.Sprintf("%s is %s for %s", f.Name, f.Value, f.Reference)
		})})
	}
	return facts
}

func (s *Study) table() table {
	measured := slices.DeleteFunc(slices.Clone(errorNames), func(name string) bool {
		return !slices.ContainsFunc(s.Trials, func(t Trial) bool { _, ok := t.Errors[name]; return ok })
	})
	result := table{Header: slices.Concat([]string{"arithmetic", "status", "right digits"}, measured, []string{"iterations", "time"})}
	for k := range s.Trials {
		t := &s.Trials[k]
		r := row{{Text: t.label()}, s.statusCell(t), s.digitsCell(t)}
		for _, name := range measured {
			r = append(r, cell{Text: cmp.Or(t.errorText(name), absent)})
		}
		iterations, elapsed := absent, absent
		if t.isOwn() {
			iterations = strconv.Itoa(t.Iterations)
		}
		if t.Seconds > 0 {
			elapsed = words.Time(time.Duration(t.Seconds * float64(time.Second)))
		}
		result.Rows = append(result.Rows, append(r, cell{Text: iterations}, cell{Text: elapsed}))
	}
	return result
}

func (t *Trial) errorText(name string) string {
	if size, ok := t.Errors[name]; ok {
		return size.String()
	}
	return ""
}

func (s *Study) statusCell(t *Trial) cell {
	switch {
	case t.Status == "":
		return cell{Text: absent}
	case t.Status.IsVerdict() && s.Reference.Status.IsVerdict() && t.Status != s.Reference.Status:
		return cell{string(t.Status) + " (wrong)", true}
	}
	return cell{string(t.Status), !t.Status.IsVerdict()}
}

func (s *Study) digitsCell(t *Trial) cell {
	switch {
	case t.RightDigits == nil:
		return cell{Text: absent}
	case *t.RightDigits >= float64(s.Reference.Digits):
		return cell{Text: fmt.Sprintf("all %d", s.Reference.Digits)}
	}
	return cell{fmt.Sprintf("%.1f", math.Floor(10**t.RightDigits)/10), *t.RightDigits < float64(s.Digits)}
}

// overview has a row for each model, with each trial's right digits or else its status.
func overview(studies []*Study) table {
	columns := trialsOfAll(studies)
	result := table{Header: []string{"model", "reference"}}
	for _, t := range columns {
		result.Header = append(result.Header, t.label())
	}
	for _, s := range studies {
		r := row{{Text: s.Name}, {string(s.Reference.Status), !s.Reference.Status.IsVerdict()}}
		for _, column := range columns {
			r = append(r, s.overviewCell(column.Name))
		}
		result.Rows = append(result.Rows, r)
	}
	return result
}

func (s *Study) overviewCell(name string) cell {
	k := slices.IndexFunc(s.Trials, func(t Trial) bool { return t.Name == name })
	if k < 0 {
		return cell{Text: absent}
	}
	switch status, digits := s.statusCell(&s.Trials[k]), s.digitsCell(&s.Trials[k]); {
	case digits.Text == absent:
		return status
	case status.Bad:
		return cell{status.Text + " at " + digits.Text, true}
	default:
		return digits
	}
}
