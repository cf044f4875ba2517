package exact_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/verdict/measure"
)

// Every basis on the simplex method's way is offered as a proof of every verdict.
// Only true claims may pass, and the last one must.
func TestOnlyTrueClaimsAreProved(t *testing.T) {
	refuted := 0
	for k, kind := range slices.Repeat(lptest.Kinds(), 3) {
		p := lptest.New(kind, uint64(k), 7, 9)
		prepared := measure.New(&p.Problem)
		for steps, result := 0, simplex.Stalled; result == simplex.Stalled; steps++ {
			s := simplex.FromProblem(&p.Problem, double.Float{})
			s.MaxSteps = steps
			result, _ = s.Solve(t.Context())
			for _, claimed := range []simplex.Result{simplex.Optimal, simplex.Infeasible, simplex.Unbounded} {
				claim := exact.Claim{Result: claimed, Basis: s.Basis(), Certificate: simplex.Certificate{Variable: steps % 16, Sign: 1}}
				if claimed == result {
					claim.Certificate = s.Certificate()
				}
				proof, err := exact.Prove(t.Context(), prepared, claim, 2)
				switch {
				case errors.Is(err, exact.ErrRefuted) && claimed != result:
					refuted++
				case err != nil || claimed.String() != string(p.Status):
					t.Fatalf("%s after %d steps, claimed %s: error %v", kind, steps, claimed, err)
				case claimed == simplex.Optimal && proof.Objective.Cmp(rational.FromNumber(p.Optimum)) != 0:
					t.Fatalf("%s: proved %v, not %v", kind, proof.Objective.Rat(), p.Optimum)
				}
			}
		}
	}
	if refuted == 0 {
		t.Error("no claim was refuted")
	}
}
