package xprec_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/lp"
)

// staysOptimal reports whether the simplex method finds nothing to do from the basis of s.
func staysOptimal(t *testing.T, model *lp.Model, s *lp.Solution[double.Float]) bool {
	start := s.WarmStart()
	again := solved(t, model, double.Float{}, xprec.Options{Exact: true, WarmStart: &lp.WarmStart{ColumnBasis: start.ColumnBasis, RowBasis: start.RowBasis}})
	return again.Status == lp.Optimal && slices.Equal(again.Basis.Columns, s.Basis.Columns) && slices.Equal(again.Basis.Rows, s.Basis.Rows)
}

// wantRange checks each end, and a step beyond it. Set reports false for a value that no model can have.
func wantRange(t *testing.T, model *lp.Model, s *lp.Solution[double.Float], r lp.Range, set func(*lp.Model, lp.Number) bool) {
	t.Helper()
	holds := func(base lp.Number, step *big.Rat) bool {
		changed := model.Clone()
		return set(changed, lp.Num(step.Add(step, base.Rat()))) && staysOptimal(t, changed, s)
	}
	for way, end := range map[int64]lp.Number{-1: r.Bounds.Lower, 1: r.Bounds.Upper} {
		if end.Rat() == nil && !holds(r.Value, big.NewRat(way*1e4, 1)) {
			t.Errorf("%v has an end on the side %d", r, way)
		}
		if end.Rat() != nil && (!holds(end, new(big.Rat)) || holds(end, big.NewRat(way, 1e12))) {
			t.Errorf("%v does not end at %v", r, end)
		}
	}
	if value := r.Value.String(); r.Degenerate != (value == r.Bounds.Lower.String() || value == r.Bounds.Upper.String()) {
		t.Errorf("%v is marked wrongly", r)
	}
}

func TestABasisIsOptimalJustOnItsRanges(t *testing.T) {
	for seed := range uint64(9) {
		model := lptest.New(lptest.Kinds()[seed%3], seed, 7, 9).Model()
		s := solved(t, model, double.Float{}, xprec.Options{Ranges: true, Exact: true})
		for j, name := range s.ColumnNames {
			wantRange(t, model, s, s.Ranges.Cost[j], func(m *lp.Model, cost lp.Number) bool { return m.SetCost(name, cost) == nil })
		}
		for i, name := range s.RowNames {
			r := s.Ranges.Side[i]
			if r.Value.Rat() == nil {
				continue
			}
			wantRange(t, model, s, r, func(m *lp.Model, side lp.Number) bool {
				b := must(m.Row(name)).Bounds
				for _, own := range []*lp.Number{&b.Lower, &b.Upper} {
					if own.String() == r.Value.String() {
						*own = side
					}
				}
				return m.SetRowBounds(name, b) == nil
			})
		}
	}
}

// These models are too large for fractions to be the default way.
func TestRoundedRangesHaveTheirDigits(t *testing.T) {
	models := []*lp.Model{lptest.Wide(1).Model()}
	for seed, kind := range lptest.Kinds()[:4] {
		models = append(models, lptest.New(kind, uint64(seed), 120, 200).Model())
	}
	for k, model := range models {
		digits := []int{8, 30}[k%2]
		s := solved(t, model, bigfloat.Float{}, xprec.Options{Ranges: true, Digits: digits})
		exact := solved(t, model, bigfloat.Float{}, xprec.Options{Ranges: true, Exact: true, WarmStart: s.WarmStart()})
		if !s.Proved || s.Exact != nil || !slices.Equal(s.Basis.Columns, exact.Basis.Columns) || !slices.Equal(s.Basis.Rows, exact.Basis.Rows) {
			t.Fatalf("model %d: the basis is not optimal", k)
		}
		agree := func(rounded, truth lp.Number) bool {
			if truth.Rat() == nil || rounded.Rat() == nil || truth.Rat().Sign() == 0 {
				return rounded.String() == truth.String()
			}
			off := new(big.Rat).Quo(rounded.Rat(), truth.Rat())
			return off.Sub(off, big.NewRat(1, 1)).Abs(off).Cmp(lp.Num(s.Tolerance.String()).Rat()) <= 0
		}
		truths := slices.Concat(exact.Ranges.Cost, exact.Ranges.Side)
		for i, r := range slices.Concat(s.Ranges.Cost, s.Ranges.Side) {
			if truth := truths[i]; !agree(r.Bounds.Lower, truth.Bounds.Lower) || !agree(r.Bounds.Upper, truth.Bounds.Upper) || r.Degenerate != truth.Degenerate {
				t.Errorf("model %d: %v, want %v", k, r, truth)
			}
		}
	}
}
