package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const models = "../../testdata"

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"xprec": main}) }

// TestScripts runs testdata/script. Scripts find the sample models in $MODELS,
// and "exits CODE PROGRAM ARGS..." is exec for a run that must end with CODE.
func TestScripts(t *testing.T) {
	folder, err := filepath.Abs(models)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("MODELS", folder)
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

// runInProcess runs xprec with args, and returns its standard output and exit code.
func runInProcess(ctx context.Context, stderr io.Writer, args ...string) (stdout []byte, code int) {
	var out bytes.Buffer
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(stderr)
	code = exitCode(root.ExecuteContextC(ctx))
	return out.Bytes(), code
}
