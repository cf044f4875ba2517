package nl

import (
	"errors"
	"slices"
	"testing"
)

func TestIntegersAreFoundByTheirPlaces(t *testing.T) {
	// Of 12 columns, 2 are in the trees of both kinds, 3 in those of rows, and 2 in those of objectives.
	h := new(Header)
	if err := errors.Join(h.take(2, counts{12}), h.take(5, counts{5, 7, 2}), h.take(7, counts{1, 2, 1, 2, 1})); err != nil {
		t.Fatal(err)
	}
	var integers []int
	for j := range h.Columns {
		if h.isInteger(j) {
			integers = append(integers, j)
		}
	}
	if want := []int{1, 3, 4, 6, 9, 10, 11}; !slices.Equal(integers, want) || h.Integers != len(want) {
		t.Errorf("the %d integers are %v, want %v", h.Integers, integers, want)
	}
}
