package enclose

import (
	"slices"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// Memory keeps the verified inverses of one attempt for the next. A new side, bound or cost
// leaves them true, for as long as the same lines are held. It checks that for itself.
// The zero value is empty.
type Memory struct{ primal, dual kept }

// kept is what a polyhedron leaves to the next of its kind.
type kept struct {
	// source has the matrix that all the rest is about.
	source    *problem.Problem
	transpose *sparse.Matrix[num.Number]
	// inverse, unless nil, is that of the equations, from factors in the rung.
	equations *equations
	inverse   *inverse
	rung      ladder.Rung
	// lines and sides are only storage.
	lines []line
	sides [2][]num.Number
}

// memoryFor returns a's memory, or else one that nobody will read.
func (a *Attempt) memoryFor(ray bool) *Memory {
	if ray || a.Memory == nil {
		return new(Memory)
	}
	return a.Memory
}

// newPolyhedron returns one with sides of 0, which goes on from what is kept on the same matrix.
func (a *Attempt) newPolyhedron(k *kept, variables int) *polyhedron {
	p := a.Problem
	if k.source == nil || !p.SharesMatrix(k.source) {
		*k = kept{lines: k.lines, sides: k.sides}
	}
	n := p.Columns + p.Rows
	k.source, k.lines, k.sides = p, vec.Zeroed(k.lines, n), [2][]num.Number{vec.Zeroed(k.sides[lowerEnd], n), vec.Zeroed(k.sides[upperEnd], n)}
	return &polyhedron{Attempt: a, kept: k, variables: variables, lines: k.lines, sides: k.sides}
}

// holdsSame reports whether q has just the rows and the unknowns of other, which may be nil.
func (q *equations) holdsSame(other *equations) bool {
	return other != nil && slices.Equal(q.rows, other.rows) && slices.Equal(q.unknowns, other.unknowns)
}
