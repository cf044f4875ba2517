package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/xprec/xprec/internal/format/nl"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/lp"
)

// isAMPLCall reports whether args follow the protocol by which AMPL, Pyomo and
// JuMP call a solver, as in David Gay's "Hooking Your Solver to AMPL".
func isAMPLCall(args []string) bool {
	return len(args) > 0 && (slices.Contains([]string{"-v", "-=", "-s"}, args[0]) || strings.HasSuffix(args[0], ".nl")) ||
		len(args) > 1 && args[1] == "-AMPL"
}

// amplCommand takes the root's place in such a call.
func amplCommand() *cobra.Command {
	flags := new(solveFlags)
	cmd := &cobra.Command{
		Use:                "xprec",
		DisableFlagParsing: true,
		SilenceErrors:      true,
		SilenceUsage:       true,
		CompletionOptions:  cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE:               markFailures(func(cmd *cobra.Command, args []string) error { return runAMPL(cmd, flags, args) }),
	}
	cmd.Flags().SortFlags = false
	flags.addSolve(cmd)
	forSMPS := new(cobra.Command)
	new(solveFlags).addStochastic(forSMPS)
	forSMPS.Flags().VisitAll(func(flag *pflag.Flag) { cmd.Flag(flag.Name).Hidden = true })
	cmd.Flags().Int("wantsol", 1, "has no effect: STUB.sol is always written")
	return cmd
}

func runAMPL(cmd *cobra.Command, flags *solveFlags, args []string) error {
	switch args[0] {
	case "-v":
		return printResult(cmd, amplBanner()+"\n")
	case "-=":
		return printResult(cmd, describeAMPLOptions(cmd))
	case "-s": // asks for the .sol file, which is always written
		args = args[1:]
	}
	args = slices.DeleteFunc(slices.Clone(args), func(arg string) bool { return arg == "-AMPL" })
	if len(args) == 0 {
		return usageErrorf("STUB is missing")
	}
	call := newAMPLCall(cmd, flags, args[0])
	err := call.answer(args[1:])
	if err != nil && call.file.Header != nil && !call.answered {
		// It also replaces the answer to an earlier call. The error that matters is err.
		_ = call.write(nl.Answer{Message: strings.Split(errorMessage(err), "\n"), Code: amplRefused})
	}
	return err
}

// amplBanner always has a version with dots, without which Pyomo takes a solver for missing.
func amplBanner() string {
	number, isTagged := strings.CutPrefix(version(), "v")
	if !isTagged {
		number = "0.0.0 " + number
	}
	return "xprec " + number
}

// amplCall is one request to solve STUB.nl.
type amplCall struct {
	solveJob
	modelPath, answerPath string
	// byAMPL tells AMPL, which gives the bare stub, from the callers that give the file's name.
	byAMPL   bool
	file     nl.File
	answered bool
}

func newAMPLCall(cmd *cobra.Command, flags *solveFlags, arg string) *amplCall {
	stub := arg
	if _, err := os.Stat(arg + ".nl"); err != nil {
		stub = strings.TrimSuffix(arg, ".nl")
	}
	return &amplCall{solveJob: solveJob{cmd: cmd, flags: flags}, modelPath: stub + ".nl", answerPath: stub + ".sol", byAMPL: stub == arg}
}

// answer fails only if there is no status to report: callers read the .sol file after exit code 0 alone.
func (c *amplCall) answer(options []string) error {
	errOptions := setAMPLOptions(c.cmd, os.Getenv(amplOptionsVariable), options)
	errModel := c.read() // even after a bad option, for the header that a refusal repeats
	if err := cmp.Or(errOptions, errModel); err != nil {
		return err
	}
	if err := c.prepare(); err != nil {
		return err
	}
	warn(c.cmd, c.file.Warnings...)
	c.model = (*lp.Model)(problem.NewStore(c.file.Named, c.file.Warnings...))
	answer, err := precision.Dispatch(c.flags.precision, c, solveForAMPL, solveForAMPL, solveForAMPL, solveForAMPL)
	if answer == nil {
		return err
	}
	return errors.Join(c.write(*answer), err)
}

func (c *amplCall) read() error {
	type outcome struct {
		file nl.File
		err  error
	}
	read, err := interruptibly(c.cmd.Context(), func() (outcome, error) {
		s, err := textfile.Open(c.modelPath)
		if err != nil {
			return outcome{}, err
		}
		defer s.Close()
		file, err := nl.Read(s, c.modelPath)
		return outcome{file, err}, nil
	})
	c.file = read.file
	return cmp.Or(err, read.err)
}

func (c *amplCall) prepare() error {
	if slices.ContainsFunc(c.flags.outputs(), func(path string) bool { return isSamePath(path, c.answerPath) }) {
		return usageErrorf("the output %s would be replaced by the answer to the caller: choose another name", c.answerPath)
	}
	return cmp.Or(c.flags.prepare(c.modelPath), checkOutputs(c.modelPath, c.answerPath))
}

func (c *amplCall) write(answer nl.Answer) error {
	c.answered = true
	return textfile.Write(c.answerPath, func(w io.Writer) error { return c.file.Header.WriteAnswer(w, answer) })
}

// isSamePath compares the names of files that need not exist yet.
func isSamePath(a, b string) bool {
	a, errA := filepath.Abs(a)
	b, errB := filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}
