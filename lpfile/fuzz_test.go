package lpfile

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
)

func FuzzMPS(f *testing.F) { fuzz(f, "*.mps", mpsDialects, mpsRefusals) }
func FuzzLP(f *testing.F)  { fuzz(f, "*.lp", lpDialects, lpRefusals) }

func fuzz(f *testing.F, pattern string, dialects []dialect, refusals []refusal) {
	paths, _ := filepath.Glob("../testdata/cases/" + pattern)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	for _, d := range dialects {
		f.Add([]byte(d.content()))
	}
	for _, r := range refusals {
		f.Add([]byte(dialect{text: r.text}.content()))
	}
	f.Fuzz(checkAnyText)
}

// Swapping whole words reaches the grammar's corners sooner than changing bytes does.
func TestLPWithWordsSwapped(t *testing.T) {
	var files [][]string
	for _, d := range lpDialects {
		files = append(files, strings.Split(strings.ReplaceAll(d.content(), "\n", " \n"), " "))
	}
	words, random := slices.Concat(files...), rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		file := slices.Clone(files[random.IntN(len(files))])
		for range 1 + random.IntN(3) {
			at := random.IntN(len(file))
			file[at] = file[at][:len(file[at])*random.IntN(2)] + words[random.IntN(len(words))]
		}
		checkAnyText(t, []byte(strings.Join(file, " ")))
	}
}

// checkAnyText wants an *Error, or else a valid model that survives both formats.
func checkAnyText(t *testing.T, data []byte) {
	model, _, err := Decode(bytes.NewReader(data), "fuzz")
	if err != nil {
		if _, ok := errors.AsType[*Error](err); !ok {
			t.Fatalf("the error %v is a %T", err, err)
		}
		return
	}
	p := dataOf(model)
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(p.Value, num.Number.IsZero) ||
		slices.ContainsFunc(slices.Concat(p.Value, p.Cost, []num.Number{p.Offset}), num.Number.IsInf) ||
		slices.Contains(slices.Concat(p.Lower, p.RowLower), num.Inf(1)) ||
		slices.Contains(slices.Concat(p.Upper, p.RowUpper), num.Inf(-1)) {
		t.Fatalf("a zero or an infinity is out of place in %s", describe(model))
	}
	for _, format := range []Format{MPS, LP} {
		if _, err := Encode(io.Discard, model, format); errors.Is(err, num.ErrExponent) {
			return // a sum of numbers within the limits can be beyond them
		}
	}
	checkRoundTrips(t, model)
}
