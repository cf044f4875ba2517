// Package parallel spreads independent tasks over threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// spins is how often a goroutine polls before it sleeps: some tens of
// microseconds, about the price of being woken.
const spins = 1 << 16

// For calls body once for each task in [0, tasks), on at most threads
// goroutines, and returns when all calls have. Calls that overlap have distinct
// values of worker, which is below max(threads, 1) and may select scratch space.
//
// Tasks start in ascending order, so one may wait for an earlier one. The caller
// is worker 0 and never waits for a goroutine to start. For does not allocate,
// but body escapes: build it once where that matters.
func For(threads, tasks int, body func(worker, task int)) {
	threads = min(threads, tasks)
	if threads <= 1 {
		for task := range tasks {
			body(0, task)
		}
		return
	}
	l := newLoop(threads, tasks, body)
	for range threads - 1 {
		go l.help()
	}
	l.work(0)
	l.finished.Await(int32(tasks))
	l.release()
}

// loop is the state of one call of For. A helper that starts late may hold it
// after that call has returned, so the last user recycles it.
type loop struct {
	body     func(worker, task int)
	tasks    int
	help     func() // bound once, so that starting a goroutine allocates nothing
	started  atomic.Int64
	helpers  atomic.Int32
	users    atomic.Int32
	finished Counter
}

var idleLoops sync.Pool

func newLoop(threads, tasks int, body func(worker, task int)) *loop {
	l, ok := idleLoops.Get().(*loop)
	if !ok {
		l = new(loop)
		l.help = func() {
			l.work(int(l.helpers.Add(1)))
			l.release()
		}
	}
	l.body, l.tasks = body, tasks
	l.started.Store(0)
	l.helpers.Store(0)
	l.users.Store(int32(threads))
	l.finished.Reset()
	return l
}

func (l *loop) work(worker int) {
	var count int32
	for {
		task := l.started.Add(1) - 1
		if task >= int64(l.tasks) {
			break
		}
		l.body(worker, int(task))
		count++
	}
	l.finished.Add(count)
}

func (l *loop) release() {
	if l.users.Add(-1) == 0 {
		l.body = nil
		idleLoops.Put(l)
	}
}
