package parallel

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestEachTaskRunsOnceOnAThreadOfItsOwn(t *testing.T) {
	for threads := range 6 {
		for _, tasks := range []int{0, 1, 2, 7, 1000} {
			runs := make([]int, tasks)
			busy := make([]atomic.Bool, max(threads, 1))
			For(threads, tasks, func(worker, task int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d runs two tasks at once", worker)
				}
				For(2, 2, func(_, inner int) {
					if inner == 1 {
						runs[task]++
					}
				})
				busy[worker].Store(false)
			})
			for task, n := range runs {
				if n != 1 {
					t.Fatalf("%d threads: task %d of %d ran %d times", threads, task, tasks, n)
				}
			}
		}
	}
}

func TestATaskMayAwaitAnEarlierOneOnAnotherThread(t *testing.T) {
	const tasks = 50
	var done Counter
	var order []int
	For(4, tasks, func(_, task int) {
		done.Await(int32(task))
		if task%10 == 0 {
			time.Sleep(time.Millisecond) // long enough for the others to fall asleep
		}
		order = append(order, task)
		done.Add(1)
	})
	for task := range tasks {
		if order[task] != task {
			t.Fatalf("tasks finished in the order %v", order)
		}
	}
}
