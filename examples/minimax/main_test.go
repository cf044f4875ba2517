package main

import (
	"testing"

	"github.com/xprec/xprec/arith/elementary"
)

// The error stays at its level between the points too, and alternates in sign as
// often as only the best polynomial's does.
func TestErrorEquioscillates(t *testing.T) {
	const degree, samples = 20, 1000
	coefficients, level, err := fit(t.Context(), degree)
	if err != nil {
		t.Fatal(err)
	}
	swings, sign := 0, 0
	for i := range samples + 1 {
		x := like.FromFloat64(float64(i) / samples)
		miss, err := elementary.Exp(x)
		for k, value := range chebyshev(x, degree) {
			miss = miss.Sub(coefficients[k].Mul(value))
		}
		share := miss.Abs().Quo(level).Float64()
		if err != nil || miss.Abs().Float64() >= 1e-30 || share > 1.05 {
			t.Fatalf("at %v the error is %.3e, with the level %.3e (%v)", x, miss, level, err)
		}
		if share > 0.95 && miss.Sign() != sign {
			swings, sign = swings+1, miss.Sign()
		}
	}
	if swings != degree+2 {
		t.Errorf("the error swings %d times, want %d", swings, degree+2)
	}
}
