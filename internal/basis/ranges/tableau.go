package ranges

import (
	"errors"
	"math"
	"slices"

	"github.com/xprec/xprec/internal/basis/exact"
	"github.com/xprec/xprec/internal/basis/simplex"
	"github.com/xprec/xprec/internal/basis/vertex"
	"github.com/xprec/xprec/internal/model/measure"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
)

// row holds the rates, none of them 0, at which a basic variable changes with nonbasic ones.
type row struct {
	nonbasic []int32
	signs    []int
	logs     []float64 // log₁₀ of each size
	rate     func(k int) rational.Fraction
	// digits is how many of each rate are right.
	digits float64
}

func (r *row) reset(nonbasic []int32) {
	n := len(nonbasic)
	r.nonbasic, r.signs, r.logs = nonbasic, slices.Grow(r.signs[:0], n)[:n], slices.Grow(r.logs[:0], n)[:n]
}

// tableau gives the rows of a basis as cheaply as will do.
type tableau struct {
	meter    work.Meter
	prepared *measure.Problem
	basis    []simplex.Status

	// pattern is nil if all rows are to be exact.
	pattern *exact.Pattern
	levels  []level
	// coarse and fine are a row at two levels.
	coarse, fine row
	exact        *exact.Basis
}

// level is the basis in one precision, factored when it is first needed.
type level struct {
	rung   ladder.Rung
	opened bool
	rater  vertex.Rater // nil if the basis is singular there
}

const (
	// agreedDigits is how many digits two precisions must have in common. The finer
	// one is then taken to have all the digits by which it is finer.
	agreedDigits = 3
	// spareDigits allows for cancellation between a number and its change.
	spareDigits = 6
)

func newTableau(meter work.Meter, prepared *measure.Problem, request Request) (*tableau, error) {
	t := &tableau{meter: meter, prepared: prepared, basis: request.Basis}
	if request.Digits == 0 {
		return t, nil
	}
	const levels = 4
	for bits := 0; len(t.levels) < levels; {
		rung := request.Ladder.AtLeast(bits)
		t.levels = append(t.levels, level{rung: rung})
		bits = rung.Bits() + max(rung.Bits(), ladder.BitsOf(float64(request.Digits+spareDigits)))
	}
	var err error
	if t.pattern, err = exact.NewPattern(meter, prepared, t.basis); errors.Is(err, exact.ErrSingular) {
		return t, nil
	}
	return t, err
}

// offer gives use the row of the basic j, with more digits each time that it reports false.
func (t *tableau) offer(j int, use func(*row) bool) error {
	if t.pattern != nil {
		nonbasic := t.pattern.Row(j)
		if err := t.meter.Spend(len(nonbasic)); err != nil {
			return err
		}
		for k := range t.levels {
			t.coarse, t.fine = t.fine, t.coarse
			if err := t.round(j, nonbasic, &t.levels[k]); err != nil {
				return err
			}
			if k == 0 || !agree(&t.coarse, &t.fine) {
				continue
			}
			t.fine.digits = vec.PrecisionDigits(t.levels[k].rung.Bits() - t.levels[k-1].rung.Bits())
			if use(&t.fine) {
				return nil
			}
		}
	}
	r, err := t.exactRow(j)
	if err == nil {
		use(r)
	}
	return err
}

// round computes t.fine at a level.
func (t *tableau) round(j int, nonbasic []int32, l *level) (err error) {
	if !l.opened {
		l.opened = true
		l.rater, err = vertex.NewRater(t.meter, l.rung, t.prepared.Source, t.basis)
	}
	if t.fine.reset(nonbasic); l.rater == nil {
		clear(t.fine.signs)
		return err
	}
	rate := l.rater.Rates(j, nonbasic, t.fine.signs, t.fine.logs)
	t.fine.rate = func(k int) rational.Fraction { return rational.FromBig(rate(k)) }
	return nil
}

func agree(coarse, fine *row) bool {
	apart := math.Pow10(-agreedDigits) / math.Ln10
	for k, sign := range fine.signs {
		if sign == 0 || sign != coarse.signs[k] || !(math.Abs(fine.logs[k]-coarse.logs[k]) <= apart) {
			return false
		}
	}
	return true
}

func (t *tableau) exactRow(j int) (_ *row, err error) {
	if t.exact == nil {
		if t.exact, err = exact.Factor(t.meter, t.prepared, t.basis); err != nil {
			return nil, err
		}
	}
	// With these multipliers, yᵀ(Ax − s) = 0 gives variable j from the nonbasic ones.
	y, err := t.exact.DualRay(t.meter, simplex.Certificate{Variable: j, Sign: 1})
	if err != nil {
		return nil, err
	}
	byColumn, n := t.prepared.A.MultiplyTransposed(y), t.prepared.A.Columns
	r := &row{digits: math.Inf(1)}
	r.rate = func(k int) rational.Fraction {
		if i := int(r.nonbasic[k]) - n; i >= 0 {
			return y.At(i).Neg()
		}
		return byColumn.At(int(r.nonbasic[k]))
	}
	for variable, numerator := range slices.Concat(byColumn.Numerators, y.Numerators) {
		if numerator.Sign() != 0 && t.basis[variable] != simplex.Basic {
			r.nonbasic = append(r.nonbasic, int32(variable))
			rate := r.rate(len(r.signs))
			r.signs, r.logs = append(r.signs, rate.Sign()), append(r.logs, -rate.Digits())
		}
	}
	return r, nil
}
