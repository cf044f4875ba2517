package parallel

import (
	"sync"
	"sync/atomic"
)

// Counter counts finished work, and lets goroutines wait for it. What was
// written before an Add is visible after an Await that counts it. The zero
// value is ready for use.
type Counter struct {
	count    atomic.Int32
	sleepers atomic.Int32
}

// Sleeping is rare, so all counters share one condition and stay small.
var progress = sync.Cond{L: new(sync.Mutex)}

// Reset sets the count to zero. It must not overlap other calls.
func (c *Counter) Reset() { *c = Counter{} }

// Add raises the count by n.
func (c *Counter) Add(n int32) {
	c.count.Add(n)
	if c.sleepers.Load() > 0 {
		progress.L.Lock()
		progress.Broadcast()
		progress.L.Unlock()
	}
}

// Await returns once the count has reached n. Both may wrap around.
func (c *Counter) Await(n int32) {
	for range spins {
		if c.count.Load()-n >= 0 {
			return
		}
	}
	c.sleepers.Add(1)
	progress.L.Lock()
	for c.count.Load()-n < 0 {
		progress.Wait()
	}
	progress.L.Unlock()
	c.sleepers.Add(-1)
}
