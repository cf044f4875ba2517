package supernodal

import (
	"context"

	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// pieceEntries is about how many numbers a task clears, or reads in a solve in float64.
const pieceEntries = 1 << 17

// Factor factors the matrix whose lower triangle has the given values, in the order
// of the analysed pattern's Index, and returns how many pivots it replaced.
//
// floor and substitute are indexed like the matrix and have each pivot's expected
// sign. A pivot that is zero, has the other sign or is smaller than its floor becomes
// its substitute, which may be huge so as to drop the row. The error is ctx's or
// [ErrNotFinite]; after one, solves give arbitrary values until a call succeeds.
func (f *Factor[T]) Factor(ctx context.Context, values, floor, substitute []T) (replaced int, err error) {
	f.ctx = ctx
	f.input.values, f.input.floor, f.input.substitute = values[:len(f.place)], floor[:f.size], substitute[:f.size]
	f.loaded.Reset()
	f.eliminated.Reset()
	clear(f.factored)
	f.replaced.Store(0)
	f.failed.Store(false)
	top := f.top()
	parallel.For(f.threads(f.parallelFactor), 2*f.pieces()+len(f.parts)+top.endPanel-top.firstPanel, f.factorBody)
	f.ctx, f.input.values, f.input.floor, f.input.substitute = nil, nil, nil, nil
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if f.failed.Load() {
		return 0, ErrNotFinite
	}
	return int(f.replaced.Load()), nil
}

// pieces returns how many tasks clear the storage, and how many fill it.
func (l *layout) pieces() int { return l.entries/pieceEntries + 1 }

// piece returns the bounds of the i-th of count even pieces of [0, n).
func piece(n, i, count int) (from, to int) {
	return int(int64(n) * int64(i) / int64(count)), int(int64(n) * int64(i+1) / int64(count))
}

// factorTask does one task of a factorization. In order, tasks clear the storage,
// fill it, factor the parts, and factor the panels of the top.
func (f *Factor[T]) factorTask(worker, task int) {
	w, pieces := &f.workers[worker], f.pieces()
	switch part := task - 2*pieces; {
	case task < pieces:
		from, to := piece(f.entries, task, pieces)
		clear(f.value[from:to])
		f.loaded.Add(1)
	case part < 0:
		f.loaded.Await(int32(pieces))
		f.fill(task-pieces, pieces)
		f.loaded.Add(1)
	case part < len(f.parts):
		f.loaded.Await(int32(2 * pieces))
		f.factorPart(w, part)
	default:
		f.eliminated.Await(int32(len(f.parts)))
		f.factorPanel(w, f.top().firstPanel+part-len(f.parts))
	}
}

// fill copies one of count pieces of the input to its place.
func (f *Factor[T]) fill(i, count int) {
	from, to := piece(len(f.place), i, count)
	value, given := f.value, f.input.values[from:to]
	for e, at := range f.place[from:to] {
		value[at] = given[e]
	}
	from, to = piece(f.size, i, count)
	f.ops.Gather(f.pivots.Floor[from:to], f.input.floor, f.original[from:to])
	f.ops.Gather(f.pivots.Substitute[from:to], f.input.substitute, f.original[from:to])
}

// factorPart factors part i, but for the panels of the top. The parts take turns
// to make their thin columns' changes to the top.
func (f *Factor[T]) factorPart(w *worker[T], i int) {
	p := &f.parts[i]
	if p == f.top() {
		f.eliminated.Await(int32(i))
		f.record(w.kernels.Eliminate(f.ctx, &p.thin, f.value, f.pivots))
		f.eliminated.Add(1)
		return
	}
	f.record(w.kernels.Eliminate(f.ctx, &p.thin, f.value, f.pivots))
	f.eliminated.Await(int32(i))
	w.kernels.EliminateLate(f.ctx, &p.thin, f.value, f.pivots.D)
	f.eliminated.Add(1)
	for q := p.firstPanel; q < p.endPanel; q++ {
		f.factorPanel(w, q)
	}
}

func (f *Factor[T]) record(replaced int, err error) {
	if err != nil {
		f.failed.Store(true)
	} else if replaced > 0 {
		f.replaced.Add(int64(replaced))
	}
}

// factorPanel collects the changes to panel i and factors it. After a failure it
// only reports the panel finished, so that nobody waits for it in vain.
func (f *Factor[T]) factorPanel(w *worker[T], i int) {
	defer f.factored[i].Add(1)
	q := &f.panels[i]
	if f.failed.Load() {
		return
	}
	if len(q.updates) > 0 {
		for at, row := range q.rows {
			w.position[row] = int32(at)
		}
	}
	w.update.C, w.update.Lower = f.matrix(q), true
	for _, u := range q.updates {
		f.factored[u.source].Await(1)
		if f.failed.Load() || f.ctx.Err() != nil {
			f.failed.Store(true)
			return
		}
		f.collect(w, u)
	}
	f.record(w.kernels.Factor(f.ctx, f.matrix(q), f.pivots.From(q.first)))
}

// collect applies u to the panel that w is working on.
func (f *Factor[T]) collect(w *worker[T], u update) {
	source := &f.panels[u.source]
	rows, position := source.rows[u.from:], w.position
	change := &w.update
	change.A = block.Matrix[T]{Rows: len(rows), Columns: source.width, Stride: len(source.rows), Data: f.value[source.offset+int(u.from):]}
	change.B = change.A
	change.B.Rows = int(u.count)
	change.D = f.pivots.D[source.first:]
	change.Rows, change.Columns = nil, nil
	if int(position[rows[len(rows)-1]]) != len(rows)-1 {
		relative := w.relative[:len(rows)]
		for i, row := range rows {
			relative[i] = position[row]
		}
		change.Rows, change.Columns = relative, relative[:u.count]
	}
	w.kernels.Apply(f.ctx, change)
}
