package path

import (
	"slices"

	"github.com/xprec/xprec/ipm"
)

// history keeps copies of a run's iterates, which are often the same one.
type history[T any] struct {
	problem *ipm.Problem[T]
	// latest is the current iterate, and previous the one before, from which to tell
	// a trend. Trusted is the last that a higher rung can resume from.
	latest, previous, trusted *ipm.Point[T]
	storage                   []*ipm.Point[T]
}

func (h *history[T]) begin(point *ipm.Point[T]) {
	h.record(point, true, nil)
	h.previous = h.latest
}

// record copies an iterate into storage that holds nothing still wanted, nor keep.
func (h *history[T]) record(point *ipm.Point[T], trustworthy bool, keep *ipm.Point[T]) {
	h.previous = h.latest
	wanted := []*ipm.Point[T]{h.previous, h.trusted, keep}
	free := slices.IndexFunc(h.storage, func(p *ipm.Point[T]) bool { return !slices.Contains(wanted, p) })
	if free < 0 {
		free, h.storage = len(h.storage), append(h.storage, h.problem.NewPoint())
	}
	h.latest = h.storage[free]
	if h.latest.Set(point); trustworthy {
		h.trusted = h.latest
	}
}
