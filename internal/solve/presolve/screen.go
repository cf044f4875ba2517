package presolve

import (
	"math"

	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// promising reports whether presolve is likely to repay its copy of the matrix.
// It is for a small or sparse one. With dense columns, the rules need a start:
// enough entries in lines that are short, fixed, or forcing by their signs.
func promising(p *problem.Problem) bool {
	const denseColumn, share, trifling = 8, 200, 2000
	nonzeros := len(p.Index)
	if nonzeros > math.MaxInt32/8 {
		return false
	}
	if nonzeros <= trifling || nonzeros/denseColumn <= p.Columns {
		return true
	}
	rows := make([]rowSigns, p.Rows)
	removable := 0
	for j := range p.Columns {
		index, value := p.Column(j)
		if len(index) <= 1 || p.Lower[j].Equal(p.Upper[j]) {
			removable += len(index)
		}
		countSigns(rows, index, value, p.Lower[j], p.Upper[j])
	}
	substitutes := nonzeros/doubletonColumn < p.Columns
	for i, row := range rows {
		if substitutes && row.entries == 2 || row.isRemovable(p.RowLower[i], p.RowUpper[i]) {
			removable += int(row.entries)
		}
	}
	return removable > nonzeros/share
}

// rowSigns counts a row's entries, and those whose term can be negative or positive.
type rowSigns struct{ entries, negative, positive int32 }

func countSigns(rows []rowSigns, index []int32, value []num.Number, low, high num.Number) {
	var canBe [2]int32 // negative, positive
	if low.Sign() < 0 {
		canBe[0] = 1
	}
	if high.Sign() > 0 {
		canBe[1] = 1
	}
	for p, i := range index {
		row, flip := &rows[i], value[p].Sign()>>1&1
		row.entries++
		row.negative += canBe[flip]
		row.positive += canBe[flip^1]
	}
}

func (r rowSigns) isRemovable(low, high num.Number) bool {
	needsLow := !low.IsInf() && (r.negative > 0 || low.Sign() > 0)
	needsHigh := !high.IsInf() && (r.positive > 0 || high.Sign() < 0)
	forcing := r.negative == 0 && high.Sign() <= 0 || r.positive == 0 && low.Sign() >= 0
	return r.entries <= 1 || forcing || !needsLow && !needsHigh
}
