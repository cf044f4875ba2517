// Stopwatch runs a command and prints its wall time in nanoseconds and its peak
// memory in bytes. The command's own output goes to standard error.
//
//	stopwatch LIMIT COMMAND [ARGUMENT...]
//
// It is a program of its own because Linux counts the memory of the process that
// starts a command in that command's peak, and the benchmark holds whole models.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"time"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "stopwatch:", err)
		os.Exit(1)
	}
}

// run succeeds whenever the command starts: it is judged by its output and its time.
func run(args []string) error {
	if len(args) < 2 {
		return errors.New("need a time limit and a command")
	}
	limit, err := time.ParseDuration(args[0])
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	command := exec.CommandContext(ctx, args[1], args[2:]...)
	command.Stdout, command.Stderr = os.Stderr, os.Stderr
	start := time.Now()
	if err := command.Start(); err != nil {
		return err
	}
	defer time.AfterFunc(limit, stop).Stop()
	if err := command.Wait(); command.ProcessState == nil {
		return err
	}
	_, err = fmt.Println(time.Since(start).Nanoseconds(), peakBytes(command.ProcessState))
	return err
}
