package solfile

import (
	"encoding/json"
	"math/big"
	"os"
	"path/filepath"
	"testing"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
)

func TestJSONKeepsNamesAndDigits(t *testing.T) {
	checkJSON(t, f64.Float(0))
	checkJSON(t, double.Float{})
	checkJSON(t, bigfloat.Zero(200))
}

func checkJSON[T arith.Field[T]](t *testing.T, like T) {
	s := &lp.Solution[T]{Status: lp.Optimal, Warnings: []string{`"`, "b"}, ColumnNames: []string{"<b>", `"\`, "a\n\x00", "é\u2028"}}
	for k := range s.ColumnNames {
		s.Primal = append(s.Primal, like.FromRat(big.NewRat(1e18>>(20*k), -7)))
	}
	path := filepath.Join(t.TempDir(), "solution")
	if err := Write(path, s); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	var got struct{ Primal map[string]string }
	if err := json.Unmarshal(data, &got); err != nil {
		t.Fatalf("%v in %s", err, data)
	}
	halfUnit := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(like.Precision())))
	for j, name := range s.ColumnNames {
		read, ok := new(big.Rat).SetString(got.Primal[name])
		value := s.Primal[j].Rat()
		if !ok || read.Sub(read, value).Abs(read).Cmp(value.Mul(value, halfUnit).Abs(value)) > 0 {
			t.Errorf("%T: %q is %v, and was written as %q", like, name, s.Primal[j], got.Primal[name])
		}
	}
}

func TestRefusesMismatchedVectors(t *testing.T) {
	for _, s := range []*lp.Solution[f64.Float]{
		nil,
		{ColumnNames: []string{"x", "y"}, Primal: []f64.Float{1}},
		{RowNames: []string{"r"}, Basis: new(lp.Basis)},
	} {
		if Write(filepath.Join(t.TempDir(), "solution.csv"), s) == nil {
			t.Errorf("Write accepts %+v", s)
		}
	}
}

// Some of these lie all but halfway between two binary numbers.
func TestAShortDecimalIsWrittenAsItWas(t *testing.T) {
	checkShortDecimals(t, f64.Float(0))
	checkShortDecimals(t, double.Float{})
	checkShortDecimals(t, bigfloat.Zero(53))
	checkShortDecimals(t, bigfloat.Zero(128))
}

func checkShortDecimals[T arith.Field[T]](t *testing.T, like T) {
	for millionths := int64(26_138_000); millionths < 26_140_000; millionths++ {
		decimal := big.NewRat(millionths, 1e6)
		written := text(like.FromRat(decimal))
		if read, ok := new(big.Rat).SetString(written); !ok || read.Cmp(decimal) != 0 {
			t.Fatalf("%T of %d bits: %s is written as %s", like, like.Precision(), decimal.FloatString(6), written)
		}
	}
}
