package solve

import (
	"slices"
	"time"

	"github.com/xprec/xprec/lp"
)

// clock divides the time and the iterations among the arithmetics.
type clock struct {
	rungs   []lp.Rung
	current int
	since   time.Time
}

// enter charges the time from now on to the named arithmetic.
func (c *clock) enter(name string) {
	c.stop()
	c.current = slices.IndexFunc(c.rungs, func(r lp.Rung) bool { return r.Arithmetic == name })
	if c.current < 0 {
		c.current, c.rungs = len(c.rungs), append(c.rungs, lp.Rung{Arithmetic: name})
	}
}

func (c *clock) countIteration() { c.rungs[c.current].Iterations++ }

// stop brings the accounts up to date, and returns them.
func (c *clock) stop() []lp.Rung {
	now := time.Now()
	if len(c.rungs) > 0 {
		c.rungs[c.current].Elapsed += now.Sub(c.since)
	}
	c.since = now
	return c.rungs
}
