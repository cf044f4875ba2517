package lu

// The update is Forrest and Tomlin's, written as a border. The old position is
// retired: the inverse of its diagonal becomes 0, so that solves with U drop
// whatever reaches it, and no entry need be deleted. The new column takes a new
// last position. With w the old position's row of U⁻¹, wᵀU is 0 in all other
// columns, so w as a new row of L and L⁻¹ of the new column as a new column of U
// keep both triangular. Solves are thus the same before and after updates.

// updates holds what the next update needs, and what the earlier ones have cost.
type updates[T any] struct {
	spike, eta Packed[T] // the new column of U, and the new row of L
	etaOf      int32     // the position that eta belongs to, or undecided
	retired    []bool    // by position
	wear       int       // the operations that updates have added to solves
}

// MakeRoom empties f, and prepares it for updates of bases with so many rows. It returns how many
// positions there can be, which must be the length of each vector that f solves.
func (f *Factor[T]) MakeRoom(rows int) (positions int) {
	// Wear ends most runs of updates sooner, and more positions would slow each solve.
	positions = rows + min(16+2*rows, 200+rows/16)
	f.spare, f.retired = NewVector[T](positions), make([]bool, positions)
	for _, l := range f.allLines() {
		l.makeRoom(positions)
	}
	return positions
}

// SolveEntering is Solve for the column that the next update brings in.
func (f *Factor[T]) SolveEntering(x *Vector[T]) { f.solve(x, &f.spike) }

// SolveLeaving sets x, which is 0, to a position's row of B⁻¹. An update at that
// position then costs less.
func (f *Factor[T]) SolveLeaving(x *Vector[T], position int32) {
	x.Set(position, f.field.Unit(1))
	f.solveTransposed(x, &f.eta)
	f.etaOf = position
}

// Update exchanges the column at a position for that of the last SolveEntering,
// whose solution had the given pivot there, and returns the new column's position.
// The zero vector x is scratch space. The factors must not be [Factor.Full].
func (f *Factor[T]) Update(x *Vector[T], position int32, pivot T) int32 {
	if f.etaOf != position {
		x.Set(position, f.field.Unit(1))
		f.touched += f.sweeps.Forward(x, &f.upper.rows, f.inverse)
		x.Drain(&f.eta)
	}
	var zero T
	last := int32(len(f.inverse))
	f.inverse[position], f.retired[position], f.etaOf = zero, true, undecided
	f.inverse = append(f.inverse, f.field.Invert(pivot))
	f.field.Scale(f.inverse[last:], f.field.Unit(-1)) // since a sweep subtracts the new row of L
	kept := 0
	for p, k := range f.spike.Index {
		if f.spike.Index[kept], f.spike.Value[kept] = k, f.spike.Value[p]; !f.retired[k] {
			kept++
		}
	}
	border(&f.upper.columns, &f.upper.rows, f.spike.Index[:kept], f.spike.Value[:kept])
	border(&f.lower.rows, &f.lower.columns, f.eta.Index, f.eta.Value)
	f.touched += visit * (kept + len(f.eta.Index))
	return last
}

// border adds a last line to a triangle, and its entries to the lines that cross it.
func border[T any](along, across *lines[T], index []int32, value []T) {
	last := int32(len(along.end))
	along.add(index, value)
	across.add(nil, nil)
	for p, k := range index {
		across.extend(k, last, value[p])
	}
}

// countWear notes what the borders cost in the backward sweep that gave x. The
// forward sweep is taken to have met as many of their entries.
func (f *Factor[T]) countWear(x *Vector[T], t *lines[T]) {
	for k := range x.marksFrom(len(f.rowAt)) {
		f.wear += 2 * (int(t.end[k]-t.start[k]) + visit)
	}
}

// Updates returns the number of updates since the last factorization.
func (f *Factor[T]) Updates() int { return len(f.inverse) - len(f.rowAt) }

// Full reports whether there is no room for another update.
func (f *Factor[T]) Full() bool { return len(f.inverse) >= len(f.retired) }

// Stale reports whether f is full, or the updates have cost about as much as factoring
// anew would, with the caller's overhead on that occasion. A factorization's counted
// operations are the quicker, so they weigh two thirds.
func (f *Factor[T]) Stale(overhead int) bool {
	return f.Full() || 3*f.wear > 2*(f.cost+overhead)
}
