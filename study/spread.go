package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
)

// spread counts the magnitudes in each part of a model's data that has any.
type spread []histogram

type histogram struct {
	name        string
	least, most int
	counts      map[int]int // by ⌊log₁₀|x|⌋
}

func spreadOf(p *problem.Problem) (s spread) {
	add := func(name string, list []num.Number) {
		h := histogram{name, math.MaxInt, math.MinInt, make(map[int]int)}
		for _, x := range list {
			if x.IsZero() || x.IsInf() {
				continue
			}
			const slack = 1e-8 // keeps a power of ten in its own decade
			decade := int(math.Floor(x.Log2()*math.Ln2/math.Ln10 + slack))
			h.counts[decade]++
			h.least, h.most = min(h.least, decade), max(h.most, decade)
		}
		if len(h.counts) > 0 {
			s = append(s, h)
		}
	}
	add("matrix", p.Value)
	add("costs", p.Cost)
	add("sides", sides(p.RowLower, p.RowUpper))
	add("bounds", sides(p.Lower, p.Upper))
	return s
}

// sides lists the ends of intervals, and an equality's only once.
func sides(lower, upper []num.Number) []num.Number {
	list := slices.Clone(lower)
	for k, x := range upper {
		if !x.Equal(lower[k]) {
			list = append(list, x)
		}
	}
	return list
}

func (s spread) String() string {
	if len(s) == 0 {
		return "all zero"
	}
	return words.List(s, func(h histogram) string {
		return fmt.Sprintf("%s %s to %s", h.name, powerOfTen(float64(h.least)), powerOfTen(float64(h.most+1)))
	})
}

func powerOfTen(exponent float64) string {
	if exponent == 0 {
		return "1"
	}
	return fmt.Sprintf("1e%.0f", exponent)
}
