// Package presolve shrinks a linear program and maps its solutions back.
//
// Every reduction is exactly valid for the data as written. Floats with an
// error bound settle the clear cases, and exact arithmetic the close ones.
//
// Each rule has a file, with its undoing. Undoing maps any feasible point to a
// feasible point with the same objective, and any dual feasible point to one
// with the same dual objective. It needs neither a vertex nor a tolerance, so
// it serves interior points, and rays too: they are the points of the problem
// whose finite sides, or whose costs, are 0.
//
// To add a rule, call it from state.reduce, or from examineRow or examineColumn
// if it is cheap. It decides first and edits afterwards. If a solution of the
// smaller problem needs changing, the rule records a step in the journal, and
// restore.go dispatches that kind of step to the rule's file.
package presolve

import (
	"context"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// Reduction is a smaller problem and the way back to the original.
type Reduction struct {
	// Problem has the original's sense and optimal value. It may have no rows
	// or columns, and is the original itself if nothing was reduced.
	Problem *problem.Problem
	// Rows and Columns hold the original index of each one that was kept.
	Rows, Columns []int32
	// DualRay, if set, proves infeasibility. It is an exact Farkas ray of
	// Problem, which RestoreDualRay turns into one of the original.
	DualRay []num.Number
	// PrimalRay, if set, is an exact improving ray of Problem, for
	// RestorePrimalRay. It remains to find a feasible point of Problem.
	PrimalRay []num.Number

	original *problem.Problem
	journal  journal
}

// Reduce presolves p, in which no bounds or sides may cross, in time linear in
// its size. If ctx ends, it returns what it has reduced so far.
func Reduce(ctx context.Context, p *problem.Problem) *Reduction {
	if ctx.Err() != nil || !promising(p) {
		return Identity(p)
	}
	s := newState(ctx, p)
	s.reduce()
	if s.negligible() {
		return Identity(p)
	}
	return s.reduction()
}

// negligible reports whether a large problem has shrunk too little to repay a second copy
// of it. Dependent and forcing rows always do: without them there may be an interior.
func (s *state) negligible() bool {
	const large, share = 100_000, 1000
	p := s.original
	if p.Rows+p.Columns < large || p.Rows+p.Columns-s.remaining() > (p.Rows+p.Columns)/share || s.degenerate {
		return false
	}
	entries := 0
	for _, l := range s.rows.lines {
		entries += int(l.count)
	}
	return len(p.Index)-entries <= len(p.Index)/share && s.dualRay == nil && s.primalRay == nil
}

// Identity returns the reduction that leaves p as it is.
func Identity(p *problem.Problem) *Reduction {
	return &Reduction{Problem: p, Rows: lu.AllColumns(p.Rows), Columns: lu.AllColumns(p.Columns), original: p}
}

// reduce applies the rules, the cheapest first, while they pay.
func (s *state) reduce() {
	const rounds = 3
	s.settle()
	for range rounds {
		s.eliminate()
		before := s.remaining()
		s.mergeDuplicates()
		s.fixDominatedColumns()
		s.sweep(&s.columns, s.absorbSlack)
		if !s.paidSince(before) {
			break
		}
	}
	s.removeDependentRows()
}

// eliminate substitutes columns by their rows, for as long as that pays.
func (s *state) eliminate() {
	for paid := true; paid; {
		before := s.remaining()
		s.sweep(&s.rows, s.eliminateDoubleton)
		s.sweep(&s.columns, s.eliminateImpliedFree)
		paid = s.paidSince(before)
	}
}

// paidSince reports whether enough rows and columns went to justify another pass.
func (s *state) paidSince(before int) bool {
	const share = 100
	return before-s.remaining() > before/share && !s.stopped()
}

func (s *state) remaining() int { return s.rows.remaining + s.columns.remaining }

// sweep tries a rule on every row or column, and settles what that changed.
func (s *state) sweep(a *axis, rule func(int32)) {
	for i := range a.lines {
		if a.lines[i].count > 0 && !s.stopped() {
			rule(int32(i))
		}
	}
	s.settle()
}

// settle applies the rules that need no elimination, until none applies. Long
// lines wait for the short ones, so that a chain of reductions scans them once.
func (s *state) settle() {
	for !s.stopped() {
		if !s.drain(&s.columns, short, s.examineColumn) && !s.drain(&s.rows, short, s.examineRow) &&
			!s.drain(&s.columns, long, s.examineColumn) && !s.drain(&s.rows, long, s.examineRow) {
			return
		}
	}
}

// drain examines the lines in one of a's queues, and reports whether it held any.
func (s *state) drain(a *axis, queue uint8, examine func(int32)) bool {
	k := 0
	for ; k < len(a.queues[queue]) && !s.stopped(); k++ {
		i := a.queues[queue][k]
		if l := &a.lines[i]; l.waiting == queue && !l.removed {
			l.waiting = idle
			examine(i)
		}
	}
	a.queues[queue] = a.queues[queue][:0]
	return k > 0
}

func (s *state) examineRow(i int32) {
	s.measure(i)
	if s.removeForcingRow(i) || s.removeRedundantRow(i) || s.removeSingletonRow(i) {
		return
	}
	s.nominateColumns(i)
}

func (s *state) examineColumn(j int32) {
	if s.removeFixedColumn(j) || s.removeUnblockedColumn(j) {
		return
	}
	l := &s.columns.lines[j]
	l.nominated = true
	if l.tightened {
		l.tightened = false
		s.touchRows(j)
	}
}
