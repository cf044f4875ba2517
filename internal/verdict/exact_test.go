package verdict

import (
	"errors"
	"slices"
	"testing"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
)

// The optimal basis, and many that differ from it by an exchange, are offered as a
// proof of every verdict. Only true claims may pass, and the simplex method's own must.
func TestOnlyTrueClaimsAreProved(t *testing.T) {
	refuted := 0
	for k, kind := range slices.Repeat(lptest.Kinds(), 3) {
		p := lptest.New(kind, uint64(k), 7, 9)
		prover := &Prover{Judge: &Judge{Problem: &p.Problem, Digits: 8}}
		truth, err := prover.ProveFrom(work.Until(t.Context()), nil, Candidate{}, true)
		if err != nil || truth.claim.status() != p.Status {
			t.Fatalf("%s: %v", kind, err)
		}
		for step := range 48 {
			basis := slices.Clone(truth.found.Basis)
			basis[step%16], basis[step/3] = basis[step/3], basis[step%16]
			for _, claimed := range []simplex.Result{simplex.Optimal, simplex.Infeasible, simplex.Unbounded} {
				theorem, err := prover.solveExactly(work.Until(t.Context()), &vertex.Found{Result: claimed, Basis: basis, Certificate: simplex.Certificate{Variable: step % 16, Sign: 1}})
				switch {
				case errors.Is(err, errRefuted):
					refuted++
				case err != nil || theorem.claim.status() != p.Status:
					t.Fatalf("%s, claimed %s: error %v", kind, claimed, err)
				case claimed == simplex.Optimal && theorem.bounds.Lower.Cmp(rational.FromNumber(p.Optimum)) != 0:
					t.Fatalf("%s: proved %v, not %v", kind, theorem.bounds.Lower.Rat(), p.Optimum)
				}
			}
		}
	}
	if refuted == 0 {
		t.Error("no claim was refuted")
	}
}
