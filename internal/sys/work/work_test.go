package work

import (
	"context"
	"errors"
	"testing"
)

func spending(operations int) func(context.Context) error {
	return func(ctx context.Context) error { return Spend(ctx, operations) }
}

func TestABudgetCountsItsPartsOnAnyThreads(t *testing.T) {
	budget := &Budget{100}
	ctx := With(t.Context(), budget)
	if err := Spend(Priced(ctx, 4), 5); err != nil || budget.Left != 80 {
		t.Fatalf("%g left: %v", budget.Left, err)
	}
	if err := Within(ctx, 10, spending(15)); !errors.Is(err, ErrSpent) || budget.Left != 65 {
		t.Fatalf("%g left: %v", budget.Left, err)
	}
	for threads := 1; threads <= 2; threads++ {
		before := budget.Left
		if err := Share(ctx, threads, spending(30), spending(20)); err != nil || budget.Left != before-30 {
			t.Fatalf("%g left of %g on %d threads: %v", budget.Left, before, threads, err)
		}
	}
	if err := Within(ctx, 1000, spending(6)); !errors.Is(err, ErrSpent) || !errors.Is(Spend(ctx, 0), ErrSpent) {
		t.Errorf("a part took more than was left: %v", err)
	}
}

func TestOnlyTheContextStopsUnlimitedWork(t *testing.T) {
	ctx, cancel := context.WithCancel(With(t.Context(), Unlimited()))
	if err := Within(ctx, 5, spending(6)); !errors.Is(err, ErrSpent) || Share(ctx, 2, spending(1<<30)) != nil {
		t.Errorf("a part's limit gives %v, or has limited the whole", err)
	}
	if cancel(); !errors.Is(Spend(ctx, 1), context.Canceled) {
		t.Error("the end of the context goes unseen")
	}
}
