package block

import "context"

// Thin is a run of consecutive columns of a sparse factor, too short to gain from
// dense kernels. Each kernel deals with the whole run in one call.
//
// Eliminating a column with c entries below the diagonal changes c(c+1)/2 entries
// of later columns, and Target lists where those are. The changes that involve
// only its last Late entries are put off, so that several runs can be eliminated
// at once although they change the same columns.
//
// Kernels trust that every position and index is in range.
type Thin struct {
	First  int     // the first column's number
	Start  []int32 // column First+j has its entries below the diagonal at positions Start[j] to Start[j+1]-1
	Index  []int32 // the row at each position
	Late   []uint8 // for each column
	Target []int32 // for each column in turn, the positions of its changes' lower triangle, by columns
}

// Len returns the number of columns.
func (t *Thin) Len() int { return len(t.Late) }

// targets returns the length of column j's share of Target.
func (t *Thin) targets(j int) int { return triangle(int(t.Start[j+1] - t.Start[j])) }

type thinPrimitives[T any] interface {
	Eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, ok bool)
	// SubOuter subtracts the first count columns of the lower triangle of l·d·lᵀ from their targets.
	SubOuter(value []T, target []int32, l []T, count int, d *T)
	ForwardThin(t *Thin, value, x1, x2 []T)
	BackwardThin(t *Thin, value, x1, x2 []T)
}

// Eliminate is [Kernels.Factor] for the columns of t, and also makes their changes
// to later columns, but for the late ones. The matrix's diagonal is in p.D, which
// is part of value so that it can be a target. p is indexed by column number.
func (k *Kernels[T]) Eliminate(ctx context.Context, t *Thin, value []T, p Pivots[T]) (replaced int, err error) {
	replaced, ok := k.primitives.Eliminate(ctx, t, value, p.From(t.First))
	return replaced, failure(ctx, ok)
}

// EliminateLate makes the changes that [Kernels.Eliminate] put off.
func (k *Kernels[T]) EliminateLate(ctx context.Context, t *Thin, value, d []T) {
	next := 0
	for j, late := range t.Late {
		next += t.targets(j)
		if late > 0 && ctx.Err() == nil {
			l := value[t.Start[j+1]-int32(late) : t.Start[j+1]]
			k.primitives.SubOuter(value, t.Target[next-triangle(len(l)):], l, len(l), &d[t.First+j])
		}
	}
}

// ForwardThin is [Kernels.Forward] for the columns of t, on x1 and, unless it is nil, x2.
func (k *Kernels[T]) ForwardThin(t *Thin, value, x1, x2 []T) {
	if t.Len() > 0 {
		k.primitives.ForwardThin(t, value, x1, x2)
	}
}

// BackwardThin is [Kernels.Backward] for the columns of t, on x1 and, unless it is nil, x2.
func (k *Kernels[T]) BackwardThin(t *Thin, value, x1, x2 []T) {
	if t.Len() > 0 {
		k.primitives.BackwardThin(t, value, x1, x2)
	}
}

// triangle returns the number of entries in a lower triangle of order n.
func triangle(n int) int { return n * (n + 1) / 2 }
