package lu

import (
	"math"
	"math/bits"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/number/vec"
)

// crowded reports whether so many operations on a vector of length n make a look
// at every entry cheaper than marking those that change.
func crowded(operations, n int) bool { return 2*operations > n }

// These sweeps are those of pushes in plain float64 loops. They take a word of marks
// at a time: first the entries whose lines have work to do, in order, and then all
// together in a loop with no surprises.

func (nativeKernels) Forward(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float) (operations int) {
	marks := x.marks[:len(t.busy)]
	for w, busy := range t.busy {
		if marks[w] == 0 {
			continue
		}
		if crowded(operations, len(t.end)-w<<6) {
			for ; w < len(marks); w++ {
				for pending := t.busy[w]; pending != 0; pending &= pending - 1 {
					operations += push(x, t, inverse, w<<6+bits.TrailingZeros64(pending))
				}
				operations += settleAll(x, inverse, w, len(t.end))
			}
			break
		}
		for pending := marks[w] & busy; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			operations += pushMarking(x, t, inverse, w<<6+bit)
			pending = marks[w] & busy &^ (2<<(bit&63) - 1)
		}
		if inverse != nil {
			operations += settleMarked(x, inverse, w)
		}
	}
	return operations
}

func (nativeKernels) Backward(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float) (operations int) {
	marks := x.marks[:len(t.busy)]
	for w := len(marks) - 1; w >= 0; w-- {
		if marks[w] == 0 {
			continue
		}
		if crowded(operations, w<<6+64) {
			for ; w >= 0; w-- {
				for pending := bits.Reverse64(t.busy[w]); pending != 0; pending &= pending - 1 {
					operations += push(x, t, inverse, w<<6+63-bits.TrailingZeros64(pending))
				}
				operations += settleAll(x, inverse, w, len(t.end))
			}
			break
		}
		for pending := marks[w] & t.busy[w]; pending != 0; {
			bit := bits.Len64(pending) - 1
			operations += pushMarking(x, t, inverse, w<<6+bit)
			pending = marks[w] & t.busy[w] & (1<<(bit&63) - 1)
		}
		operations += settleMarked(x, inverse, w)
	}
	return operations
}

// solved returns what entry k of x becomes once all before it are pushed.
func solved(x, inverse []f64.Float, k int) f64.Float {
	if inverse != nil {
		return x[k] * inverse[k]
	}
	return x[k]
}

// magnitude returns bits that are in the order of |x|, with NaN the greatest.
func magnitude(x f64.Float) uint64 { return math.Float64bits(float64(x)) & math.MaxInt64 }

// push takes line k, times the solution's entry k, from x.
func push(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float, k int) (operations int) {
	a := solved(x.Value, inverse, k)
	if magnitude(a) <= magnitude(x.Negligible) {
		return 0
	}
	index, value := t.line(int32(k))
	nativeKernels{}.Subtract(x.Value, a, index, value)
	return len(index) + visit
}

// pushMarking is push that marks what it changes.
func pushMarking(x *Vector[f64.Float], t *lines[f64.Float], inverse []f64.Float, k int) (operations int) {
	a := solved(x.Value, inverse, k)
	if magnitude(a) <= magnitude(x.Negligible) {
		return 0
	}
	index, value := t.line(int32(k))
	nativeKernels{}.Spread(x, -a, index, value)
	return len(index) + visit
}

// settleMarked stores the solution's entries for the marks of word w, and drops the negligible ones.
func settleMarked(x *Vector[f64.Float], inverse []f64.Float, w int) (operations int) {
	dense, negligible, word := x.Value, magnitude(x.Negligible), x.marks[w]
	for pending := word; pending != 0; pending &= pending - 1 {
		k := w<<6 + bits.TrailingZeros64(pending)
		if dense[k] = solved(dense, inverse, k); magnitude(dense[k]) <= negligible {
			dense[k], word = 0, word&^(pending&-pending)
		}
		operations++
	}
	x.marks[w] = word
	return operations
}

// settleAll is settleMarked for all the word's entries below n, whose marks it finds afresh.
func settleAll(x *Vector[f64.Float], inverse []f64.Float, w, n int) (operations int) {
	block, negligible := x.Value[w<<6:min(w<<6+64, n)], magnitude(x.Negligible)
	if inverse != nil {
		for k, scale := range inverse[w<<6:][:len(block)] {
			block[k] *= scale
		}
	}
	var word uint64
	for k := len(block) - 1; k >= 0; k-- {
		keep := uint64(int64(negligible-magnitude(block[k])) >> 63) // all ones, or none
		block[k], word = f64.Float(math.Float64frombits(math.Float64bits(float64(block[k]))&keep)), word<<1-keep
	}
	x.marks[w] = word
	return len(block) / 2
}

func (n nativeKernels) Combine(dst *Packed[f64.Float], x *Vector[f64.Float], weights *Packed[f64.Float], from, to []int32, entries Packed[f64.Float]) (count int) {
	for _, k := range weights.Index {
		count += int(to[k] - from[k])
	}
	if !crowded(count, len(x.Value)) {
		for p, k := range weights.Index {
			n.Spread(x, weights.Value[p], entries.Index[from[k]:to[k]], entries.Value[from[k]:to[k]])
		}
		x.Drain(dst)
		return count
	}
	for p, k := range weights.Index {
		n.Subtract(x.Value, -weights.Value[p], entries.Index[from[k]:to[k]], entries.Value[from[k]:to[k]])
	}
	index, value := vec.Resized(dst.Index, len(x.Value)), vec.Resized(dst.Value, len(x.Value))
	kept := 0
	for i, v := range x.Value {
		index[kept], value[kept] = int32(i), v
		kept += int(-magnitude(v) >> 63)
	}
	clear(x.Value)
	dst.Index, dst.Value = index[:kept], value[:kept]
	return count
}
