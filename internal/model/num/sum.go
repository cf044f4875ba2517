package num

import (
	"cmp"
	"slices"
)

// Sum returns the sum of terms, which it overwrites. With many denominators it
// is far quicker than adding them in turn to an ever longer fraction.
func Sum(terms []Number) Number {
	var decimals Number
	fractions := terms[:0]
	for _, x := range terms {
		if x.IsDecimal() {
			decimals = decimals.Add(x)
		} else {
			fractions = append(fractions, x)
		}
	}
	slices.SortFunc(fractions, func(x, y Number) int { return cmp.Compare(x.den1, y.den1) })
	return decimals.Add(sumHalves(fractions))
}

func sumHalves(terms []Number) Number {
	switch len(terms) {
	case 0:
		return Number{}
	case 1:
		return terms[0]
	}
	return sumHalves(terms[:len(terms)/2]).Add(sumHalves(terms[len(terms)/2:]))
}
