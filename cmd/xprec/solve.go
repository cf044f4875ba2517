package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/lp"
)

func solveCommand() *cobra.Command {
	flags := new(solveFlags)
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a linear program",
		Long: `Solve the linear program in MODEL: an MPS or CPLEX LP file, which may be
compressed, or - for standard input. NAME.cor, with NAME.tim and NAME.sto beside
it, or a list NAME.smps, is a two-stage stochastic program in SMPS format.

By default the verdict is proved and the objective is right to 8 digits: xprec
climbs from float64 to whatever precision that takes. Ctrl-C stops with the best iterate so far.`,
		Example: `  xprec solve model.mps
  xprec solve --digits=40 --solution=answer.json model.lp
  xprec solve --exact --json model.mps.gz
  xprec solve --values --ranges --html=answer.html model.lp
  xprec solve --conflict=conflict.lp infeasible.mps
  xprec solve --prec=128 --pure --verbose model.mps`,
		Args: func(cmd *cobra.Command, args []string) error {
			err := takesFiles("MODEL")(cmd, args)
			if len(args) > 1 && flags.options.Conflict && flags.conflict == "" {
				return fmt.Errorf("%w; a file for the conflict needs an equals sign, as in --conflict=conflict.lp", err)
			}
			return err
		},
		RunE: func(cmd *cobra.Command, args []string) error { return runSolve(cmd, flags, args[0]) },
	}
	flags.addSolve(cmd)
	return cmd
}

// addSolve adds all the flags of solve.
func (f *solveFlags) addSolve(cmd *cobra.Command) {
	f.addAccuracy(cmd)
	f.addVertex(cmd)
	f.addExplain(cmd)
	f.addOutput(cmd)
	f.addLimits(cmd)
	f.addMethod(cmd)
	f.addStochastic(cmd)
}

func runSolve(cmd *cobra.Command, flags *solveFlags, path string) error {
	if err := flags.prepare(path); err != nil {
		return err
	}
	if flags.needsWholeModel() && flags.decompose == "on" {
		return usageErrorf("--values, --ranges, --conflict, --repair, --html and --start need the extensive form, not --decompose=on")
	}
	if flags.needsWholeModel() {
		flags.decompose = "off"
	}
	if isStochastic(cmd, path) {
		return solveStochastic(cmd, flags, path)
	}
	if flags.decompose == "on" || flags.recourse {
		return usageErrorf("--decompose=on and --recourse are for a NAME.cor file; other models have xprec decompose")
	}
	model, err := readModel(cmd, path)
	if err != nil {
		return err
	}
	flags.options.KeepNoise = !flags.values && flags.html == "" && len(flags.solutions) == 0
	return solveModel(cmd, flags, model)
}

// solveModel solves model as flags say, and reports the result.
func solveModel(cmd *cobra.Command, flags *solveFlags, model *lp.Model) error {
	_, err := precision.Dispatch(flags.precision, solveJob{cmd, flags, model}, solveIn, solveIn, solveIn, solveIn)
	return err
}

type solveJob struct {
	cmd   *cobra.Command
	flags *solveFlags
	model *lp.Model
}

func solveIn[T arith.Field[T]](like T, job solveJob) (struct{}, error) {
	solution, err := solveAndReport(like, job)
	if err == nil {
		err = solutionError(job.cmd, job.flags, solution)
	}
	return struct{}{}, err
}

// solveAndReport returns the solution even if an output failed.
func solveAndReport[T arith.Field[T]](like T, job solveJob) (*lp.Solution[T], error) {
	options, err := job.options()
	if err != nil {
		return nil, err
	}
	progress := newProgress(job.cmd, job.flags)
	options.OnIteration, options.OnPivots = progress.callback(), progress.showPivots
	solution, err := xprec.Solve(job.cmd.Context(), job.model, like, options)
	progress.clear()
	if err != nil {
		return nil, err
	}
	solution.Advice = job.flags.advice(solution.Status, false)
	asRead := job.model
	warn(job.cmd, solution.Warnings[len(asRead.Warnings()):]...) // the file's were printed as it was read
	if solution.Repair != nil {
		if job.model, err = solution.Repair.Apply(job.model); err != nil {
			return solution, err
		}
	}
	job.flags.solved = job.model
	return solution, errors.Join(job.writeBasis(solution.Basis), job.writeConflict(solution.Conflict),
		writeCertificate(job.cmd, job.flags.certificate, asRead, solution),
		reportSolution(job.cmd, job.flags, solution), writePage(job.cmd, job.flags, solution))
}

func (job solveJob) options() (_ *xprec.Options, err error) {
	options := job.flags.options
	if os.Getenv("XPREC_PHASES") != "" {
		options.Logger = slog.New(slog.NewTextHandler(job.cmd.ErrOrStderr(), nil))
	}
	if path := job.flags.start; path != "" {
		options.WarmStart, err = interruptibly(job.cmd.Context(), func() (*lp.WarmStart, error) { return readStart(job.cmd, path, dataOf(job.model)) })
	}
	return &options, err
}

// solutionError returns what a command returns after it has reported s.
func solutionError[T arith.Field[T]](cmd *cobra.Command, flags *solveFlags, s *lp.Solution[T]) error {
	switch {
	case cmd.Context().Err() != nil: // a verdict survives Ctrl-C on the way to a proof or a vertex
		return statusError(lp.Interrupted)
	case s.Status.IsVerdict() && !s.Proved && flags.options.Prove == xprec.ProveOn:
		return errNoVerdict
	}
	return statusError(s.Status)
}

func (job solveJob) writeBasis(basis *lp.Basis) error {
	path := job.flags.basis
	switch {
	case path == "":
		return nil
	case basis == nil:
		warn(job.cmd, "no optimal basis was found, so "+path+" is not written")
		return nil
	}
	return textfile.Write(path, func(w io.Writer) error { return writeBasisOf(job.cmd, w, job.model, basis) })
}
