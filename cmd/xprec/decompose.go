package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/decfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

func decomposeCommand() *cobra.Command {
	flags, blocks := new(solveFlags), ""
	cmd := &cobra.Command{
		Use:   "decompose MODEL --blocks=FILE.dec",
		Short: "Solve a block-angular linear program by column generation",
		Long: `Solve MODEL by Dantzig-Wolfe decomposition. FILE.dec, in the format of GCG and
SCIP, lists the rows of each block; the other rows link the blocks.

The solution is in the model's own variables, and is checked like any other.
An iteration is a round of pricing.`,
		Example: `  xprec decompose plants.mps --blocks=plants.dec --verbose`,
		Args:    takesFiles("MODEL"),
		RunE:    func(cmd *cobra.Command, args []string) error { return runDecompose(cmd, flags, args[0], blocks) },
	}
	addFlag(cmd, &blocks, "blocks", "FILE", "the rows of each block, as a .dec file", parsePath)
	flags.addAccuracy(cmd)
	flags.addOutput(cmd)
	flags.addLimits(cmd)
	return cmd
}

func runDecompose(cmd *cobra.Command, flags *solveFlags, path, blocksPath string) error {
	if blocksPath == "" {
		return usageErrorf("--blocks=FILE.dec is missing")
	}
	if err := flags.prepare(path); err != nil {
		return err
	}
	if err := checkOutputs(blocksPath, flags.solutions...); err != nil {
		return err
	}
	model, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	named := dataOf(model)
	blocks, err := interruptibly(cmd.Context(), func() ([][]int, error) { return decfile.Read(blocksPath, named.RowNames) })
	if err != nil {
		return err
	}
	solution, err := generateColumns(cmd, flags, func(ctx context.Context, opts decompose.Options) (*wideSolution, error) {
		return decompose.BlockAngular(ctx, named, blocks, opts)
	})
	if err == nil {
		err = reportSolution(cmd, flags, solution)
	}
	if err != nil {
		return err
	}
	return statusError(solution.Status)
}

type wideSolution = lp.Solution[bigfloat.Float]

// generateColumns runs a decomposition as flags say, and shows its progress.
func generateColumns(cmd *cobra.Command, flags *solveFlags, solve func(context.Context, decompose.Options) (*wideSolution, error)) (*wideSolution, error) {
	ctx, o := cmd.Context(), flags.options
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	progress, start := newProgress(cmd, flags), time.Now()
	defer progress.clear()
	return solve(ctx, decompose.Options{
		Precision: flags.precision, Pure: o.Pure, Digits: o.Digits,
		MaxRounds: o.MaxIterations, MaxMemory: o.MaxMemory, Threads: o.Threads,
		OnRound: func(arithmetic string, round dantzig.Progress) {
			progress.showRound(arithmetic, round, time.Since(start))
		},
	})
}

func (p *progress) showRound(arithmetic string, r dantzig.Progress, elapsed time.Duration) {
	if !p.verbose {
		digits := 0.0
		if gap := r.Upper - r.Lower; !math.IsInf(gap, 0) {
			digits = -math.Log10(math.Abs(gap) / (1 + math.Abs(r.Upper)))
		}
		p.show(elapsed, digits, fmt.Sprintf("round %d in %s", r.Number, words.Arithmetic(arithmetic)))
		return
	}
	if !p.hasTitle {
		p.printf("%5s  %-10s %18s %18s %8s %7s %9s\n", "round", "arithmetic", "lower bound", "upper bound", "columns", "added", "time")
		p.hasTitle = true
	}
	p.printf("%5d  %-10s %18.10e %18.10e %8d %7d %9s\n", r.Number, arithmetic, r.Lower, r.Upper, r.Columns, r.Added, words.Time(elapsed))
}
