package parallel

import "slices"

// SmallestTask is the fewest multiply-adds that repay handing them to another thread.
const SmallestTask = 20_000

// Tasks returns how many tasks to make of so many multiply-adds.
func Tasks(work float64, threads int) int {
	const tasksPerThread = 4 // evens out tasks of unequal speed
	if threads <= 1 {
		return 1
	}
	return int(max(1, min(work/SmallestTask, float64(tasksPerThread*threads))))
}

// Split divides the runs that start delimits into parts with about as many
// entries each, and returns the parts' bounds.
func Split(start []int32, parts int) []int32 {
	runs := len(start) - 1
	bounds := make([]int32, parts+1)
	for k := 1; k < parts; k++ {
		first, _ := slices.BinarySearch(start[:runs], int32(int64(start[runs])*int64(k)/int64(parts)))
		bounds[k] = int32(first)
	}
	bounds[parts] = int32(runs)
	return bounds
}
