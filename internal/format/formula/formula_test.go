package formula

import (
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/model/num"
)

func TestApply(t *testing.T) {
	// A value after ~ is rounded, and "" is a refusal.
	for call, want := range map[string]string{
		"plus": "0", "plus 0.1 0.2 1/3": "19/30", "times 0.1 3": "0.3", "times -1 inf": "-inf", "minus inf": "-inf", "minus 1 3": "-2",
		"divide 1 3": "1/3", "quotient -7 2": "-3", "rem -7 2": "-1", "less 2 5": "0", "less 5 2": "3",
		"power 0.1 3": "0.001", "power -3 -3": "-1/27", "power 0 0": "1", "power 4 0.5": "~2", "root 2": "~1.4142135623730951",
		"floor -1.5": "-2", "ceiling -1.5": "-1", "abs -2": "2", "min 3 1 2": "1", "max 3 inf": "inf", "log 100": "~2", "atan2 0 1": "~0",
		"lt 1 1": "0", "leq 1 1": "1", "gt 2 1": "1", "geq 1 2": "0", "eq 1 1": "1", "neq 1 1": "0", "and 2 0": "0", "or 2 0": "1", "not 0": "1",
		"divide 1 0": "", "power 0 -1": "", "power 3 1e9": "", "root -1": "", "ln 0": "", "plus inf -inf": "", "times 0 inf": "",
		"min": "", "sin 1 2": "", "unknown 1": "", "times 1e20000 1e20000": "", "plus 1e9000 1e-9000": "",
	} {
		words := strings.Fields(call)
		args := make([]num.Number, len(words)-1)
		for k, word := range words[1:] {
			args[k], _ = num.Parse([]byte(word))
		}
		x, exact, err := Apply(words[0], args)
		got := x.String()
		switch {
		case err != nil:
			got = ""
		case !exact:
			got = "~" + got
		}
		if got != want {
			t.Errorf("%s is %.40q (%v), want %q", call, got, err, want)
		}
	}
}
