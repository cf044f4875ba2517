package xprec

import (
	"context"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/lp"
)

// findExact returns the verdict in fractions. It may differ from the interior
// one, which holds only to a tolerance.
func (r *request[T]) findExact(ctx context.Context, interior *lp.Solution[T]) (*lp.Solution[T], error) {
	const leastBits = 106
	ops := vec.For(r.resultLike(max(interior.Precision, leastBits)))
	s := &lp.Solution[T]{
		Status: lp.Infeasible, CrossedBounds: interior.CrossedBounds, Exact: &lp.Exact{}, Precision: ops.Precision(),
		Iterations: interior.Iterations, Rungs: interior.Rungs, ColumnNames: interior.ColumnNames, RowNames: interior.RowNames,
	}
	if s.CrossedBounds != "" {
		return s, nil
	}
	claim, proof, err := r.newSearch(interior).Exact(ctx, r.Threads)
	if err != nil {
		return nil, err
	}
	setProof(s, ops, proof)
	switch claim.Result {
	case simplex.Optimal:
		s.Status, s.Basis = lp.Optimal, r.basis(claim.Basis)
		s.Exact.Objective, s.Objective = proof.Objective.Rat(), ops.FromBig(proof.Objective.Big(ops.Precision()+64))
	case simplex.Unbounded:
		s.Status = lp.Unbounded
	}
	return s, nil
}

// setProof gives s the proof's vectors, and their roundings.
func setProof[T arith.Field[T]](s *lp.Solution[T], ops vec.Ops[T], proof *exact.Proof) {
	both := func(v *rational.Vector) (*lp.Fractions, []T) { return (*lp.Fractions)(v), rational.Round(ops, v) }
	s.Exact.Primal, s.Primal = both(proof.Primal)
	s.Exact.Activity, s.Activity = both(proof.Activity)
	s.Exact.Dual, s.Dual = both(proof.Dual)
	s.Exact.ReducedCost, s.ReducedCost = both(proof.ReducedCost)
	s.Exact.PrimalRay, s.PrimalRay = both(proof.PrimalRay)
	s.Exact.DualRay, s.DualRay = both(proof.DualRay)
}
