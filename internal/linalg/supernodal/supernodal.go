// Package supernodal computes sparse LDLᵀ factorizations without pivoting, and
// solves with them.
//
// Short columns near the leaves of the elimination tree are thin: each changes
// later columns as soon as it is eliminated, through a list of positions made
// beforehand. The others form dense panels, each of which collects the changes of
// earlier panels in a fixed order before it is factored. Threads take whole
// subtrees, then the panels above them, and a panel starts on the changes that are
// ready while its neighbours are still at work. No sum's order depends on who
// computes it, so results are the same with any number of threads.
package supernodal

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/linalg/symbolic"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// ErrNotFinite reports a pivot that overflowed or is not a number.
var ErrNotFinite = block.ErrNotFinite

// Factor holds L and D for matrices of one pattern. Calls must not overlap.
type Factor[T arith.Field[T]] struct {
	*layout
	ops     vec.Ops[T]
	value   []T
	pivots  block.Pivots[T]
	workers []worker[T]

	// The factorization in progress.
	ctx                       context.Context
	input                     struct{ values, floor, substitute []T }
	loaded                    parallel.Counter   // pieces cleared, then also pieces filled
	eliminated                parallel.Counter   // parts whose thin columns have made all their changes
	factored                  []parallel.Counter // 1 for each finished panel
	replaced                  atomic.Int64
	failed                    atomic.Bool
	factorBody, solveStepBody func(worker, task int) // bound once, as binding allocates

	// The solve in progress.
	sides   int
	given   [2][]T // the right-hand sides
	x       [2][]T // the same by slots
	stepped parallel.Counter
}

// worker is one thread's scratch space.
type worker[T arith.Field[T]] struct {
	kernels  *block.Kernels[T]
	update   block.Update[T]
	position []int32 // of each row among the current panel's
	relative []int32 // the positions of an update's rows
	gathered []T
}

// New returns room for factors of the matrices that a describes, at like's precision.
func New[T arith.Field[T]](a *symbolic.Analysis, like T, threads int) *Factor[T] {
	l := layoutOf(a, tuningFor(like.Precision()))
	f := &Factor[T]{layout: l, ops: vec.For(like), factored: make([]parallel.Counter, len(l.panels))}
	f.value = make([]T, l.entries, l.entries+block.Slack)
	machine.PreferHugePages(f.value)
	vectors := make([]T, 3*l.size+2*l.slots)
	take := func(n int) (v []T) { v, vectors = vectors[:n], vectors[n:]; return v }
	f.pivots = block.Pivots[T]{Floor: take(l.size), Substitute: take(l.size), Inverse: take(l.size), D: f.value[l.diagonal:][:l.size]}
	f.x = [2][]T{take(l.slots), take(l.slots)}
	if !l.parallelFactor && !l.parallelSolve {
		threads = 1
	}
	f.workers = make([]worker[T], min(max(threads, 1), len(l.parts)+len(l.panels)))
	for i := range f.workers {
		f.workers[i] = worker[T]{
			kernels:  block.For(like),
			position: make([]int32, l.size),
			relative: make([]int32, l.longest),
			gathered: make([]T, l.longest),
		}
		f.workers[i].kernels.Reserve(l.widest)
	}
	f.factorBody, f.solveStepBody = f.factorTask, f.solveStep
	return f
}

func tuningFor(precision int) tuning {
	if vec.Cost(precision) > 1 {
		return forSoftware
	}
	return forHardware
}

// layoutOf returns a's layout, which factors in all number types with this tuning share.
func layoutOf(a *symbolic.Analysis, t tuning) *layout {
	a.Layout.CompareAndSwap(nil, new(sync.Map))
	layouts := a.Layout.Load().(*sync.Map)
	l, ok := layouts.Load(t)
	if !ok {
		l, _ = layouts.LoadOrStore(t, newLayout(a, t))
	}
	return l.(*layout)
}

// threads returns how many threads to use for work that may or may not be worth sharing.
func (f *Factor[T]) threads(worthSharing bool) int {
	if worthSharing {
		return len(f.workers)
	}
	return 1
}

// matrix returns q's entries.
func (f *Factor[T]) matrix(q *panel) block.Matrix[T] {
	return block.Matrix[T]{Rows: len(q.rows), Columns: q.width, Stride: len(q.rows), Data: f.value[q.offset:]}
}
