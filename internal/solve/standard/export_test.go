package standard

// Enter is the inverse of Primal and Dual, for a point with the given activities.
func (f *Form[T]) Enter(primal, activity, dual []float64) (x, y []T) {
	x, y = make([]T, len(f.C)), make([]T, len(dual))
	for j, v := range f.layout.variables {
		values := primal
		if v.slack {
			values = activity
		}
		lower, upper := f.layout.bounds(v)
		x[j] = f.ops.FromFloat64(values[v.index] - anchor(lower, upper, v.flipped).Approx())
	}
	f.ops.Quo(x, x, f.primalUnit)
	f.ops.FromPairs(y, dual, nil)
	f.ops.Quo(y, y, f.dualUnit)
	return x, y
}
