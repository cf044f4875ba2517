package block

import "context"

func (g *generic[T]) eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, ok bool) {
	target := t.Target
	for j, late := range t.Late {
		column := value[t.Start[j]:t.Start[j+1]]
		var v verdict
		p.D[j], p.Inverse[j], v = g.divide(column, p.D[j], p.Floor[j], p.Substitute[j])
		if v == notFinite || ctx.Err() != nil {
			return replaced, false
		}
		replaced += int(v)
		g.subOuter(value, target, column, len(column)-int(late), p.D[j])
		target = target[triangle(len(column)):]
	}
	return replaced, true
}

func (g *generic[T]) eliminateLate(ctx context.Context, t *Thin, value, d []T) {
	next := 0
	for j, late := range t.Late {
		next += triangle(int(t.Start[j+1] - t.Start[j]))
		if late > 0 && ctx.Err() == nil {
			column := value[t.Start[j+1]-int32(late) : t.Start[j+1]]
			g.subOuter(value, t.Target[next-triangle(len(column)):], column, len(column), d[j])
		}
	}
}

// subOuter subtracts the first count columns of the lower triangle of l·d·lᵀ from their targets.
func (g *generic[T]) subOuter(value []T, target []int32, l []T, count int, d T) {
	for k := range count {
		g.subScaled(value, target[:len(l)-k], l[k].Mul(d), l[k:])
		target = target[len(l)-k:]
	}
}

// subScaled sets y[index[i]] −= weight·x[i].
func (g *generic[T]) subScaled(y []T, index []int32, weight T, x []T) {
	gathered := g.gather(y, index)
	g.ops.AddScaled(gathered, gathered, weight.Neg(), x)
	for i, at := range index {
		y[at] = gathered[i]
	}
}

func (g *generic[T]) gather(x []T, index []int32) []T {
	g.vector = resized(g.vector, len(index))
	g.ops.Gather(g.vector, x, index)
	return g.vector
}

func (g *generic[T]) forwardThin(t *Thin, value, x []T) {
	for j := range t.Len() {
		from, to := t.Start[j], t.Start[j+1]
		g.subScaled(x, t.Index[from:to], x[t.First+j], value[from:to])
	}
}

func (g *generic[T]) backwardThin(t *Thin, value, x []T) {
	for j := t.Len() - 1; j >= 0; j-- {
		if from, to := t.Start[j], t.Start[j+1]; from < to {
			x[t.First+j] = x[t.First+j].Sub(g.ops.Dot(g.gather(x, t.Index[from:to]), value[from:to]))
		}
	}
}

func (g *generic[T]) forwardThin2(t *Thin, value, x1, x2 []T) {
	g.forwardThin(t, value, x1)
	g.forwardThin(t, value, x2)
}

func (g *generic[T]) backwardThin2(t *Thin, value, x1, x2 []T) {
	g.backwardThin(t, value, x1)
	g.backwardThin(t, value, x2)
}
