package vipr

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/viprcheck"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// check returns what a certificate proves of p, with the optimum.
func check(t *testing.T, p *problem.Named, text string) (lp.Status, *big.Rat) {
	s := textfile.NewScanner(strings.NewReader(text), "proof.vipr")
	defer s.Close()
	if !Starts(s) {
		t.Error("the certificate is not recognized")
	}
	proof, err := viprcheck.Check(p, s)
	switch {
	case err != nil:
		t.Fatal(err)
	case proof.Infeasible:
		return lp.Infeasible, nil
	case proof.Unbounded:
		return lp.Unbounded, nil
	case proof.Lower == nil || proof.Upper == nil || proof.Lower.Cmp(proof.Upper) != 0:
		t.Fatal("the bounds do not meet")
	}
	return lp.Optimal, proof.Lower
}

func certify(t *testing.T, p *problem.Named) (lp.Status, *big.Rat) {
	s, err := xprec.Solve(t.Context(), (*lp.Model)(problem.NewStore(p)), bigfloat.Float{}, &xprec.Options{Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := Write(&text, p, s.Status, s.Exact, "a warning of\nVER two lines"); err != nil {
		t.Fatal(err)
	}
	return check(t, p, text.String())
}

func TestCertificatesProveThePlantedAnswer(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				p := lptest.New(kind, seed, 6, 9)
				copy(p.ColumnNames, []string{"a b", "a#20b", "%é\n", "r", "r#ray", "#one", "t_r"})
				copy(p.RowNames, []string{"r", "r#lower", "r#bound"})
				if status, value := certify(t, p.Named); status != p.Status || status == lp.Optimal && value.Cmp(p.Optimum.Rat()) != 0 {
					t.Errorf("it proves %s and %v, want %s and %v", status, value, p.Status, p.Optimum)
				}
			})
		}
	}
}

func TestNoObjectiveAndCrossedBounds(t *testing.T) {
	p := lptest.New(lptest.Plain, 1, 4, 6).Named
	p.Offset, p.Cost = num.Number{}, make([]num.Number, p.Columns)
	if status, value := certify(t, p); status != lp.Optimal || value.Sign() != 0 {
		t.Errorf("it proves %s and %v", status, value)
	}
	p.Lower[2], p.Upper[2] = num.Int(3), num.Int(2)
	if status, _ := certify(t, p); status != lp.Infeasible {
		t.Errorf("it proves %s", status)
	}
}

func TestNoConstraints(t *testing.T) {
	p := &problem.Named{ColumnNames: []string{"x"}}
	p.Columns, p.Start = 1, []int32{0, 0}
	p.Cost, p.Lower, p.Upper = []num.Number{num.Int(1)}, []num.Number{num.Inf(-1)}, []num.Number{num.Inf(1)}
	if status, _ := certify(t, p); status != lp.Unbounded {
		t.Errorf("it proves %s", status)
	}
}

func TestALongVectorIsBrokenIntoLines(t *testing.T) {
	var long terms
	for j := range 3 {
		long.add(j, strings.Repeat("7", 1<<19))
	}
	if text := long.String(); strings.Count(text, "\n") != 3 || len(strings.Fields(text)) != 7 {
		t.Errorf("there are %d line ends and %d words", strings.Count(text, "\n"), len(strings.Fields(text)))
	}
}
