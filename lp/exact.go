package lp

import (
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/model/rational"
)

// Basis says where each column and each row's activity stands at a vertex.
// As many of them are [Basic] as the model has rows.
type Basis struct {
	Columns, Rows []BasisStatus
}

// BasisStatus is the place of one column or row in a [Basis]. Its values are
// the words in solution files.
type BasisStatus string

const (
	// Basic values are determined by the others.
	Basic BasisStatus = "basic"
	// AtLower is held at its lower bound, which may equal its upper one.
	AtLower BasisStatus = "lower"
	// AtUpper is held at its upper bound.
	AtUpper BasisStatus = "upper"
	// AtZero has no bound, and is held at 0.
	AtZero BasisStatus = "zero"
)

// Exact is a solution in fractions, with errors of exactly 0. Its fields mean
// what those of [Solution] do, and are nil where the status has none.
type Exact struct {
	Objective *big.Rat

	Primal, ReducedCost, Dual, Activity *Fractions
	PrimalRay, DualRay                  *Fractions
}

// Fractions is a vector over one positive denominator. The entries are not in
// their lowest terms, since reducing them can take longer than solving.
// The integers may be shared: copy one before you change it.
type Fractions struct {
	Numerators  []*big.Int
	Denominator *big.Int
}

// Rat returns entry i, or nil if there is none, as in a nil vector.
func (f *Fractions) Rat(i int) *big.Rat {
	if !f.hasDenominator() || i < 0 || i >= len(f.Numerators) || f.Numerators[i] == nil {
		return nil
	}
	return rational.Vector(*f).At(i).Rat()
}

func (f *Fractions) hasDenominator() bool {
	return f != nil && f.Denominator != nil && f.Denominator.Sign() > 0
}

// Strings returns each entry in its lowest terms, as "p/q" or as an integer.
// It is quicker than printing each [Fractions.Rat], and returns nil for nil.
func (f *Fractions) Strings() []string {
	if !f.hasDenominator() || slices.Contains(f.Numerators, nil) {
		return nil
	}
	return rational.Vector(*f).Strings()
}
