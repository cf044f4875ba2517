package decfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func read(t testing.TB, text string) ([][]int, error) {
	path := filepath.Join(t.TempDir(), "x.dec")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path, []string{"a", "b", "link", "c", "two words"})
}

var spellings = []string{
	"\\ a comment\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nb\na\nBLOCK 2\nc\ntwo words\nMASTERCONSS\nlink\n",
	"\ufeffA title\r\nnblocks 3\r\nblock 0\r\na b \\\\ both\r\nblock 1\r\nblock 2\r\ntwo words\r\nc",
	"NBLOCKS 2\nBLOCKCONSS 1\na\nBLOCKVARS 1\nx\nBLOCK 2\nc\ntwo words\nLINKINGVARS\ny\nBLOCK 1\nb\n",
}

func TestSpellings(t *testing.T) {
	for _, text := range spellings {
		if blocks, err := read(t, text); err != nil || fmt.Sprint(blocks) != "[[0 1] [3 4]]" {
			t.Errorf("%q: got %v, %v", text, blocks, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "expected NBLOCKS",
		"BLOCK 1\na":                            "dec:1: expected NBLOCKS",
		"NBLOCKS\nmany":                         "dec:2: expected a whole number",
		"NBLOCKS 1\na":                          "dec:2: expected BLOCK",
		"NBLOCKS 1\nBLOCK 2":                    "dec:2: block 2 is beyond",
		"NBLOCKS 1\nBLOCK":                      "cut",
		"NBLOCKS 999999999\nBLOCK 1\na":         "has 1 of the 999999999 blocks",
		"NBLOCKS 1\nBLOCK 1\nz":                 `dec:3: row "z" is not in the model`,
		"NBLOCKS 1\nBLOCK 1\na\nMASTERCONSS\na": `dec:5: row "a" is listed twice`,
		"PRESOLVED\n1":                          "dec:2: the blocks are those of",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		blocks, _ := read(t, text)
		seen := map[int]bool{}
		for _, rows := range blocks {
			for _, row := range rows {
				if seen[row] {
					t.Fatalf("row %d is in two blocks", row)
				}
				seen[row] = true
			}
		}
	})
}
