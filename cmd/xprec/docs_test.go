package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestTheHowTosWork writes a page's models, each named in its first line, and runs
// its commands. The lines that the page shows must be among the output's, in order.
func TestTheHowTosWork(t *testing.T) {
	fenced := regexp.MustCompile("(?s)```(lp|console)\n(.*?)```")
	for _, name := range []string{"infeasible.md", "explain.md"} {
		page, err := os.ReadFile("../../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		folder, commands := t.TempDir(), 0
		for _, block := range fenced.FindAllStringSubmatch(string(page), -1) {
			if kind, text := block[1], block[2]; kind == "lp" {
				err = os.WriteFile(filepath.Join(folder, strings.Fields(text)[1]), []byte(text), 0o600)
			} else {
				commands += runTranscript(t, folder, text)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if commands == 0 {
			t.Errorf("%s has no commands", name)
		}
	}
}

// runTranscript returns the number of commands.
func runTranscript(t *testing.T, folder, text string) int {
	runs := strings.Split(text, "$ xprec ")[1:]
	for _, run := range runs {
		arguments, shown, _ := strings.Cut(run, "\n")
		cmd := exec.CommandContext(t.Context(), "xprec", strings.Fields(arguments)...)
		cmd.Dir = folder
		output, err := cmd.Output()
		rest := slices.Collect(strings.Lines(string(output)))
		for line := range strings.Lines(shown) {
			k := slices.Index(rest, line)
			if k < 0 {
				t.Fatalf("xprec %s does not print %q, but:\n%s", arguments, line, output)
			}
			rest = rest[k+1:]
		}
		if err != nil {
			t.Fatalf("xprec %s: %v", arguments, err)
		}
	}
	return len(runs)
}
