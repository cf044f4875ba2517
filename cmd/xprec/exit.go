package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/lp"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitNoVerdict   = 3
	exitInterrupted = 130
)

// exitError ends the process with a code. Its cause is printed, if it has one.
type exitError struct {
	code  int
	cause error
}

func (e exitError) Error() string { return fmt.Sprintf("exit code %d: %v", e.code, e.cause) }

// errNoVerdict is returned by a command that has already said why.
var errNoVerdict error = exitError{code: exitNoVerdict}

func usageErrorf(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

// statusError returns what a command returns after it has reported status.
func statusError(status lp.Status) error {
	switch {
	case status.IsVerdict():
		return nil
	case status == lp.Interrupted:
		return exitError{code: exitInterrupted}
	}
	return errNoVerdict
}

type runFunc = func(cmd *cobra.Command, args []string) error

// markFailures gives every error from run an exit code. Errors without one then
// come from cobra itself, and are about usage.
func markFailures(run runFunc) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		err := run(cmd, args)
		switch _, marked := errors.AsType[exitError](err); {
		case err == nil || marked:
			return err
		case errors.Is(err, context.Canceled):
			return exitError{exitInterrupted, errors.New("interrupted")}
		case errors.Is(err, xprec.ErrOptions):
			return exitError{exitUsage, err}
		}
		return exitError{exitFailure, err}
	}
}

// errorMessage words err for the user.
func errorMessage(err error) string {
	if exit, marked := errors.AsType[exitError](err); marked && exit.cause != nil {
		err = exit.cause
	}
	return "xprec: " + strings.TrimSpace(strings.TrimPrefix(err.Error(), "xprec: "))
}

// exitCode prints the error with which cmd ended.
func exitCode(cmd *cobra.Command, err error) int {
	if err == nil {
		return 0
	}
	exit, marked := errors.AsType[exitError](err)
	if !marked {
		exit = exitError{exitUsage, err}
	}
	if exit.cause == nil {
		return exit.code
	}
	cmd.PrintErrln(errorMessage(exit))
	if exit.code == exitUsage {
		cmd.PrintErrf("Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	return exit.code
}
