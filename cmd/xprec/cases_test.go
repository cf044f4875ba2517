package main

import (
	"encoding/json"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCases(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(models, "cases", "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		name, expected, _ := strings.Cut(line, "\t")
		t.Run(name, func(t *testing.T) { checkCase(t, filepath.Join(models, "cases", name), expected) })
	}
}

func checkCase(t *testing.T, path, expected string) {
	var stderr strings.Builder
	stdout, code := runInProcess(t.Context(), &stderr, "solve", "--json", "--digits=20", path)
	want, warning, _ := strings.Cut(expected, " ")
	if cause, refused := strings.CutPrefix(want, "error:"); refused {
		_, message, namesFile := strings.Cut(stderr.String(), strings.TrimSuffix(path, filepath.Ext(path))) // an SMPS model has three files
		_, message, _ = strings.Cut(message, ":")
		if code != exitFailure || !namesFile || !strings.Contains(message, cause) {
			t.Errorf("got exit code %d and %q, want a refusal that mentions %q", code, &stderr, cause)
		}
		return
	}
	if word, isAmbiguous := strings.CutPrefix(want, "doubt:"); isAmbiguous {
		if _, message, _ := strings.Cut(stderr.String(), path); code > exitFailure || !strings.Contains(message, word) {
			t.Errorf("got exit code %d and %q, want a refusal or a warning that mentions %q", code, &stderr, word)
		}
		return
	}
	var got struct{ Status, Objective string }
	if err := json.Unmarshal(stdout, &got); err != nil || code != 0 {
		t.Fatalf("exit code %d, %v: %s%s", code, err, stdout, &stderr)
	}
	if !strings.HasPrefix(stderr.String(), warning) {
		t.Error("there is no warning")
	}
	if got.Status != want && (got.Status != "optimal" || !agree(got.Objective, want)) {
		t.Errorf("got %s %s, want %s", got.Status, got.Objective, want)
	}
}

// agree reports whether two numbers share 18 digits.
func agree(got, want string) bool {
	x, isNumber := new(big.Rat).SetString(got)
	y, wantsNumber := new(big.Rat).SetString(want)
	if !isNumber || !wantsNumber {
		return false
	}
	if x.Sub(x, y); y.Sign() != 0 {
		x.Quo(x, y)
	}
	return x.Abs(x).Cmp(big.NewRat(1, 1e18)) <= 0
}
