package modeltext

import (
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/sparse"
)

// Mention is a column and a line that concerns it.
type Mention struct{ Column, Line int }

// SuggestColumn returns the end of a warning about column j, which points to a
// column whose name differs only in case; "" if there is none.
func SuggestColumn(names []string, j int) string {
	for k, name := range names {
		if k != j && strings.EqualFold(name, names[j]) {
			return "; names keep their case, so it is not " + textfile.Quote([]byte(name))
		}
	}
	return ""
}

// ExtendBounds gives the bounds 0 and +∞ to each column that has a cost and none yet.
func ExtendBounds(p *problem.Named) {
	known := len(p.Lower)
	p.Lower = append(p.Lower, make([]num.Number, len(p.Cost)-known)...)
	p.Upper = append(p.Upper, make([]num.Number, len(p.Cost)-known)...)
	for j := known; j < len(p.Upper); j++ {
		p.Upper[j] = num.Inf(1)
	}
}

// Tidy sorts each of a's columns by row and drops its zeros, in place.
func Tidy(a *sparse.Matrix[num.Number]) {
	var keys []uint64
	var values []num.Number
	kept := int32(0)
	for j := range a.Columns {
		from, to := a.Start[j], a.Start[j+1]
		if index, value := a.Index[from:to], a.Value[from:to]; !slices.IsSorted(index) {
			keys, values = keys[:0], append(values[:0], value...)
			for k, i := range index {
				keys = append(keys, uint64(i)<<32|uint64(k))
			}
			slices.Sort(keys)
			for k, key := range keys {
				index[k], value[k] = int32(key>>32), values[uint32(key)]
			}
		}
		a.Start[j] = kept
		for p := from; p < to; p++ {
			if a.Value[p].IsZero() {
				continue
			}
			if kept != p {
				a.Index[kept], a.Value[kept] = a.Index[p], a.Value[p]
			}
			kept++
		}
	}
	a.Start[a.Columns], a.Index, a.Value = kept, a.Index[:kept:kept], a.Value[:kept:kept]
}
