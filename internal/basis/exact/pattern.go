package exact

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// Pattern tells which entries of a basis's tableau are 0, which rounding hides.
// It works modulo a prime near 2⁶², so it takes one in as many others for 0 too,
// and is no proof. The prime comes from a hash of the problem, so that no problem
// can be written to have it for a factor.
type Pattern struct {
	field       *prime
	basis       []simplex.Status
	rows        *sparse.Matrix[uint64] // the transpose of [A −I], times each row's denominator
	factor      *lu.Factor[uint64]
	position    []int32
	short, long *lu.Vector[uint64]
	// multipliers is a row of the inverse, and rates the tableau's row.
	multipliers, rates lu.Packed[uint64]
}

// NewPattern factors a basis. The error is [ErrSingular] or one of the meter.
func NewPattern(meter work.Meter, p *measure.Problem, basis []simplex.Status) (*Pattern, error) {
	return patternFrom(meter, primeOf(p.Source, basis), p, basis)
}

// primeOf returns a prime of 62 bits that depends on every number of p.
func primeOf(p *problem.Problem, basis []simplex.Status) *prime {
	text := fmt.Append(nil, p.Start, p.Index, basis)
	for _, numbers := range [...][]num.Number{p.Value, p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper} {
		for _, x := range numbers {
			text = append(x.Append(text), ' ')
		}
	}
	hash := sha256.Sum256(text)
	return primeBelow(1<<61 | binary.BigEndian.Uint64(hash[:])>>3)
}

// patternFrom uses the first prime, from field on, modulo which the basis is not singular.
func patternFrom(meter work.Meter, field *prime, p *measure.Problem, basis []simplex.Status) (*Pattern, error) {
	t, err := patternModulo(meter, field, p, basis)
	if errors.Is(err, ErrSingular) {
		if _, err := Factor(meter, p, basis); err != nil {
			return nil, err
		}
	}
	for errors.Is(err, ErrSingular) {
		field = field.next()
		t, err = patternModulo(meter, field, p, basis)
	}
	return t, err
}

func patternModulo(meter work.Meter, field *prime, p *measure.Problem, basis []simplex.Status) (*Pattern, error) {
	m := p.A.Rows
	full := &sparse.Matrix[uint64]{Pattern: sparse.Pattern{Rows: m, Columns: len(basis), Start: slices.Clone(p.A.Start), Index: slices.Clone(p.A.Index)}}
	for _, v := range p.A.Value {
		full.Value = append(full.Value, field.entryOf(v))
	}
	minusOnes := rational.Vector{Numerators: slices.Repeat([]*big.Int{big.NewInt(-1)}, m), Denominator: big.NewInt(1)}
	for i, v := range p.A.ScaleByRow(minusOnes).Numerators {
		full.Index, full.Value = append(full.Index, int32(i)), append(full.Value, field.entryOf(v))
		full.Start = append(full.Start, int32(len(full.Index)))
	}
	var basic []int32
	for j, status := range basis {
		if status == simplex.Basic {
			basic = append(basic, int32(j))
		}
	}
	t := &Pattern{
		field: field, basis: basis, rows: full.Transpose(), factor: lu.New(field, m), position: make([]int32, len(basis)),
		short: lu.NewVector[uint64](m), long: lu.NewVector[uint64](len(basis)),
	}
	if err := t.factor.Factorize(meter, full, basic, lu.Limits{}); err != nil {
		return nil, err
	}
	for k, j := range t.factor.Columns {
		if j < 0 {
			return nil, ErrSingular
		}
		t.position[j] = int32(k)
	}
	return t, nil
}

// Row returns, in order, the nonbasic variables that the basic j changes with.
// The slice is valid until the next call.
func (t *Pattern) Row(j int) []int32 {
	t.short.Set(t.position[j], t.field.Unit(1))
	t.factor.SolveTransposed(t.short)
	t.short.Drain(&t.multipliers)
	for p, i := range t.multipliers.Index {
		index, value := t.rows.Column(int(i))
		t.field.Subtract(t.long.Value, t.multipliers.Value[p], index, value)
		for _, k := range index {
			t.long.Mark(k)
		}
	}
	t.long.Drain(&t.rates)
	all := t.rates
	t.rates.Reset()
	for p, k := range all.Index {
		if all.Value[p] != 0 && t.basis[k] != simplex.Basic {
			t.rates.Append(k, all.Value[p])
		}
	}
	return t.rates.Index
}

// RateIs reports whether the rate of change with entry k of the last row is f.
func (t *Pattern) RateIs(k int, f rational.Fraction) bool {
	numerator, denominator := f.Parts()
	return t.field.mul(t.rates.Value[k], t.field.entryOf(denominator)) == t.field.entryOf(numerator)
}
