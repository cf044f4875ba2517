package main

import (
	"errors"
	"io"
	"testing"
)

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestHelpThatCannotBeWrittenFails(t *testing.T) {
	for _, args := range [][]string{{"--help"}, {"--version"}, {"help", "solve"}, {"solve", "-h"}, {"completion", "bash"}, {"-v"}, {"-="}} {
		if code := execute(t.Context(), args, fullDisk{}); code != exitFailure {
			t.Errorf("%s ends with %d on a full disk", args, code)
		}
		if code := execute(t.Context(), args, io.Discard); code != 0 {
			t.Errorf("%s ends with %d", args, code)
		}
	}
}
