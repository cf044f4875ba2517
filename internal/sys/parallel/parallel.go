// Package parallel spreads independent tasks over threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// spins is how often a goroutine polls before it gives up its thread: some tens of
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
	t := takeTeam(threads - 1)
	t.body, t.tasks = body, tasks
	t.started.Store(0)
	for _, h := range t.helpers[:threads-1] {
		h.invite()
	}
	t.work(0)
	for _, h := range t.helpers[:threads-1] {
		h.dismiss()
	}
	t.release()
}

// team serves one call of For at a time.
type team struct {
	body    func(worker, task int)
	tasks   int
	started atomic.Int64
	helpers []*helper
}

// idleTeams is a stack, so that the next call finds the helpers that are still awake.
var idleTeams struct {
	sync.Mutex
	stack []*team
}

func takeTeam(helpers int) (t *team) {
	idleTeams.Lock()
	if last := len(idleTeams.stack) - 1; last >= 0 {
		t, idleTeams.stack = idleTeams.stack[last], idleTeams.stack[:last]
	} else {
		t = new(team)
	}
	idleTeams.Unlock()
	for len(t.helpers) < helpers {
		h := &helper{team: t, worker: len(t.helpers) + 1}
		h.start = h.run
		t.helpers = append(t.helpers, h)
	}
	return t
}

func (t *team) release() {
	t.body = nil
	idleTeams.Lock()
	idleTeams.stack = append(idleTeams.stack, t)
	idleTeams.Unlock()
}

func (t *team) work(worker int) {
	for task := t.started.Add(1) - 1; task < int64(t.tasks); task = t.started.Add(1) - 1 {
		t.body(worker, int(task))
	}
}

// helper is a worker other than the caller. Its goroutine lingers after a loop, in
// case another follows at once, and then ends.
type helper struct {
	team     *team
	worker   int
	start    func() // run, bound once so that starting a goroutine allocates nothing
	state    atomic.Int32
	accepted int32   // invitations, as the caller counts them
	finished Counter // and as the helper does
}

// The states of a helper.
const (
	absent = iota // it has no goroutine
	idle
	invited
	working
)

func (h *helper) invite() {
	if h.state.Swap(invited) == absent {
		go h.start()
	}
}

// dismiss withdraws the invitation, or waits for the work if it was accepted.
func (h *helper) dismiss() {
	if !h.state.CompareAndSwap(invited, idle) {
		h.accepted++
		h.finished.Await(h.accepted)
	}
}

func (h *helper) run() {
	for polls := 0; polls < spins || !h.state.CompareAndSwap(idle, absent); polls++ {
		if h.state.Load() == invited && h.state.CompareAndSwap(invited, working) {
			h.team.work(h.worker)
			h.state.Store(idle)
			h.finished.Add(1)
			polls = 0
		}
	}
}
