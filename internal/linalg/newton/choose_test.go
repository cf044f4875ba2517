package newton

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/sparse"
)

// randomPattern has a slack for each row, and other columns with entries in random rows.
func randomPattern(t *testing.T, rows, columns, perColumn int) *sparse.Pattern {
	rng := rand.New(rand.NewPCG(3, 4))
	var entries []sparse.Triplet[f64.Float]
	for i := range rows {
		entries = append(entries, sparse.Triplet[f64.Float]{Row: i, Column: columns + i})
	}
	for k := range columns * perColumn {
		entries = append(entries, sparse.Triplet[f64.Float]{Row: rng.IntN(rows), Column: k / perColumn})
	}
	a, err := sparse.Assemble(rows, columns+rows, entries)
	if err != nil {
		t.Fatal(err)
	}
	return &a.Pattern
}

func TestAutoFactorsTheShorterSideOfASparseMatrix(t *testing.T) {
	const short, long, entries = 200, 3000, 9000
	for want, a := range map[string]*sparse.Pattern{
		Normal:    randomPattern(t, short, long, entries/long),
		Augmented: randomPattern(t, long, short, entries/short),
	} {
		if plan := mustPlan(t, a, Auto, 1); plan.Method != want || plan.FactorFlops > short*short*short/2 {
			t.Errorf("chose %s with %g flops, want %s", plan.Method, plan.FactorFlops, want)
		}
	}
}

func TestARefusalTellsTheSizeAndSparesWhatFits(t *testing.T) {
	a := randomPattern(t, 1000, 2500, 4)
	for _, method := range []string{Auto, Normal, Augmented, Dense, BlockAngular} {
		needed := Bytes(mustPlan(t, a, method, 1), f64.Float(0))
		if _, err := NewPlanWithin(t.Context(), a, method, 1, needed); err != nil {
			t.Errorf("%s is refused the %d bytes that it needs: %v", method, needed, err)
		}
		for _, allowed := range []int64{0, needed / 30, needed / 3} {
			_, err := NewPlanWithin(t.Context(), a, method, 1, allowed)
			if refusal, ok := errors.AsType[*TooLargeError](err); !ok || refusal.Needed <= allowed || refusal.Needed > needed {
				t.Errorf("%s needs %d bytes, and within %d gives %v", method, needed, allowed, err)
			}
		}
	}
}

// These normal equations have tens of millions of entries.
func TestARefusalComesBeforeTheAllocation(t *testing.T) {
	const allowed = 32 << 20
	a := randomPattern(t, 20_000, 10_000, 60)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := NewPlanWithin(t.Context(), a, Normal, 1, allowed)
	runtime.ReadMemStats(&after)
	refusal, ok := errors.AsType[*TooLargeError](err)
	if spent := after.TotalAlloc - before.TotalAlloc; !ok || refusal.Needed < 10*allowed || spent > allowed*3/2 {
		t.Errorf("got %v after allocating %d bytes", err, spent)
	}
}
