package block

import "context"

func (g *generic[T]) Eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, ok bool) {
	return eliminateByColumns(ctx, g, t, value, p)
}

func eliminateByColumns[T any](ctx context.Context, k primitives[T], t *Thin, value []T, p Pivots[T]) (replaced int, ok bool) {
	target := t.Target
	for j := range t.Len() {
		v := eliminateColumn(k, t, j, value, target, p)
		if v == notFinite || ctx.Err() != nil {
			return replaced, false
		}
		replaced += int(v)
		target = target[t.targets(j):]
	}
	return replaced, true
}

func eliminateColumn[T any](k primitives[T], t *Thin, j int, value []T, target []int32, p Pivots[T]) (v verdict) {
	column := value[t.Start[j]:t.Start[j+1]]
	p.D[j], p.Inverse[j], v = k.Divide(column, p.D[j], p.Floor[j], p.Substitute[j])
	k.SubOuter(value, target, column, len(column)-int(t.Late[j]), &p.D[j])
	return v
}

func (g *generic[T]) SubOuter(value []T, target []int32, l []T, count int, d *T) {
	for k := range count {
		g.subScaled(value, target[:len(l)-k], l[k].Mul(*d), l[k:])
		target = target[len(l)-k:]
	}
}

func (g *generic[T]) subScaledByVectors(y []T, index []int32, weight T, x []T) {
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

func (g *generic[T]) ForwardThin(t *Thin, value, x, x2 []T) {
	for j := range t.Len() {
		from, to := t.Start[j], t.Start[j+1]
		g.subScaled(x, t.Index[from:to], x[t.First+j], value[from:to])
	}
	if x2 != nil {
		g.ForwardThin(t, value, x2, nil)
	}
}

func (g *generic[T]) BackwardThin(t *Thin, value, x, x2 []T) {
	for j := t.Len() - 1; j >= 0; j-- {
		if from, to := t.Start[j], t.Start[j+1]; from < to {
			x[t.First+j] = x[t.First+j].Sub(g.ops.Dot(g.gather(x, t.Index[from:to]), value[from:to]))
		}
	}
	if x2 != nil {
		g.BackwardThin(t, value, x2, nil)
	}
}
