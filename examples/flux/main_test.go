package main

import (
	"math"
	"math/big"
	"testing"

	"github.com/xprec/xprec/lp"
)

// Of the vitamin's 1.2e-12, upkeep takes 1000·1e-15, and a unit of growth 1e-12.
func TestOnlyMoreDigitsGetTheGrowthRight(t *testing.T) {
	model, err := cell()
	if err != nil {
		t.Fatal(err)
	}
	rough, precise, err := solveTwice(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	miss := precise.Objective.Sub(precise.Objective.FromRat(big.NewRat(1, 5)))
	if precise.Status != lp.Optimal || math.Abs(miss.Float64()) > 2e-21 {
		t.Errorf("got %s with growth %v, want 1/5", precise.Status, precise.Objective)
	}
	if math.Abs(float64(rough.Objective)-0.2) < 1e-4 {
		t.Errorf("float64 gets %v, so the example shows nothing", rough.Objective)
	}
}
