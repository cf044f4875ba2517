package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/modelinfo"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

func infoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info MODEL",
		Short: "Show a model's sizes and the spread of its numbers",
		Long: `Show the sizes of MODEL, and the smallest and largest of its coefficients, costs,
bounds and right-hand sides, with the rows and columns that hold them. Zeros and
infinities are left out. MODEL is in MPS, LP, SMPS, AMPL's .nl, SBML or COBRA JSON.`,
		Example: `  xprec info model.mps
  xprec info --json model.lp.gz`,
		Args: takesFiles("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error {
			model, err := readModel(cmd, args[0])
			if err != nil {
				return err
			}
			report := newInfoReport(dataOf(model))
			if !asJSON {
				return printResult(cmd, report.String())
			}
			encoder := json.NewEncoder(cmd.OutOrStdout())
			encoder.SetIndent("", "  ")
			return encoder.Encode(report)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON, with every digit")
	cmd.Flags().BoolP("quiet", "q", false, "print no warnings")
	return cmd
}

type infoReport struct {
	Name           string          `json:"name"`
	Sense          string          `json:"sense"`
	Constant       string          `json:"constant"`
	Rows           int             `json:"rows"`
	Columns        int             `json:"columns"`
	Nonzeros       int             `json:"nonzeros"`
	RowKinds       modelinfo.Kinds `json:"row_kinds"`
	ColumnKinds    modelinfo.Kinds `json:"column_kinds"`
	Coefficients   *infoSpread     `json:"coefficients"`
	Costs          *infoSpread     `json:"costs"`
	Bounds         *infoSpread     `json:"bounds"`
	RightHandSides *infoSpread     `json:"right_hand_sides"`
	constant       num.Number
}

type infoSpread struct {
	Smallest infoExtreme `json:"smallest"`
	Largest  infoExtreme `json:"largest"`
}

type infoExtreme struct {
	Value  string `json:"value"`
	Row    string `json:"row,omitempty"`
	Column string `json:"column,omitempty"`
	value  num.Number
}

func newInfoReport(p *problem.Named) *infoReport {
	extreme := func(e modelinfo.Extreme) infoExtreme {
		named := infoExtreme{Value: e.Value.String(), value: e.Value}
		if e.Row >= 0 {
			named.Row = p.RowNames[e.Row]
		}
		if e.Column >= 0 {
			named.Column = p.ColumnNames[e.Column]
		}
		return named
	}
	spread := func(s modelinfo.Spread) *infoSpread {
		if s.Count == 0 {
			return nil
		}
		return &infoSpread{extreme(s.Smallest), extreme(s.Largest)}
	}
	info := modelinfo.Describe(&p.Problem)
	r := &infoReport{
		Name: p.Name, Sense: "minimize", Constant: p.Offset.String(), constant: p.Offset,
		Rows: p.Rows, Columns: p.Columns, Nonzeros: len(p.Value), RowKinds: info.Rows, ColumnKinds: info.Columns,
		Coefficients: spread(info.Coefficients), Costs: spread(info.Costs),
		Bounds: spread(info.Bounds), RightHandSides: spread(info.RightHandSides),
	}
	if p.Maximize {
		r.Sense = "maximize"
	}
	return r
}

func (r *infoReport) String() string {
	var out summary
	if r.Name != "" {
		out.add("name", "%s", r.Name)
	}
	if r.constant.IsZero() {
		out.add("objective", "%s", r.Sense)
	} else {
		out.add("objective", "%s, with the constant %s", r.Sense, shortNumber(r.constant))
	}
	out.add("rows", "%d%s", r.Rows, describeKinds(r.RowKinds, "equal", "ranged", "at least", "at most", "free"))
	out.add("columns", "%d%s", r.Columns, describeKinds(r.ColumnKinds, "fixed", "boxed", "bounded below", "bounded above", "free"))
	out.add("nonzeros", "%d", r.Nonzeros)

	table := tabwriter.NewWriter(&out, 0, 0, 3, ' ', 0)
	_, _ = fmt.Fprintf(table, "\n\tsmallest\tlargest\ncoefficients\t%v\ncosts\t%v\nbounds\t%v\nright-hand sides\t%v\n",
		r.Coefficients, r.Costs, r.Bounds, r.RightHandSides)
	_ = table.Flush() // a strings.Builder does not fail
	return out.String()
}

func describeKinds(k modelinfo.Kinds, words ...string) string {
	var parts []string
	for n, count := range []int{k.Fixed, k.Both, k.Lower, k.Upper, k.Free} {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", words[n]))
		}
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

func (s *infoSpread) String() string {
	if s == nil {
		return "none\tnone"
	}
	return s.Smallest.String() + "\t" + s.Largest.String()
}

func (e infoExtreme) String() string {
	place := "row " + e.Row + ", column " + e.Column
	switch {
	case e.Row == "":
		place = "column " + e.Column
	case e.Column == "":
		place = "row " + e.Row
	}
	return textfile.Printable(shortNumber(e.value) + " (" + place + ")")
}

// shortNumber gives x to six digits.
func shortNumber(x num.Number) string { return x.Big(64).Text('g', 6) }
