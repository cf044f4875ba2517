// Package promise holds a release to the interface that the files in api/ record.
package promise

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var record = flag.Bool("record", false, "add what is new to the files in api/")

// Keep fails unless the file lists exactly the features, one to a line. With
// -record it adds the new ones; it never takes one away.
func Keep(t *testing.T, file string, features []string) {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, feature := range promised {
		// A flag may gain choices after those that it had.
		if !slices.ContainsFunc(features, func(f string) bool { return f == feature || strings.HasPrefix(f, feature+"|") }) {
			t.Errorf("incompatible change: %s promises\n\t%s", file, feature)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(promised, features))))
	if *record {
		if err := os.WriteFile(file, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, feature := range all {
		if !slices.Contains(promised, feature) {
			t.Errorf("not in %s; if it is to stay for good, run this test with -record:\n\t%s", file, feature)
		}
	}
}
