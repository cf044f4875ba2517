package work

import (
	"context"
	"errors"
	"testing"
)

func spending(operations int) func(Meter) error {
	return func(m Meter) error { return m.Spend(operations) }
}

func TestAMeterCountsItsPartsOnAnyThreads(t *testing.T) {
	m := Limited(t.Context(), 100)
	if err := m.Priced(4).Spend(5); err != nil || m.Left() != 80 {
		t.Fatalf("%g left: %v", m.Left(), err)
	}
	if err := m.Within(10, spending(15)); !errors.Is(err, ErrSpent) || m.Left() != 65 {
		t.Fatalf("%g left: %v", m.Left(), err)
	}
	for threads := 1; threads <= 2; threads++ {
		before := m.Left()
		if err := m.Share(threads, spending(30), spending(20)); err != nil || m.Left() != before-30 {
			t.Fatalf("%g left of %g on %d threads: %v", m.Left(), before, threads, err)
		}
	}
	if err := m.Within(1000, spending(6)); !errors.Is(err, ErrSpent) || !errors.Is(m.Err(), ErrSpent) {
		t.Errorf("a part took more than was left: %v", err)
	}
	if m.Grant(3); m.Err() != nil || m.Left() != 2 {
		t.Errorf("%g left after a grant: %v", m.Left(), m.Err())
	}
}

func TestOnlyTheContextStopsUnlimitedWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := Until(ctx)
	if err := m.Within(5, spending(6)); !errors.Is(err, ErrSpent) || m.Share(2, spending(1<<30)) != nil {
		t.Errorf("a part's limit gives %v, or has limited the whole", err)
	}
	if cancel(); !errors.Is(m.Spend(1), context.Canceled) {
		t.Error("the end of the context goes unseen")
	}
}
