package lpfile

import (
	"strings"
	"testing"
)

func TestInfinityOption(t *testing.T) {
	files := []string{
		"min\n x\nst\n r: x <= 1e30\nbounds\n -1e20 <= x <= 1e40\nend\n",
		"ROWS\n N o\n L r\nCOLUMNS\n x o 1 r 1\nRHS\n s r 1e30\nBOUNDS\n LO b x -1e20\n UP b x 1e40\nENDATA\n",
	}
	for infinity, want := range map[string]string{
		"":     "min 0; r[-inf,inf]; x[-1e20,inf] 1 r:1",
		"1e20": "min 0; r[-inf,inf]; x[-inf,inf] 1 r:1",
		"1e35": "min 0; r[-inf,1e30]; x[-1e20,inf] 1 r:1",
		"none": "min 0; r[-inf,1e30]; x[-1e20,1e40] 1 r:1",
	} {
		for _, file := range files {
			model, warnings, err := Options{Infinity: infinity}.Decode(strings.NewReader(file), "f")
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.ReplaceAll(describe(model), "100000000000000000000", "1e20"); got != want || (warnings == nil) != (infinity == "none") {
				t.Errorf("with %q: got %s and the warnings %q, want %s", infinity, got, warnings, want)
			}
		}
	}
	if _, _, err := (Options{Infinity: "-1"}).Decode(strings.NewReader(files[0]), "f"); err == nil {
		t.Error("a negative infinity is accepted")
	}
}
