package vertex

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/verdict/measure"
)

// screeningDigits is the accuracy in double-double below which a float64 basis
// is likely wrong, and not worth the far greater cost of a proof.
const screeningDigits = 18

// Exact returns the problem's true verdict with its proof. The error is
// [ErrNotFound] or that of ctx.
func (s *Search) Exact(ctx context.Context, threads int) (claim exact.Claim, proof *exact.Proof, err error) {
	p := measure.New(s.Problem)
	if s.DualRay != nil {
		if proof, err = s.proveInfeasible(ctx, p, threads); !errors.Is(err, ErrNotFound) {
			return exact.Claim{Result: simplex.Infeasible}, proof, err
		}
	}
	err = s.climb(ctx, func(a Arithmetic, solver solver, result simplex.Result) (err error) {
		if result == claim.Result && slices.Equal(solver.Basis(), claim.Basis) && solver.Certificate() == claim.Certificate {
			return ErrNotFound // refuted already: the flaw is too small for this precision too
		}
		if result == simplex.Optimal && a.bits() <= float64Bits && !(s.examine(ctx, solver, s.builtIn(doubleBits)).digits >= screeningDigits) {
			return ErrNotFound
		}
		claim = claimOf(solver, result)
		proof, err = exact.Prove(ctx, p, claim, threads)
		s.Log(ctx, "solved in fractions", slog.Bool("proved", err == nil))
		if errors.Is(err, exact.ErrRefuted) {
			return ErrNotFound
		}
		return err
	})
	return claim, proof, err
}

func claimOf(s solver, result simplex.Result) exact.Claim {
	return exact.Claim{Result: result, Basis: s.Basis(), Certificate: s.Certificate()}
}
