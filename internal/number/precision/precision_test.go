package precision

import (
	"fmt"
	"testing"

	"github.com/xprec/xprec/arith"
)

func describe[T arith.Field[T]](like T, prefix string) (string, error) {
	return fmt.Sprintf("%s%T %d", prefix, like, like.Precision()), nil
}

func TestParseAndDispatch(t *testing.T) {
	for _, c := range []struct{ word, name, goType string }{
		{"53", "float64", "f64.Float"},
		{"float64", "float64", "f64.Float"},
		{"106", "double", "double.Float"},
		{"double", "double", "double.Float"},
		{"24", "24", "bigfloat.Float"},
		{"16384", "16384", "bigfloat.Float"},
		{"decimal:34", "decimal:34", "decimal.Float"},
	} {
		p, err := Parse(c.word)
		if err != nil || p.String() != c.name {
			t.Errorf("Parse(%q) = %q, %v; want %q", c.word, p, err, c.name)
		}
		got, _ := Dispatch(p, "in ", describe, describe, describe, describe)
		if want := fmt.Sprintf("in %s %d", c.goType, p.Bits()); got != want {
			t.Errorf("%s runs %s, want %s", c.word, got, want)
		}
	}
}

func TestParseRejects(t *testing.T) {
	for _, word := range []string{"", "0", "23", "16385", "-53", "quad", "1e2", "decimal", "decimal:", "decimal:7", "decimal:4933"} {
		if p, err := Parse(word); err == nil {
			t.Errorf("Parse(%q) = %q", word, p)
		}
	}
}
