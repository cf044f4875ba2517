// Command xprec solves linear programs to as many digits as you ask for.
//
//	xprec solve --digits=30 model.mps
//
// Results go to standard output; progress, warnings and errors go to standard
// error. Run "xprec help" for the commands and the exit codes.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

func commands() []*cobra.Command {
	return []*cobra.Command{
		solveCommand(),
		studyCommand(),
		verifyCommand(),
		decomposeCommand(),
		varyCommand(),
		infoCommand(),
		convertCommand(),
	}
}

func main() { os.Exit(run()) }

func run() int {
	tuneRuntime(os.Args[1:])
	defer startProfiles()()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the process at once

	return execute(ctx, os.Args[1:], os.Stdout)
}

// execute runs the command that args name, and returns the exit code.
func execute(ctx context.Context, args []string, stdout io.Writer) int {
	cobra.MousetrapHelpText = ""
	newCommand := rootCommand
	if isAMPLCall(args) {
		newCommand = amplCommand
	}
	root, out := newCommand(), &watchedWriter{Writer: stdout}
	root.SetArgs(args)
	root.SetOut(out)
	cmd, err := root.ExecuteContextC(ctx)
	if _, marked := errors.AsType[exitError](err); !marked && out.err != nil {
		err = exitError{exitFailure, out.err}
	}
	return exitCode(cmd, err)
}

// watchedWriter keeps a failure to write, which cobra's help and version ignore.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}

func rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "xprec",
		Short: "Solve linear programs to as many digits as you ask for",
		Long: `xprec solves linear programs to as many digits as you ask for, and backs every
verdict with a certificate that is checked against the model as written.

AMPL, Pyomo and JuMP call it as "xprec STUB -AMPL KEY=VALUE...", which solves
STUB.nl and writes STUB.sol. "xprec -=" lists the keys.

Exit codes: 0 a verdict, 1 bad input or failed I/O, 2 bad usage, 3 no verdict,
130 interrupted.`,
		Example: `  xprec solve model.mps
  xprec solve --digits=40 --solution=answer.json model.lp.gz`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cmd.PrintErr(cmd.UsageString())
			return exitError{code: exitUsage}
		},
	}
	root.Flags().Bool("version", false, "print the version") // cobra's own would take -v
	for _, cmd := range commands() {
		addReadingFlags(cmd)
		cmd.Flags().SortFlags = false
		cmd.RunE = markFailures(cmd.RunE)
		root.AddCommand(cmd)
	}
	return root
}

// version is the module's version, which go build takes from the git history.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "unknown"
	}
	return fmt.Sprintf("%s, built with %s", info.Main.Version, info.GoVersion)
}
