package lu

import "math/bits"

// Solve replaces x, given by row, with B⁻¹x, by position.
func (f *Factor[T]) Solve(x *Vector[T]) {
	x.permute(f.position, f.spare)
	f.forward(x, &f.lower.columns, nil)
	f.backward(x, &f.upper.columns, f.inverse)
	e := &f.etas
	for k, position := range e.position {
		if x.marked(position) {
			index, value := e.run(int32(k))
			f.kernels.Push(x, position, e.inverse[k], index, value)
			e.work += len(index)
		}
	}
	e.work += len(e.position)
}

// SolveTransposed replaces x, given by position, with B⁻ᵀx, by row.
func (f *Factor[T]) SolveTransposed(x *Vector[T]) {
	e := &f.etas
	for k := len(e.position) - 1; k >= 0; k-- {
		index, value := e.run(int32(k))
		f.kernels.Pull(x, e.position[k], e.inverse[k], index, value)
	}
	e.work += len(e.Index) + 4*len(e.position)
	f.touched += len(e.Index)
	f.forward(x, &f.upper.rows, f.inverse)
	f.backward(x, &f.lower.rows, nil)
	x.permute(f.rowAt, f.spare)
}

// forward solves with a lower triangle held by columns, whose diagonal has the
// given inverse, or is 1 for nil. The marks serve as a priority queue: 64 zeros
// cost one test, with none of the graph search that sparse solves usually need.
func (f *Factor[T]) forward(x *Vector[T], t *runs[T], inverse []T) {
	for w, pending := range x.marks {
		for pending != 0 {
			bit := bits.TrailingZeros64(pending)
			k := int32(w<<6 + bit)
			index, value := t.run(k)
			if f.touched += len(index) + 2; inverse != nil {
				f.kernels.Push(x, k, inverse[k], index, value)
			} else if len(index) > 0 {
				f.kernels.Push(x, k, f.one, index, value)
			}
			pending = x.marks[w] &^ (2<<(bit&63) - 1)
		}
	}
}

// backward is forward for an upper triangle. It ends every solve, so it visits
// each entry, to drop the negligible ones.
func (f *Factor[T]) backward(x *Vector[T], t *runs[T], inverse []T) {
	scale := f.one
	for w := len(x.marks) - 1; w >= 0; w-- {
		for pending := x.marks[w]; pending != 0; {
			bit := bits.Len64(pending) - 1
			k := int32(w<<6 + bit)
			if inverse != nil {
				scale = inverse[k]
			}
			index, value := t.run(k)
			f.kernels.Push(x, k, scale, index, value)
			f.touched += len(index) + 2
			pending = x.marks[w] & (1<<(bit&63) - 1)
		}
	}
}

// etas holds the exchanges since the last factorization, in product form.
type etas[T any] struct {
	runs[T]
	position []int32
	inverse  []T
	work     int // spent on them by solves, in multiplications
}

func (e *etas[T]) reset() {
	e.runs.reset()
	e.position, e.inverse, e.work = e.position[:0], e.inverse[:0], 0
}

// Update puts a new column at a position of the basis. It takes that column
// solved with the old basis, which must be nonzero at the position.
func (f *Factor[T]) Update(position int32, solved *Packed[T]) {
	e := &f.etas
	for p, i := range solved.Index {
		if i == position {
			e.position, e.inverse = append(e.position, i), append(e.inverse, f.kernels.Invert(solved.Value[p]))
			e.Index = append(append(e.Index, solved.Index[:p]...), solved.Index[p+1:]...)
			e.Value = append(append(e.Value, solved.Value[:p]...), solved.Value[p+1:]...)
			e.finish()
			return
		}
	}
}

// Updates returns the number of updates since the last factorization.
func (f *Factor[T]) Updates() int { return len(f.etas.position) }

// Stale reports whether the updates have cost as much as factoring anew would.
func (f *Factor[T]) Stale() bool { return f.etas.work > f.cost }
