package bigfloat

import "slices"

const (
	denseRuns      = 64 // the most runs of a block, whose cache lines then last from one row to the next
	minDenseRuns   = 3
	minDenseLength = 8
)

// combineByBlocks is Combine. Neighbouring runs with one pattern are a dense block, which
// changes each entry of dst with a single sum.
func combineByBlocks(k loops, dst, weight []Float, from, to, index []int32, value []Float) {
	done := 0
	for i := 0; i+minDenseRuns <= len(weight); i++ {
		if to[i]-from[i] < minDenseLength {
			continue
		}
		count := likeRuns(from[i:min(i+denseRuns, len(weight))], to[i:], index)
		if count < minDenseRuns {
			continue
		}
		k.combine(dst, weight[done:i], from[done:], to[done:], index, value, false)
		w := newWorkspace(0)
		for j, x := range weight[i : i+count] {
			w.weights[j] = x.Neg()
		}
		k.subTimes(dst, index[from[i]:to[i]], value[from[i]:], int(from[i+1]-from[i]), w.weights[:count])
		w.release()
		done = i + count
		i = done - 1
	}
	k.combine(dst, weight[done:], from[done:], to[done:], index, value, false)
}

// likeRuns returns how many of the first runs have one pattern and follow each other at even steps.
func likeRuns(from, to, index []int32) int {
	pattern, step := index[from[0]:to[0]], from[1]-from[0]
	count := 1
	for step > 0 && count < len(from) && from[count]-from[count-1] == step && slices.Equal(index[from[count]:to[count]], pattern) {
		count++
	}
	return count
}
