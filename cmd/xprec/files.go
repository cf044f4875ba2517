package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/atomicfile"
	"github.com/xprec/xprec/lp"
)

// interruptibly returns work's result, or gives up on it when ctx ends. It suits
// work that changes nothing, and may be blocked where no context reaches.
func interruptibly[R any](ctx context.Context, work func() (R, error)) (R, error) {
	var result, none R
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func dataOf(model *lp.Model) *problem.Named { return (*problem.Store)(model).Snapshot() }

// warn prints warnings, unless the command was given --quiet.
func warn(cmd *cobra.Command, warnings ...string) {
	if quiet, _ := cmd.Flags().GetBool("quiet"); quiet {
		return
	}
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", textfile.Printable(warning))
	}
}

// checkOutputs refuses, before any long work, an output that cannot be written or
// that would replace input or another output. Empty paths are outputs that were not asked for.
func checkOutputs(input string, outputs ...string) error {
	for k, output := range outputs {
		if output == "" {
			continue
		}
		if slices.ContainsFunc(outputs[:k], func(earlier string) bool { return wouldReplace(output, earlier) }) {
			return usageErrorf("two outputs would be written to %s", output)
		}
		if isSameFile(input, output) {
			return fmt.Errorf("cannot write %s: it is the input", output)
		}
		if err := textfile.Check(output); err != nil {
			return err
		}
	}
	return nil
}

// wouldReplace reports whether two outputs lead to one file, which need not exist yet. A stream takes both.
func wouldReplace(a, b string) bool {
	_, err := os.Stat(a)
	switch {
	case b == "" || atomicfile.IsStdout(a):
		return false
	case err == nil:
		return isSameFile(a, b)
	}
	fullA, errA := filepath.Abs(a)
	fullB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && fullA == fullB
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// printResult writes text to standard output, where a failure is an error too.
func printResult(cmd *cobra.Command, text string) error {
	_, err := io.WriteString(cmd.OutOrStdout(), text)
	return err
}

// takesFiles accepts exactly one argument for each of names.
func takesFiles(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing", names[len(args)])
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}
