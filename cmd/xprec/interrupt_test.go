package main

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// cancelOnWrite stands for a user who presses Ctrl-C at the first line of progress.
type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestInterruptedSolveKeepsItsBestIterate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	path := filepath.Join(t.TempDir(), "best.json")
	_, code := runInProcess(ctx, cancelOnWrite(cancel),
		"solve", "--verbose", "--pure", "--prec=256", "--solution", path, filepath.Join(models, "diet.mps"))
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		Status string
		Primal map[string]string
	}
	if err := json.Unmarshal(data, &got); err != nil || code != exitInterrupted || got.Status != "interrupted" || got.Primal["MILK"] == "" {
		t.Errorf("exit code %d, %v: %s", code, err, data)
	}
}

func TestSignalEndsABlockedRead(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to one process")
	}
	cmd := exec.CommandContext(t.Context(), "xprec", "solve", "-")
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		// This is more than a pipe holds, so the command is reading once it is written.
		_, err = stdin.Write(bytes.Repeat([]byte("* a comment\n"), 200_000))
	}
	if err == nil {
		err = cmd.Process.Signal(os.Interrupt)
	}
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("the command ended with %v", err)
	}
}
