package main

import (
	"math/big"
	"testing"
)

// The Hamming and Golay codes are as large as the bound allows.
func TestPerfectCodesMeetTheBound(t *testing.T) {
	for _, code := range []struct{ length, distance, dimension int64 }{{7, 3, 4}, {23, 7, 12}, {24, 8, 12}, {63, 3, 57}} {
		bound, err := delsarte(t.Context(), code.length, code.distance)
		if want := big.NewRat(1<<code.dimension, 1); err != nil || bound.Cmp(want) != 0 {
			t.Errorf("%+v: got %v, %v; want %v", code, bound, err, want)
		}
	}
}
