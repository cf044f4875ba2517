// Package readtest checks a reader of model files through [format.Decode].
package readtest

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Case is a file, and what reading it gives.
type Case struct {
	Name, Text string
	// Want is the model as [Describe] has it, or "" for a refusal.
	Want string
	// Says is part of the refusal or of a warning, or "" if there is neither.
	Says string
}

// Describe gives p in one line: "max 1 +2 x; r: 0<= +1 x <=4; 0<=x<=inf".
func Describe(p *problem.Named) string {
	objective := "min " + p.Offset.String()
	if p.Maximize {
		objective = "max " + p.Offset.String()
	}
	rows, bounds := make([]string, p.Rows), make([]string, p.Columns)
	for j, name := range p.ColumnNames {
		objective += term(p.Cost[j], name)
		indices, values := p.Column(j)
		for k, i := range indices {
			rows[i] += term(values[k], name)
		}
		bounds[j] = fmt.Sprintf("%s<=%s<=%s", p.Lower[j], name, p.Upper[j])
	}
	for i, name := range p.RowNames {
		rows[i] = fmt.Sprintf("%s: %s<=%s <=%s", name, p.RowLower[i], rows[i], p.RowUpper[i])
	}
	return strings.Join(slices.Concat([]string{objective}, rows, bounds), "; ")
}

func term(value num.Number, name string) string {
	if value.IsZero() {
		return ""
	}
	return strings.Replace(" +"+value.String(), "+-", "-", 1) + " " + name
}

// Read returns the model that text holds, as [Describe] has it, and all that the
// reader says. It fails t on an invalid model, or an error that names no file.
func Read(t *testing.T, text string) (model, says string) {
	t.Helper()
	p, warnings, err := format.Decode(strings.NewReader(text), "file", format.Options{})
	if err != nil {
		if _, ok := errors.AsType[*textfile.Error](err); !ok {
			t.Fatalf("the error %v is a %T", err, err)
		}
		return "", err.Error()
	}
	if err := validate(p); err != nil {
		t.Fatal(err)
	}
	return Describe(p), strings.Join(warnings, "\n")
}

func validate(p *problem.Named) error {
	distinct := func(names []string) int { return len(slices.Compact(slices.Sorted(slices.Values(names)))) }
	switch {
	case distinct(p.RowNames) != p.Rows || distinct(p.ColumnNames) != p.Columns:
		return errors.New("the names are not distinct")
	case slices.ContainsFunc(p.Value, num.Number.IsZero):
		return errors.New("the matrix stores a zero")
	case slices.ContainsFunc(slices.Concat(p.Value, p.Cost, []num.Number{p.Offset}), num.Number.IsInf),
		slices.Contains(slices.Concat(p.Lower, p.RowLower), num.Inf(1)),
		slices.Contains(slices.Concat(p.Upper, p.RowUpper), num.Inf(-1)):
		return errors.New("an infinity is out of place")
	}
	return p.Validate()
}

// Run checks each case.
func Run(t *testing.T, cases []Case) {
	t.Helper()
	for _, c := range cases {
		got, says := Read(t, c.Text)
		if got != c.Want || !strings.Contains(says, c.Says) || c.Says == "" && says != "" {
			t.Errorf("%s:\n got %s\nwant %s\nsays %s\nwant %s", c.Name, got, c.Want, says, c.Says)
		}
	}
}

// Resaved returns c as other systems and editors save it.
func Resaved(c Case) (cases []Case) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(c.Text)) // a Buffer takes it all
	_ = packer.Close()
	wide, _ := binary.Append(nil, binary.BigEndian, utf16.Encode([]rune("\ufeff"+c.Text)))
	for name, text := range map[string]string{
		"CRLF":        strings.ReplaceAll(c.Text, "\n", "\r\n"),
		"CR":          strings.ReplaceAll(c.Text, "\n", "\r"),
		"blank lines": "\n" + strings.ReplaceAll(c.Text, "\n", " \t\n\n"),
		"tabs":        strings.ReplaceAll(c.Text, " ", "\t"),
		"marked":      "\ufeff" + c.Text,
		"UTF-16":      string(wide),
		"Latin-1":     strings.ReplaceAll(c.Text, "é", "\xe9"),
		"gzip":        packed.String(),
	} {
		cases = append(cases, Case{c.Name + ", " + name, text, c.Want, c.Says})
	}
	return cases
}

// Fuzz wants a valid model or a proper error from any change to the short cases.
func Fuzz(f *testing.F, cases []Case) {
	const short = 10_000
	for _, c := range cases {
		if len(c.Text) <= short {
			f.Add(c.Text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) { Read(t, text) })
}
