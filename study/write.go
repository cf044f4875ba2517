package study

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/textfile"
)

// WriteText writes each study as a table with its findings and its conclusion.
// Several studies are followed by a summary.
func WriteText(w io.Writer, studies ...*Study) error {
	var blocks []string
	for _, s := range studies {
		v := s.view()
		blocks = append(blocks, factLines("", append([]fact{{"model", v.Name}}, v.Facts...)), v.Table.String())
		if len(v.Details) > 0 {
			var details strings.Builder
			for _, d := range v.Details {
				details.WriteString(textfile.Printable(d.Name) + "\n" + factLines("  ", d.Facts))
			}
			blocks = append(blocks, details.String())
		}
		blocks = append(blocks, textfile.Printable(v.Conclusion)+"\n")
	}
	if len(studies) > 1 {
		blocks = append(blocks, "Right digits of the objective\n"+overview(studies).String(), concludeAll(studies)+"\n")
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

func factLines(indent string, facts []fact) string {
	var lines strings.Builder
	for _, f := range facts {
		fmt.Fprintf(&lines, "%s%-*s %s\n", indent, 11+len(indent), f.Label, textfile.Printable(f.Text))
	}
	return lines.String()
}

func (t table) String() string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	addLine := func(cells []string) {
		for k, c := range cells {
			cells[k] = textfile.Printable(c)
		}
		_, _ = fmt.Fprintln(columns, strings.Join(cells, "\t")) // a Builder does not fail
	}
	addLine(slices.Clone(t.Header))
	for _, r := range t.Rows {
		var cells []string
		for _, c := range r {
			cells = append(cells, c.Text)
		}
		addLine(cells)
	}
	_ = columns.Flush()
	return text.String()
}

// WriteJSON writes one object, with the studies in the array "studies". Errors
// and objectives are strings, as they can be beyond float64.
func WriteJSON(w io.Writer, studies ...*Study) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Format  int      `json:"format"`
		Studies []*Study `json:"studies"`
	}{1, append([]*Study{}, studies...)})
}

// WriteCSV writes a line for each trial. It puts an apostrophe before a text that
// a spreadsheet would take for a formula.
func WriteCSV(w io.Writer, studies ...*Study) error {
	records := [][]string{slices.Concat(
		[]string{"model", "arithmetic", "status", "reference_status", "objective", "right_digits"},
		errorNames,
		[]string{"iterations", "seconds", "most_violated", "most_off", "finding", "warnings"},
	)}
	text := solfile.SpreadsheetText
	first := func(faults []Fault) string {
		if len(faults) == 0 {
			return ""
		}
		return text(faults[0].Name)
	}
	for _, s := range studies {
		for _, t := range s.Trials {
			digits := ""
			if t.RightDigits != nil {
				digits = strconv.FormatFloat(*t.RightDigits, 'f', 2, 64)
			}
			record := []string{text(s.Name), text(t.Name), text(string(t.Status)), string(s.Reference.Status), t.Objective, digits}
			for _, name := range errorNames {
				record = append(record, t.errorText(name))
			}
			records = append(records, append(record,
				strconv.Itoa(t.Iterations), strconv.FormatFloat(t.Seconds, 'f', 6, 64), first(t.Violated), first(t.Off), t.Finding,
				text(strings.Join(s.Warnings, "; "))))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
