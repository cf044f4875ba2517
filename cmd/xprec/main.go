// Command xprec solves linear programs to as many digits as you ask for.
//
//	xprec solve --digits=30 model.mps
//
// Results go to standard output; progress, warnings and errors go to standard
// error. Run "xprec help" for the commands and the exit codes.
package main

import (
	"context"
	"fmt"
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
		infoCommand(),
		convertCommand(),
	}
}

func main() { os.Exit(run()) }

func run() int {
	useHugePages(os.Args[1:])
	tuneCollector()
	defer startProfiles()()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the process at once

	cmd, err := rootCommand().ExecuteContextC(ctx)
	return exitCode(cmd, err)
}

func rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	cobra.MousetrapHelpText = ""
	root := &cobra.Command{
		Use:   "xprec",
		Short: "Solve linear programs to as many digits as you ask for",
		Long: `xprec solves linear programs to as many digits as you ask for, and backs every
verdict with a certificate that is checked against the model as written.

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
