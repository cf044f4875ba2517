package lpfile_test

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func solveInteger(t *testing.T, options xprec.Options) (*lp.Model, *lp.Solution[double.Float]) {
	model, _, err := lpfile.Decode(strings.NewReader("Maximize\n x + y + z\nSubject To\n r: 2 x + 3 y + 4 z <= 3\nGenerals\n x z\nEnd\n"), "m.lp")
	if err != nil {
		t.Fatal(err)
	}
	solution, err := xprec.Solve(t.Context(), model, double.Float{}, &options)
	if err != nil {
		t.Fatal(err)
	}
	return model, solution
}

func TestACertificateNeedsAnExactSolutionOfItsModel(t *testing.T) {
	model, rounded := solveInteger(t, xprec.Options{})
	_, exact := solveInteger(t, xprec.Options{Exact: true})
	if lpfile.EncodeCertificate(io.Discard, model, rounded) == nil || lpfile.EncodeCertificate(nil, model, exact) == nil {
		t.Error("a certificate was written without fractions, or without a writer")
	}
	if err := lpfile.EncodeCertificate(io.Discard, new(lp.Model), exact); !errors.Is(err, lp.ErrMismatch) {
		t.Errorf("another model gives %v", err)
	}
	exact.Exact.Dual = exact.Exact.Primal
	if err := lpfile.EncodeCertificate(io.Discard, model, exact); !errors.Is(err, lp.ErrMismatch) {
		t.Errorf("a vector of another length gives %v", err)
	}
}

func TestRelaxedIntegersAreCountedThroughEditsAndJSON(t *testing.T) {
	model, first := solveInteger(t, xprec.Options{})
	var copied lp.Model
	errEdit := model.DeleteColumn("x")
	text, errWrite := json.Marshal(model.Clone())
	errRead := json.Unmarshal(text, &copied)
	second, err := xprec.Solve(t.Context(), &copied, double.Float{}, nil)
	if err := errors.Join(errEdit, errWrite, errRead, err); err != nil {
		t.Fatal(err)
	}
	if first.Relaxed != 2 || second.Relaxed != 1 || len(second.Warnings) != 1 {
		t.Errorf("%d and then %d are relaxed, with the warnings %q", first.Relaxed, second.Relaxed, second.Warnings)
	}
}
