package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/lp"
)

// stochasticFlags holds the flags of solve that concern SMPS problems.
type stochasticFlags struct {
	decompose string
	recourse  bool
	// decisions counts the leading columns to show below the summary.
	decisions int
}

func (f *solveFlags) addStochastic(cmd *cobra.Command) {
	addChoice(cmd, &f.decompose, "decompose", "solve NAME.cor scenario by scenario (default: if that is quicker)", "on", "off")
	cmd.Flags().BoolVar(&f.recourse, "recourse", false, "keep every scenario's values in a decomposed solution")
}

// solveStochastic solves the two-stage problem whose core is at path.
func solveStochastic(cmd *cobra.Command, flags *solveFlags, path string) error {
	o := flags.options
	needsWhole := o.Exact || o.Vertex || o.NoPresolve || o.Algorithm != "" || o.KKT != nil
	if needsWhole && flags.decompose == "on" {
		return usageErrorf("--exact, --certificate, --vertex, --basis, --presolve, --algorithm and --kkt need the extensive form, not --decompose=on")
	}
	model, err := readStochastic(cmd, path)
	if err != nil {
		return err
	}
	warn(cmd, readingOf(cmd).warnings...)
	flags.decisions = model.First.Columns
	prefersWhole := needsWhole || !decompose.Pays(model) && checkExtensiveRoom(cmd, model) == nil
	if flags.decompose == "off" || flags.decompose == "" && prefersWhole {
		extensive, err := expand(cmd, path, model)
		if err != nil {
			return err
		}
		return solveModel(cmd, flags, extensive)
	}
	return generateColumns(cmd, flags, model.Integers(), func(ctx context.Context, opts decompose.Options) (*decompose.Solution, error) {
		return decompose.TwoStage(ctx, model, flags.recourse, opts)
	})
}

// describeDecisions lists the first of s's columns, but for those that are 0 to the tolerance.
func describeDecisions[T arith.Field[T]](s *lp.Solution[T], columns int) string {
	const longest, digits = 20, 8
	if s.Primal == nil || s.Status == lp.Unbounded {
		return ""
	}
	var out summary
	label, largest, listed := "decisions", 0.0, 0
	for _, x := range s.Primal[:columns] {
		largest = max(largest, math.Abs(arith.Float64(x)))
	}
	for j, x := range s.Primal[:columns] {
		if math.Abs(arith.Float64(x)) <= largest*s.Tolerance.Float64() {
			continue
		}
		if listed++; listed <= longest {
			out.add(label, "%s = %s", s.ColumnNames[j], arith.Text(x, digits))
			label = ""
		}
	}
	if listed > longest {
		out.add(label, "and %d more, which --solution writes", listed-longest)
	}
	return out.String()
}
