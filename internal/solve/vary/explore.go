package vary

import (
	"sync/atomic"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/prove"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict"
)

// The ends of a [Range].
const least, greatest = 0, 1

// region is a polyhedron that has a point. Its ends are fractions, so they depend
// neither on their order nor on who shares the work.
type region struct {
	problem.Problem // minimized, without an objective
	start           []simplex.Status
	// attained marks the bounds that a feasible point is known to be on. Those ends need no solve.
	attained [][2]atomic.Bool
}

func newRegion(p *problem.Problem, start []simplex.Status) *region {
	r := &region{*p, start, make([][2]atomic.Bool, p.Columns)}
	r.Maximize, r.Offset = false, num.Number{}
	return r
}

// explorer is one goroutine's way through a region. Each solve goes on from its last.
type explorer struct {
	*region
	session *prove.Session
	from    prove.Start
	// point is the last solution whose bounds were marked.
	point *rational.Vector
}

func (r *region) newExplorer() *explorer {
	return &explorer{region: r, session: prove.New(&r.Problem, prove.Request{}), from: prove.Start{Basis: r.start, Means: prove.Fractions}}
}

// extreme returns an end of a column's range, or nil if it has none.
func (x *explorer) extreme(meter work.Meter, column, end int) (*rational.Fraction, error) {
	if x.attained[column][end].Load() {
		return new(rational.FromNumber([...]num.Number{x.Lower[column], x.Upper[column]}[end])), nil
	}
	p := x.Problem
	p.Cost, p.Maximize = make([]num.Number, p.Columns), end == greatest
	p.Cost[column] = num.Int(1)
	x.session.Edit(&p, nil)
	proof, err := x.session.Prove(meter, x.from)
	switch {
	case err != nil:
		return nil, err
	case proof.Claim() == verdict.Infeasibility:
		return nil, prove.ErrNoOptimum
	}
	x.from.Basis = nil
	x.markBounds(proof.Fractions().Primal)
	return proof.Bounds().Lower, nil
}

// markBounds notes those that a feasible point is on.
func (x *explorer) markBounds(point *rational.Vector) {
	for j := 0; j < x.Columns && point != x.point; j++ {
		for end, bound := range [...]num.Number{x.Lower[j], x.Upper[j]} {
			attained := &x.attained[j][end]
			if !bound.IsInf() && !attained.Load() && point.Numerators[j].Sign() == bound.Sign() && point.At(j).Cmp(rational.FromNumber(bound)) == 0 {
				attained.Store(true)
			}
		}
	}
	x.point = point
}
