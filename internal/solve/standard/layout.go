// Package standard brings a problem into the scaled form that package ipm
// iterates on, and its solutions back.
package standard

import (
	"context"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/parallel"
	"github.com/xprec/xprec/sparse"
)

// Layout is a problem's standard form, apart from the number type. Each
// inequality gets a slack column, each variable is measured from a bound, fixed
// columns move to the right-hand side, and everything is scaled by powers of two.
type Layout struct {
	// Pattern is that of the standard form's matrix.
	Pattern sparse.Pattern

	source    *problem.Problem
	threads   int
	variables []variable
	signed    int          // the variables before the free ones
	width     []num.Number // upper − lower, of the boxed variables, which come first
	rhs       []num.Number
	offset    num.Number
	scaling
}

// variable is a column of the standard form: a source column or a row's
// activity, less its anchor.
type variable struct {
	index int32 // of the column, or the row
	slack bool
	// flipped variables are anchored at their upper bound and grow downwards.
	flipped bool
}

type kind uint8

const (
	boxed kind = iota
	signed
	free
	fixed
)

// classify anchors an interval at its bound nearer to 0, which loses the fewest digits.
func classify(lower, upper num.Number) (k kind, flipped bool) {
	switch {
	case lower.IsInf() && upper.IsInf():
		return free, false
	case lower.IsInf() || upper.IsInf():
		return signed, lower.IsInf()
	case lower.Equal(upper):
		return fixed, false
	}
	return boxed, lower.Sign() < 0 && upper.Abs().Cmp(lower.Abs()) < 0
}

// anchor returns the value at which a variable with these bounds is 0.
func anchor(lower, upper num.Number, flipped bool) num.Number {
	switch {
	case flipped:
		return upper
	case lower.IsInf():
		return num.Number{}
	}
	return lower
}

// New lays out p, none of whose bounds or sides may cross. If ctx ends, the
// scaling is a rougher one.
func New(ctx context.Context, p *problem.Problem, threads int) *Layout {
	return NewWhile(ctx, p, threads, func(*sparse.Pattern) {})
}

// NewWhile is [New], and also calls analyse with the layout's pattern. If there are
// threads to spare, the scaling is found meanwhile.
func NewWhile(ctx context.Context, p *problem.Problem, threads int, analyse func(*sparse.Pattern)) *Layout {
	l := &Layout{source: p, threads: threads, rhs: make([]num.Number, p.Rows), offset: p.Offset}
	var byKind [fixed + 1][]variable
	byKind[signed] = make([]variable, 0, p.Columns+p.Rows)
	for i := range p.Rows {
		_, flipped := classify(p.RowLower[i], p.RowUpper[i])
		l.rhs[i] = anchor(p.RowLower[i], p.RowUpper[i], flipped)
	}
	for j := range p.Columns {
		k, flipped := classify(p.Lower[j], p.Upper[j])
		byKind[k] = append(byKind[k], variable{int32(j), false, flipped})
		l.shift(j, anchor(p.Lower[j], p.Upper[j], flipped))
	}
	for i := range p.Rows {
		if k, flipped := classify(p.RowLower[i], p.RowUpper[i]); k != fixed {
			byKind[k] = append(byKind[k], variable{int32(i), true, flipped})
		}
	}
	l.variables = append(append(byKind[boxed], byKind[signed]...), byKind[free]...)
	l.signed = len(byKind[boxed]) + len(byKind[signed])
	l.width = make([]num.Number, len(byKind[boxed]))
	for j := range l.width {
		lower, upper := l.bounds(l.variables[j])
		l.width[j] = upper.Sub(lower)
	}
	l.setPattern()
	const worthAThread = 1000 // entries, whose scaling takes longer than waking one
	if len(p.Index) < worthAThread {
		threads = 1
	}
	parallel.For(threads, 2, func(_, task int) {
		if task == 0 {
			analyse(&l.Pattern)
		} else {
			l.scaling = l.scale(ctx)
		}
	})
	return l
}

// shift moves column j's contribution at the value by into the right-hand side and the offset.
func (l *Layout) shift(j int, by num.Number) {
	if by.IsZero() {
		return
	}
	l.offset = l.offset.Add(by.Mul(l.source.Cost[j]))
	rows, values := l.source.Column(j)
	for k, i := range rows {
		l.rhs[i] = l.rhs[i].Sub(by.Mul(values[k]))
	}
}

func (l *Layout) bounds(v variable) (lower, upper num.Number) {
	if v.slack {
		return l.source.RowLower[v.index], l.source.RowUpper[v.index]
	}
	return l.source.Lower[v.index], l.source.Upper[v.index]
}

func (l *Layout) setPattern() {
	p := l.source
	start, index := make([]int32, 1, len(l.variables)+1), make([]int32, 0, len(p.Index)+p.Rows)
	for _, v := range l.variables {
		if v.slack {
			index = append(index, v.index)
		} else {
			index = append(index, p.Index[p.Start[v.index]:p.Start[v.index+1]]...)
		}
		start = append(start, int32(len(index)))
	}
	l.Pattern = sparse.Pattern{Rows: p.Rows, Columns: len(l.variables), Start: start, Index: index}
}
