package batch_test

import (
	"math/rand/v2"
	"testing"

	"github.com/xprec/xprec/internal/linalg/batch"
	"github.com/xprec/xprec/sparse"
)

func TestPartsAndBatchesCoverEachEntryOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	a := &sparse.Pattern{Rows: 7, Columns: 9000, Start: []int32{0}}
	want := make([]int, a.Rows)
	for j := range a.Columns {
		length := rng.IntN(2 + j/400)
		if j%4000 == 17 {
			length = batch.Entries + 1
		}
		for range length {
			i := rng.IntN(a.Rows)
			a.Index, want[i] = append(a.Index, int32(i)), want[i]+j
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	got, parts := make([]int, a.Rows), batch.Split(a, 3)
	merge := func(into, from []int) {
		for i, n := range from {
			into[i] += n
		}
	}
	batch.Accumulate(parts, a.Columns, got, merge, func(sums []int, first, last int) {
		for b := range batch.Of(a, first, last) {
			if lines := b.Last - b.First; lines > batch.Lines || lines > 1 && b.To-b.From > batch.Entries {
				t.Errorf("a batch has %d columns and %d entries", lines, b.To-b.From)
			}
			for k := range b.Last - b.First {
				for _, i := range b.Index[b.Start[k]:b.Start[k+1]] {
					sums[i] += b.First + k
				}
			}
		}
	})
	if parts.Count < 2 || [7]int(got) != [7]int(want) {
		t.Errorf("%d parts sum to %v, want %v", parts.Count, got, want)
	}
}
