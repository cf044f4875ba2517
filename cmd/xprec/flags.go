package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/linalg/newton"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/kkt"
	"github.com/xprec/xprec/lp"
)

// solveFlags holds the flags of the commands that solve. A command adds the
// groups that apply to it.
type solveFlags struct {
	precision precision.Precision
	options   xprec.Options
	presolve  string
	kkt       kkt.Method

	json, quiet, verbose bool
	solutions            []string
	basis, start         string
	certificate          string

	// input is the model's path, and solved the model that a solution of the whole describes.
	input  string
	solved *lp.Model

	explainFlags
	stochasticFlags
}

func (f *solveFlags) addAccuracy(cmd *cobra.Command) {
	addFlag(cmd, &f.options.Digits, "digits", "N", "right significant digits of the objective (default 8)", parseCount)
	addFlag(cmd, &f.precision, "prec", "BITS", "the most precision to use: float64, double, 24 to 16384 bits, or decimal:N", precision.Parse)
	suggest(cmd, "prec", "float64", "double", "128", "256", "decimal:34")
	cmd.Flags().BoolVar(&f.options.Pure, "pure", false, "run every step in the arithmetic of --prec")
	addChoice(cmd, &f.options.Prove, "prove", "prove the verdict: within a budget, at any cost, or not (default auto; off with --pure)",
		string(xprec.ProveAuto), string(xprec.ProveOn), string(xprec.ProveOff))
}

func (f *solveFlags) addVertex(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.options.Exact, "exact", false, "give the solution in fractions, with errors of exactly 0")
	cmd.Flags().BoolVar(&f.options.Vertex, "vertex", false, "give a basic solution, with true zeros")
	addFlag(cmd, &f.basis, "basis", "FILE", "write the optimal basis in MPS format; implies --vertex", parsePath)
	addCertificate(cmd, &f.certificate)
	addFlag(cmd, &f.start, "start", "FILE", "go on from a basis in MPS format, or from a JSON solution, of a similar model", parsePath)
}

func (f *solveFlags) addOutput(cmd *cobra.Command) {
	addFlag(cmd, &f.solutions, "solution", "FILE", "write the solution as .json, .csv, .sol, or .cbc for Cbc; may be repeated",
		func(text string) ([]string, error) {
			path, err := parsePath(text)
			if slices.Contains(f.solutions, path) {
				return f.solutions, nil
			}
			return append(f.solutions, path), err
		})
	cmd.Flags().BoolVar(&f.json, "json", false, "print the summary as JSON")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "print no progress and no warnings")
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "print a line an iteration")
}

func (f *solveFlags) addLimits(cmd *cobra.Command) {
	o := &f.options
	addFlag(cmd, &o.TimeLimit, "time-limit", "TIME", "stop solving after so many seconds, or a time such as 5m", parseDuration)
	addFlag(cmd, &o.MaxIterations, "max-iterations", "N", "stop after so many iterations", parseCount)
	addFlag(cmd, &o.MaxMemory, "max-memory", "SIZE", "refuse a factorization or an extensive form above a size such as 4G (default: all there is)", parseSize)
	addFlag(cmd, &o.Threads, "threads", "N", "cores to use, which do not affect the result (default: all)", parseCount)
}

func (f *solveFlags) addMethod(cmd *cobra.Command) {
	addChoice(cmd, &f.presolve, "presolve", "reduce the model first (default on)", "on", "off")
	addChoice(cmd, &f.options.Algorithm, "algorithm", "an interior-point iteration, or the simplex method (default: the fastest iteration)",
		string(xprec.HSD), string(xprec.MPC), string(xprec.Simplex))
	// The word in backquotes stands for the choices, which would widen the column of flags.
	addChoice(cmd, &f.kkt, "kkt", "the `SOLVER` of the Newton systems: "+strings.Join(newton.Methods(), ", "), newton.Methods()...)
}

// prepare completes f.options, and refuses what could only fail after the solve of input.
func (f *solveFlags) prepare(input string) error {
	switch {
	case f.quiet && f.verbose:
		return usageErrorf("--quiet and --verbose exclude each other")
	case f.options.Pure && f.precision.Bits() == 0:
		return usageErrorf("--pure needs --prec to name the arithmetic")
	}
	if f.kkt != "" {
		f.options.KKT = f.kkt
	}
	f.options.NoPresolve = f.presolve == "off"
	f.options.Exact = f.options.Exact || f.certificate != ""
	f.options.Vertex = f.options.Vertex || f.basis != ""
	if f.input = input; input == "-" && f.start == "-" {
		return usageErrorf("the model and --start cannot both be standard input")
	}
	return checkOutputs(input, f.outputs()...)
}

// outputs returns the paths of the files to write, some of which are empty.
func (f *solveFlags) outputs() []string {
	return append([]string{f.basis, f.certificate, f.conflict, f.html}, f.solutions...)
}

var flagNames = words.Settings{
	MaxIterations: "--max-iterations", TimeLimit: "--time-limit", Digits: "--digits", Uncapped: "without --prec",
	PresolveOn: "--presolve=on", PresolveOff: "--presolve=off", Augmented: "--kkt=augmented",
}

// advice says what to try after a solve with these flags that ended so.
func (f *solveFlags) advice(status lp.Status, decomposed bool) string {
	return flagNames.Advice(status, words.Attempt{Bits: f.precision.Bits(), Digits: f.targetDigits(), NoPresolve: f.options.NoPresolve, Decomposed: decomposed})
}
