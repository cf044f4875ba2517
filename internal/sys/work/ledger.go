package work

import (
	"context"
	"log/slog"
	"slices"
	"time"
)

// Share is the work done in one arithmetic. It converts to an lp.Rung.
type Share struct {
	Arithmetic string
	Iterations int
	Elapsed    time.Duration
	Pivots     int
}

// Ledger records one solve's iterations, pivots and time by arithmetic, and logs
// its phases. A nil one records nothing. It is not safe for concurrent use.
type Ledger struct {
	logger       *slog.Logger
	onPivots     func(arithmetic string, pivots int)
	shares       []Share
	current      int
	start, since time.Time
}

// NewLedger starts the clock. Either argument may be nil.
func NewLedger(logger *slog.Logger, onPivots func(arithmetic string, pivots int)) *Ledger {
	return &Ledger{logger: logger, onPivots: onPivots, start: time.Now()}
}

// Enter charges all work from now on to the named arithmetic.
func (l *Ledger) Enter(arithmetic string) {
	if l == nil {
		return
	}
	l.current = slices.IndexFunc(l.Shares(), func(s Share) bool { return s.Arithmetic == arithmetic })
	if l.current < 0 {
		l.current, l.shares = len(l.shares), append(l.shares, Share{Arithmetic: arithmetic})
	}
}

// CountIteration records one in the arithmetic last entered.
func (l *Ledger) CountIteration() {
	if l != nil {
		l.shares[l.current].Iterations++
	}
}

// CountPivots records a run of the simplex method in the arithmetic last entered.
func (l *Ledger) CountPivots(pivots int) {
	if l == nil || pivots == 0 {
		return
	}
	if l.shares[l.current].Pivots += pivots; l.onPivots != nil {
		l.onPivots(l.shares[l.current].Arithmetic, pivots)
	}
}

// Total adds up the shares.
func (l *Ledger) Total() (total Share) {
	for _, s := range l.Shares() {
		total.Iterations, total.Pivots, total.Elapsed = total.Iterations+s.Iterations, total.Pivots+s.Pivots, total.Elapsed+s.Elapsed
	}
	return total
}

// Shares brings the accounts up to date, and returns them in the order first entered.
func (l *Ledger) Shares() []Share {
	if l == nil {
		return nil
	}
	now := time.Now()
	if len(l.shares) > 0 {
		l.shares[l.current].Elapsed += now.Sub(l.since)
	}
	l.since = now
	return l.shares
}

// Log tells the logger of a phase.
func (l *Ledger) Log(phase string, attrs ...slog.Attr) {
	if l != nil && l.logger != nil {
		l.logger.LogAttrs(context.Background(), slog.LevelInfo, phase, append(attrs, slog.Duration("elapsed", time.Since(l.start)))...)
	}
}
