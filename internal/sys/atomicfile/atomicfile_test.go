package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFolder checks that path holds text, in a folder of so many files.
func wantFolder(t *testing.T, path, text string, files int) {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(content) != text || len(entries) != files {
		t.Errorf("got %.20q among %v, want %q among %d", content, entries, text, files)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "out"), errors.New("failure")
	must(t, Write(path, writing("old", nil)))
	must(t, Check(path))
	if err := Write(path, writing(strings.Repeat("new", 100_000), failure)); !errors.Is(err, failure) {
		t.Errorf("got the error %v", err)
	}
	wantFolder(t, path, "old", 1)
}

func TestKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	folder := t.TempDir()
	path, link := filepath.Join(folder, "out"), filepath.Join(folder, "link")
	must(t, os.Symlink("out", link))
	must(t, Write(link, writing("first", nil)))
	wantFolder(t, path, "first", 2)

	must(t, os.Chmod(path, 0o662))
	must(t, Write(link, writing("second", nil)))
	wantFolder(t, path, "second", 2)
	info, err := os.Stat(path)
	must(t, err)
	if info.Mode().Perm() != 0o662 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestWritesIntoRedirectedOutput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(path)
	must(t, err)
	stdout := os.Stdout
	os.Stdout = log
	err = errors.Join(Write(path, writing("a", nil)), Write("-", writing("b", nil)))
	os.Stdout = stdout
	must(t, errors.Join(err, log.Close()))
	wantFolder(t, path, "ab", 1)
}

func TestCheckRefuses(t *testing.T) {
	folder := t.TempDir()
	missing := filepath.Join(folder, "missing", "out")
	if err := Check(missing); !errors.Is(err, fs.ErrNotExist) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("a missing folder gave %v", err)
	}
	for _, path := range []string{folder, ""} {
		if Check(path) == nil {
			t.Errorf("Check accepts %q", path)
		}
	}
}
