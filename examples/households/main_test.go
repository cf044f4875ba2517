package main

import (
	"slices"
	"testing"

	"github.com/xprec/xprec/lp"
)

func TestLimitHoldsAndCosts(t *testing.T) {
	const households, limit = 10, 11
	free, err := plan(t.Context(), households, 100*limit, nil)
	if err != nil || free.Status != lp.Optimal || slices.Max(free.Primal) <= limit {
		t.Fatalf("without a limit: %+v, %v", free, err)
	}
	tight, err := plan(t.Context(), households, limit, nil)
	if err != nil || tight.Status != lp.Optimal || slices.Max(tight.Primal) > limit {
		t.Fatalf("with the limit: %+v, %v", tight, err)
	}
	if tight.Bound <= free.Objective {
		t.Errorf("the limit should cost something: %v against %v", tight.Bound, free.Objective)
	}
}

func TestLimitBelowTheMeanLoad(t *testing.T) {
	if s, err := plan(t.Context(), 10, 5, nil); err != nil || s.Status != lp.Infeasible {
		t.Errorf("got %+v, %v", s, err)
	}
}
