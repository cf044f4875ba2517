package vec

func (g *generic[T]) Add(dst, x, y []T) {
	for i := range dst {
		dst[i] = x[i].Add(y[i])
	}
}

func (g *generic[T]) Sub(dst, x, y []T) {
	for i := range dst {
		dst[i] = x[i].Sub(y[i])
	}
}

func (g *generic[T]) Mul(dst, x, y []T) {
	for i := range dst {
		dst[i] = x[i].Mul(y[i])
	}
}

func (g *generic[T]) Quo(dst, x, y []T) {
	for i := range dst {
		dst[i] = x[i].Quo(y[i])
	}
}

func (g *generic[T]) AddMul(dst, x, y, z []T) {
	for i := range dst {
		dst[i] = x[i].Add(y[i].Mul(z[i]))
	}
}

func (g *generic[T]) SubMul(dst, x, y, z []T) {
	for i := range dst {
		dst[i] = x[i].Sub(y[i].Mul(z[i]))
	}
}

func (g *generic[T]) AddScaled(dst, x []T, a T, y []T) {
	for i := range dst {
		dst[i] = x[i].Add(a.Mul(y[i]))
	}
}

func (g *generic[T]) Scale(dst []T, a T, x []T) {
	for i := range dst {
		dst[i] = a.Mul(x[i])
	}
}

func (g *generic[T]) Shift(dst []T, a T, x []T) {
	for i := range dst {
		dst[i] = a.Add(x[i])
	}
}

func (g *generic[T]) Abs(dst, x []T) {
	for i := range dst {
		dst[i] = g.abs(x[i])
	}
}

func (g *generic[T]) Clamp(dst, x []T, lo, hi T) {
	for i, v := range x[:len(dst)] {
		if v.Cmp(lo) < 0 {
			v = lo
		}
		if v.Cmp(hi) > 0 {
			v = hi
		}
		dst[i] = v
	}
}

func (g *generic[T]) Dot(x, y []T) T {
	sum := g.zero
	for i, v := range x {
		sum = sum.Add(v.Mul(y[i]))
	}
	return sum
}

func (g *generic[T]) AbsDot(x, y []T) T {
	sum := g.zero
	for i, v := range x {
		sum = sum.Add(g.abs(v.Mul(y[i])))
	}
	return sum
}

func (g *generic[T]) MaxAbs(x []T) T {
	most, poison := g.zero, g.zero // poison stays 0 while all is finite
	for _, v := range x {
		poison = poison.Add(v.Sub(v))
		if v = g.abs(v); v.Cmp(most) > 0 {
			most = v
		}
	}
	return most.Add(poison)
}

func (g *generic[T]) MinRatio(d, x []T) T {
	least := g.zero
	for i, v := range d {
		if g.Sign(v) >= 0 {
			continue
		}
		if ratio := v.Quo(x[i]); ratio.Cmp(least) < 0 {
			least = ratio
		}
	}
	return least
}

func (g *generic[T]) Pairs(hi, lo []float64, x []T) {
	for i := range hi {
		if lo == nil {
			hi[i] = g.Float64(x[i])
		} else {
			hi[i], lo[i] = g.Pair(x[i])
		}
	}
}

func (g *generic[T]) FromPairs(dst []T, hi, lo []float64) {
	for i := range dst {
		if lo == nil {
			dst[i] = g.FromFloat64(hi[i])
		} else {
			dst[i] = g.FromPair(hi[i], lo[i])
		}
	}
}

func (g *generic[T]) Dots(dst []T, from, to, index []int32, value, x []T) {
	for k := range dst {
		sum := g.zero
		for p := from[k]; p < to[k]; p++ {
			sum = sum.Add(value[p].Mul(x[index[p]]))
		}
		dst[k] = sum
	}
}

func (g *generic[T]) Combine(dst, weight []T, from, to, index []int32, value []T) {
	for k, w := range weight {
		for p := from[k]; p < to[k]; p++ {
			dst[index[p]] = dst[index[p]].Add(w.Mul(value[p]))
		}
	}
}

func (g *generic[T]) Gather(dst, x []T, index []int32) { Gather(dst, x, index) }

// Gather implements [Sparse.Gather] for any type.
func Gather[T any](dst, x []T, index []int32) {
	for k, i := range index[:len(dst)] {
		dst[k] = x[i]
	}
}
