package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/decompose"
	"github.com/xprec/xprec/internal/decompose/dantzig"
	"github.com/xprec/xprec/internal/format/decfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/prove"
)

func decomposeCommand() *cobra.Command {
	flags, blocks := new(solveFlags), ""
	cmd := &cobra.Command{
		Use:   "decompose MODEL --blocks=FILE.dec",
		Short: "Solve a block-angular linear program by column generation",
		Long: `Solve MODEL by Dantzig-Wolfe decomposition. FILE.dec, in the format of GCG and
SCIP, lists the rows of each block; the other rows link the blocks.

The solution is in the model's own variables, and is checked and proved like any other.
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
	return generateColumns(cmd, flags, named.Integers(), func(ctx context.Context, opts decompose.Options) (*decompose.Solution, error) {
		return decompose.BlockAngular(ctx, named, blocks, opts)
	})
}

// generateColumns runs a decomposition as flags say, shows its progress, and reports the result.
// The model has so many integer columns, which are relaxed.
func generateColumns(cmd *cobra.Command, flags *solveFlags, integers int, run func(context.Context, decompose.Options) (*decompose.Solution, error)) error {
	o := flags.options
	if bits := flags.precision.Bits(); bits != 0 && float64(o.Digits) > vec.PrecisionDigits(bits) {
		return usageErrorf("%d digits do not fit in %d bits", o.Digits, bits)
	}
	ctx, cancel := flags.limitTime(cmd.Context())
	defer cancel()
	progress, start := newProgress(cmd, flags), time.Now()
	solution, err := run(ctx, decompose.Options{
		Ladder: ladder.Ladder{Top: flags.precision.Rung(), Pure: o.Pure}, Effort: prove.EffortOf(string(o.Prove), o.Pure), Digits: o.Digits,
		MaxRounds: o.MaxIterations, MaxMemory: o.MaxMemory, Threads: o.Threads, OnPivots: progress.showPivots,
		OnRound: func(arithmetic string, round dantzig.Progress) {
			progress.showRound(arithmetic, round, time.Since(start))
		},
	})
	progress.clear()
	if err != nil {
		return err
	}
	solution.Advice = flags.advice(solution.Status, true)
	warn(cmd, solution.Warnings...)
	solution.Warnings, solution.Relaxed = slices.Concat(readingOf(cmd).warnings, solution.Warnings), integers
	if err := reportSolution(cmd, flags, solution); err != nil {
		return err
	}
	return solutionError(cmd, flags, solution)
}

// limitTime returns a context that ends after --time-limit.
func (f *solveFlags) limitTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.options.TimeLimit > 0 {
		return context.WithTimeout(ctx, f.options.TimeLimit)
	}
	return context.WithCancel(ctx)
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
