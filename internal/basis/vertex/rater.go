package vertex

import (
	"math/big"

	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/sys/work"
)

// Rater gives the rows of a basis's tableau, as a simplex.Solver of any number type does.
type Rater interface {
	Hold(meter work.Meter, basis []simplex.Status) (bool, error)
	Rates(j int, nonbasic []int32, signs []int, logs []float64) func(k int) *big.Float
}

// NewRater factors a basis in a rung. It returns nil if the basis is singular there.
func NewRater(meter work.Meter, rung ladder.Rung, p *problem.Problem, basis []simplex.Status) (Rater, error) {
	rater := open(rung, p).(Rater)
	if regular, err := rater.Hold(meter, basis); !regular {
		return nil, err
	}
	return rater, nil
}
