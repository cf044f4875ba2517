package supernodal

import (
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/sys/parallel"
)

// Solve overwrites x with the solution for the right-hand side that it holds.
func (f *Factor[T]) Solve(x []T) {
	f.sides, f.given[0] = 1, x[:f.size]
	f.solve()
}

// Solve2 is Solve for two right-hand sides, with the same results in less time.
func (f *Factor[T]) Solve2(x1, x2 []T) {
	f.sides, f.given = 2, [2][]T{x1[:f.size], x2[:f.size]}
	f.solve()
}

func (f *Factor[T]) solve() {
	f.stepped.Reset()
	parallel.For(f.threads(f.parallelSolve), len(f.steps), f.solveStepBody)
	f.given = [2][]T{}
}

func (f *Factor[T]) solveStep(worker, task int) {
	w, s := &f.workers[worker], &f.steps[task]
	f.stepped.Await(s.after)
	switch s.kind {
	case forwardPart:
		f.forwardPart(w, &f.parts[s.index])
	case backwardPart:
		f.backwardPart(w, &f.parts[s.index])
	case forwardPanels:
		f.forwardPanels(w, s.from, s.to)
	case backwardPanels:
		f.backwardPanels(w, s.from, s.to)
	case divideTop:
		f.divide(f.top())
	default:
		for _, x := range f.x[:f.sides] {
			f.solvePiece(w, s, x)
		}
	}
	f.stepped.Add(1)
}

// forwardPart loads p's share of the right-hand sides and solves with its columns,
// but for the panels of the top.
func (f *Factor[T]) forwardPart(w *worker[T], p *part) {
	for side, x := range f.x[:f.sides] {
		f.ops.Gather(x[p.first:p.end], f.given[side], f.original[p.first:p.end])
		clear(x[p.firstSlot:][:len(p.border)])
		if p == f.top() {
			f.addBorders(w, x)
		}
	}
	w.kernels.ForwardThin(&p.thin, f.value, f.x[0], f.second())
	if p != f.top() {
		f.forwardPanels(w, p.firstPanel, p.endPanel)
		f.divide(p)
	}
}

// backwardPart finishes the solve for p's columns and stores their share of the solutions.
func (f *Factor[T]) backwardPart(w *worker[T], p *part) {
	if p != f.top() {
		for _, x := range f.x[:f.sides] {
			f.ops.Gather(x[p.firstSlot:][:len(p.border)], x, p.border)
		}
		f.backwardPanels(w, p.firstPanel, p.endPanel)
	}
	w.kernels.BackwardThin(&p.thin, f.value, f.x[0], f.second())
	for side, x := range f.x[:f.sides] {
		scatter(f.given[side], x[p.first:p.end], f.original[p.first:p.end])
	}
}

// second returns the slots of the second right-hand side, or nil.
func (f *Factor[T]) second() []T {
	if f.sides == 2 {
		return f.x[1]
	}
	return nil
}

// addBorders adds to the top what the other parts have left for it.
func (f *Factor[T]) addBorders(w *worker[T], x []T) {
	for i := range f.parts {
		if p := &f.parts[i]; len(p.border) > 0 {
			sum := f.gather(w, x, p.border)
			f.ops.Add(sum, sum, x[p.firstSlot:])
			scatter(x, sum, p.border)
		}
	}
}

// divide solves with p's share of D.
func (f *Factor[T]) divide(p *part) {
	for _, x := range f.x[:f.sides] {
		f.ops.Mul(x[p.first:p.end], x[p.first:], f.pivots.Inverse[p.first:])
	}
}

func (f *Factor[T]) forwardPanels(w *worker[T], from, to int) {
	for i := from; i < to; i++ {
		q := &f.panels[i]
		for _, x := range f.x[:f.sides] {
			w.kernels.ForwardAt(f.matrix(q), x, q.slots, w.gathered)
		}
	}
}

func (f *Factor[T]) backwardPanels(w *worker[T], from, to int) {
	for i := to - 1; i >= from; i-- {
		q := &f.panels[i]
		for _, x := range f.x[:f.sides] {
			w.kernels.BackwardAt(f.matrix(q), x, q.slots, w.gathered)
		}
	}
}

// solvePiece does a step within one large panel.
func (f *Factor[T]) solvePiece(w *worker[T], s *step, x []T) {
	q := &f.panels[s.index]
	l, own := f.matrix(q), x[q.first:][:q.width]
	square := block.Matrix[T]{Rows: q.width, Columns: q.width, Stride: l.Stride, Data: l.Data}
	switch s.kind {
	case forwardSquare:
		w.kernels.Forward(square, own)
	case backwardSquare:
		w.kernels.Backward(square, own)
	case forwardRows:
		y := f.gather(w, x, q.slots[s.from:s.to])
		w.kernels.SubTimes(y, l.View(s.from, 0, len(y), q.width), own)
		scatter(x, y, q.slots[s.from:s.to])
	case backwardColumns:
		y := f.gather(w, x, q.slots[q.width:])
		w.kernels.SubTransposedTimes(own[s.from:s.to], l.View(q.width, s.from, len(y), s.to-s.from), y)
	}
}

func (f *Factor[T]) gather(w *worker[T], x []T, index []int32) []T {
	gathered := w.gathered[:len(index)]
	f.ops.Gather(gathered, x, index)
	return gathered
}

// scatter sets x[index[i]] = values[i].
func scatter[T any](x, values []T, index []int32) {
	values = values[:len(index)]
	for i, at := range index {
		x[at] = values[i]
	}
}
