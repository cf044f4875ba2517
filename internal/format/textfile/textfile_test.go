package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func scanAll(s *Scanner) (lines []string, err error) {
	defer s.Close()
	for s.Scan() {
		lines = append(lines, string(s.Line()))
	}
	return lines, s.Err()
}

func TestEncodingsAndLineEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := []string{"NAME", strings.Repeat("long ", bufferSize/2)}
	for range bufferSize / 2 {
		want = append(want, []string{"x", "coût", "5 €", "y z"}[random.IntN(4)])
	}
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8, marked":      unicode.UTF8BOM,
		"UTF-16LE, marked":   unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE, marked":   unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, unmarked": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252":       charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := e.NewEncoder().String(strings.Join(want, end))
			if err != nil {
				t.Fatal(err)
			}
			s := NewScanner(iotest.HalfReader(strings.NewReader(data)), name)
			s.Peek(random.IntN(4 * bufferSize))
			if got, err := scanAll(s); err != nil || !slices.Equal(got, want) || !s.Unended() {
				t.Errorf("%s with %q: %d lines, want %d; error %v", name, end, len(got), len(want), err)
			}
		}
	}
}

func TestLineEndAcrossBuffers(t *testing.T) {
	first := strings.Repeat("x", bufferSize-1)
	got, err := scanAll(NewScanner(strings.NewReader(first+"\r\ny\r\n"), "test"))
	if err != nil || !slices.Equal(got, []string{first, "y"}) {
		t.Errorf("got %d lines and the error %v", len(got), err)
	}
}

func TestCompressedFileIsReadWholeOrRefused(t *testing.T) {
	want := []string{"first line", "second line"}
	paths := []string{"testdata/lines.bz2"}
	for _, extension := range []string{".gz", ".xz", ".zst"} {
		path := filepath.Join(t.TempDir(), "lines"+extension)
		paths = append(paths, path)
		if err := Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, strings.Join(want, "\n")+"\n")
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := scanAll(NewScanner(bytes.NewReader(data), "unnamed")); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q and the error %v", path, got, err)
		}
		const longestMagic = 6
		for size := longestMagic; size < len(data); size++ {
			if _, err := scanAll(NewScanner(bytes.NewReader(data[:size]), "cut")); err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%s cut to %d of %d bytes: got the error %v", path, size, len(data), err)
			}
		}
	}
}

// endless repeats one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, min(len(p), bufferSize))), nil
}

func TestRefusals(t *testing.T) {
	tooLarge := NewScanner(endless('\n'), "f")
	tooLarge.maxSize = bufferSize
	for want, s := range map[string]*Scanner{
		"f:3: the line is longer": NewScanner(io.MultiReader(strings.NewReader("a\nb\n"), endless('x')), "f"),
		"f:2: not a text file":    NewScanner(strings.NewReader("text\nb\x00\nc\n"), "f"),
		"f: not a text file":      NewScanner(endless(0), "f"),
		"f: a zip archive":        NewScanner(strings.NewReader("PK\x03\x04rest"), "f"),
		"larger than the limit":   tooLarge,
	} {
		if _, err := scanAll(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
	if _, err := Open("missing"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	if Check(filepath.Join(t.TempDir(), "out.bz2")) == nil {
		t.Error("Check accepts bzip2, which cannot be written")
	}
}

func TestFieldsAgreesWithFieldsFunc(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const alphabet = "  \t\x1a!a\x7f\x80\xa0\xff"
	for range 5000 {
		buffer := make([]byte, random.IntN(100))
		for k := range buffer {
			buffer[k] = alphabet[random.IntN(len(alphabet))]
		}
		line := buffer[:random.IntN(len(buffer)+1)]
		want := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
		if got := Fields(nil, line); !slices.EqualFunc(got, want, bytes.Equal) {
			t.Fatalf("Fields(%q) = %q, want %q", line, got, want)
		}
	}
}

func TestExcerptIsShortAndPrintable(t *testing.T) {
	got := Excerpt([]byte(" \x1b[2J!" + strings.Repeat("é", 1000)))
	if want := " [2J!" + strings.Repeat("é", 47) + "…"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
