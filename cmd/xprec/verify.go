package main

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/vipr"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/lp"
)

type verifyFlags struct {
	tolerance *num.Number
	prove     xprec.Proof
	json      bool
}

func verifyCommand() *cobra.Command {
	flags := new(verifyFlags)
	cmd := &cobra.Command{
		Use:   "verify MODEL SOLUTION",
		Short: "Check a solution or a certificate in exact arithmetic",
		Long: `Check SOLUTION against MODEL in exact arithmetic. SOLUTION is a file of xprec,
HiGHS, GLPK, Clp, SoPlex, SCIP, QSopt_ex, CPLEX, Gurobi or MIPLIB; its content
tells which. It may also be a certificate in the VIPR format, which is checked
without the solver, and must be about MODEL.

A file with no error at all proves its status. One that only meets the tolerance
may still be wrong, so xprec solves MODEL to prove the true status and optimum.
Whatever else the file says is checked too, or named as not checked.

The exit code is 3 if an error is above the tolerance, if the file has nothing
that backs its status, or if anything that it says is refuted.`,
		Example: `  xprec verify model.mps answer.json
  xprec verify --tolerance=1e-9 model.mps highs.sol
  xprec verify model.mps proof.vipr`,
		Args: takesFiles("MODEL", "SOLUTION"),
		RunE: func(cmd *cobra.Command, args []string) error { return runVerify(cmd, flags, args[0], args[1]) },
	}
	addFlag(cmd, &flags.tolerance, "tolerance", "SIZE",
		"the largest error to accept (default: the file's own, else 1e-8 for xprec's files and 1e-6 for others)", parseTolerance)
	addChoice(cmd, &flags.prove, "prove", "test the file against a proof: within a budget, at any cost, or not (default auto)",
		string(xprec.ProveAuto), string(xprec.ProveOn), string(xprec.ProveOff))
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the report as JSON")
	return cmd
}

func parseTolerance(text string) (*num.Number, error) {
	x, err := num.Parse([]byte(text))
	if err != nil || x.Sign() < 0 || x.IsInf() {
		return nil, errors.New("expected a number of at least 0, such as 1e-9")
	}
	return &x, nil
}

func runVerify(cmd *cobra.Command, flags *verifyFlags, modelPath, solutionPath string) error {
	if modelPath == "-" && solutionPath == "-" {
		return usageErrorf("only one of MODEL and SOLUTION can be standard input")
	}
	model, err := loadModel(cmd, modelPath)
	if err != nil {
		return err
	}
	v, err := interruptibly(cmd.Context(), func() (*verification, error) {
		return verify(cmd.Context(), model, solutionPath, flags)
	})
	if err != nil {
		warn(cmd, model.Warnings()...)
		return err
	}
	warn(cmd, v.Warnings...) // only now, since a certificate may keep the integers
	text := v.String()
	if flags.json {
		encoded, err := json.MarshalIndent(v, "", "  ")
		if err != nil {
			return err
		}
		text = string(encoded) + "\n"
	}
	if err := printResult(cmd, text); err != nil || v.Accepted {
		return err
	}
	return errNoVerdict
}

// verify tells a certificate from a solution by its content.
func verify(ctx context.Context, model *lp.Model, path string, flags *verifyFlags) (*verification, error) {
	s, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	if vipr.Starts(s) {
		return verifyCertificate(model, s)
	}
	return verifySolution(ctx, model, s, flags)
}
