package lu

import "github.com/xprec/xprec/internal/number/vec"

// runs is a list of sparse vectors: the columns or the rows of a matrix.
type runs[T any] struct {
	start []int32
	Packed[T]
}

func (r *runs[T]) reset() {
	r.start = append(r.start[:0], 0)
	r.Reset()
}

// finish ends the run being appended to.
func (r *runs[T]) finish() { r.start = append(r.start, int32(len(r.Index))) }

func (r *runs[T]) run(k int32) ([]int32, []T) {
	from, to := r.start[k], r.start[k+1]
	return r.Index[from:to], r.Value[from:to]
}

// rename replaces each index i by name[i], and removes the entry if that is negative.
func (r *runs[T]) rename(name []int32) {
	var p, kept int32
	for k := 1; k < len(r.start); k++ {
		for ; p < r.start[k]; p++ {
			if i := name[r.Index[p]]; i >= 0 {
				r.Index[kept], r.Value[kept] = i, r.Value[p]
				kept++
			}
		}
		r.start[k] = kept
	}
	r.Index, r.Value = r.Index[:kept], r.Value[:kept]
}

// transpose sets r to the transpose of source, whose indices are below n.
func (r *runs[T]) transpose(source *runs[T], n int) {
	r.start = filled(r.start, n+2, 0)
	r.Index, r.Value = vec.Resized(r.Index, len(source.Index)), vec.Resized(r.Value, len(source.Index))
	for _, i := range source.Index {
		r.start[i+2]++
	}
	for i := range n {
		r.start[i+2] += r.start[i+1]
	}
	for k := range int32(len(source.start) - 1) {
		index, value := source.run(k)
		for p, i := range index {
			r.Index[r.start[i+1]], r.Value[r.start[i+1]] = k, value[p]
			r.start[i+1]++
		}
	}
	r.start = r.start[:n+1]
}

func filled(s []int32, n int, value int32) []int32 {
	s = vec.Resized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// reserve empties r and makes room for the given numbers of runs and entries.
func (r *runs[T]) reserve(count, entries int) {
	r.start, r.Index, r.Value = vec.Resized(r.start, count+1), vec.Resized(r.Index, entries), vec.Resized(r.Value, entries)
	r.reset()
}
