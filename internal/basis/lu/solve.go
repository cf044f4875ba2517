package lu

// Solve replaces x, given by row, with B⁻¹x, by position.
func (f *Factor[T]) Solve(x *Vector[T]) { f.solve(x, nil) }

// SolveTransposed replaces x, given by position, with B⁻ᵀx, by row.
func (f *Factor[T]) SolveTransposed(x *Vector[T]) { f.solveTransposed(x, nil) }

// solve also copies L⁻¹x to half, unless that is nil.
func (f *Factor[T]) solve(x *Vector[T], half *Packed[T]) {
	x.permute(f.position, f.spare)
	f.touched += f.sweeps.Forward(x, &f.lower.columns, nil)
	if half != nil {
		x.pack(half)
	}
	f.touched += f.sweeps.Backward(x, &f.upper.columns, f.inverse)
	f.countWear(x, &f.upper.columns)
}

// solveTransposed also copies U⁻ᵀx to half, unless that is nil.
func (f *Factor[T]) solveTransposed(x *Vector[T], half *Packed[T]) {
	f.touched += f.sweeps.Forward(x, &f.upper.rows, f.inverse)
	if half != nil {
		x.pack(half)
	}
	f.touched += f.sweeps.Backward(x, &f.lower.rows, nil)
	f.countWear(x, &f.lower.rows)
	x.truncate(len(f.rowAt))
	x.permute(f.rowAt, f.spare)
}
