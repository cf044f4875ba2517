package explain

import (
	"slices"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
)

// elastic is a problem with one more column for each side that can move. Such a
// column is the relative move, and the objective is their sum.
type elastic struct {
	problem.Problem
	source  *problem.Problem
	springs []spring
}

// spring is a side that can move.
type spring struct {
	variable int
	// unit is the move for a value of 1, with the sign of [lp.Move].
	unit num.Number
}

func newElastic(p *problem.Problem) *elastic {
	e := &elastic{Problem: problem.Problem{Matrix: p.Matrix, RowLower: p.RowLower, RowUpper: p.RowUpper}, source: p}
	e.Start, e.Index, e.Value = slices.Clip(p.Start), slices.Clip(p.Index), slices.Clip(p.Value)
	for k := range p.Columns + p.Rows {
		lower, upper := p.BoundsAt(k)
		for _, unit := range [...]num.Number{lower.Abs().Neg(), upper.Abs()} {
			if !unit.IsZero() && !unit.IsInf() {
				e.add(spring{k, unit})
			}
		}
	}
	e.Columns += len(e.springs)
	e.Cost = append(make([]num.Number, p.Columns), slices.Repeat([]num.Number{num.Int(1)}, len(e.springs))...)
	e.Lower = slices.Concat(p.Lower, make([]num.Number, len(e.springs)))
	return e
}

// add appends a column that takes a row's move from its activity, or adds a column's to its value.
func (e *elastic) add(s spring) {
	if i := s.variable - e.source.Columns; i >= 0 {
		e.Index, e.Value = append(e.Index, int32(i)), append(e.Value, s.unit.Neg())
	} else {
		rows, values := e.source.Column(s.variable)
		for k, i := range rows {
			e.Index, e.Value = append(e.Index, i), append(e.Value, values[k].Mul(s.unit))
		}
	}
	e.Start, e.springs = append(e.Start, int32(len(e.Index))), append(e.springs, s)
}

// upTo returns the problem in which no relative move exceeds the limit.
func (e *elastic) upTo(limit num.Number) *problem.Problem {
	p := e.Problem
	p.Upper = slices.Concat(e.source.Upper, slices.Repeat([]num.Number{limit}, len(e.springs)))
	return &p
}

// widen turns a basis of the source, or nil, into one with no moves.
func (e *elastic) widen(basis []simplex.Status) []simplex.Status {
	if basis == nil {
		return nil
	}
	return slices.Insert(slices.Clone(basis), e.source.Columns, make([]simplex.Status, len(e.springs))...)
}

// movesAt returns the moves at an optimum, where no row or column has two.
func (e *elastic) movesAt(x rational.Vector) moves {
	m := make(moves, e.source.Columns+e.source.Rows)
	for k, s := range e.springs {
		if share := x.At(e.source.Columns + k); share.Sign() != 0 {
			m[s.variable] = num.FromRat(share.Rat()).Mul(s.unit)
		}
	}
	return m
}
