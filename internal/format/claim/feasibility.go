package claim

import (
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/lp"
)

// Feasibility returns a model without an objective, whose feasibility settles a
// statement. It keeps the listed sides, and moves each outwards by a share of its size.
func Feasibility(model *problem.Named, sides func(line int) lp.Side, share num.Number) *problem.Named {
	moved := func(side num.Number, isKept bool, way int) num.Number {
		if !isKept || side.IsInf() {
			return num.Inf(way)
		}
		return side.Add(side.Abs().Mul(share).Mul(num.Int(int64(way))))
	}
	question := withSides(model, func(k int, lower, upper num.Number) (num.Number, num.Number) {
		side := sides(k)
		return moved(lower, side == lp.LowerSide || side == lp.BothSides, -1), moved(upper, side == lp.UpperSide || side == lp.BothSides, 1)
	})
	question.Cost, question.Offset = make([]num.Number, model.Columns), num.Number{}
	return question
}

// EverySide has [Feasibility] keep the whole model.
func EverySide(int) lp.Side { return lp.BothSides }
