package ldl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/sparse"
)

// Solver factors matrices of one pattern and solves with the latest. Its methods
// allocate nothing in float64 and double-double. Calls must not overlap.
type Solver[T arith.Field[T]] struct {
	analysis *Analysis
	ops      vec.Ops[T]
	one      T
	factor   *Factors[T]
	factored bool

	lower             sparse.Matrix[T] // a copy, for residuals
	belowDiagonal     []int32          // where each column goes on after its diagonal entry, if any
	rowSize           []T              // each row's largest magnitude, or 1 if it has none
	floor, substitute []T

	b, candidate, residual, scratch []T
}

// New returns a solver that works at like's precision. The error wraps
// [ErrInvalid] or [ErrTooLarge].
func New[T arith.Field[T]](a *Analysis, like T) (*Solver[T], error) {
	if a == nil || a.structure == nil {
		return nil, invalid("the analysis does not come from Analyze")
	}
	if need, have := Bytes(a, like), machine.Memory(); need > have {
		return nil, fmt.Errorf("%w: it needs %d bytes of %d", ErrTooLarge, need, have)
	}
	pattern, ops := a.structure.Lower, vec.For(like)
	s := &Solver[T]{
		analysis:      a,
		ops:           ops,
		one:           ops.FromFloat64(1),
		factor:        NewFactors(a, like),
		lower:         sparse.Matrix[T]{Pattern: *pattern, Value: make([]T, len(pattern.Index))},
		belowDiagonal: make([]int32, pattern.Rows),
	}
	for j := range s.belowDiagonal {
		s.belowDiagonal[j] = pattern.Start[j]
		if rows, _ := s.lower.Column(j); len(rows) > 0 && int(rows[0]) == j {
			s.belowDiagonal[j]++
		}
	}
	for _, v := range []*[]T{&s.rowSize, &s.floor, &s.substitute, &s.b, &s.candidate, &s.residual, &s.scratch} {
		*v = make([]T, pattern.Rows)
	}
	return s, nil
}

// Factor factors the matrix with this lower triangle, which has the analysed pattern
// and may change afterwards. It returns how many pivots it replaced: none, unless the
// matrix is nearly singular, has zeros on its diagonal or has other signs than
// were given. The error is ctx's or [ErrOverflow], or wraps [ErrInvalid].
func (s *Solver[T]) Factor(ctx context.Context, lower *sparse.Matrix[T]) (replaced int, err error) {
	s.factored = false
	if err := s.checkMatrix(lower); err != nil {
		return 0, err
	}
	copy(s.lower.Value, lower.Value)
	s.measureRows()
	s.boundPivots()
	replaced, err = s.factor.Factor(ctx, s.lower.Value, s.floor, s.substitute)
	s.factored = err == nil
	return replaced, err
}

func (s *Solver[T]) checkMatrix(m *sparse.Matrix[T]) error {
	switch {
	case s.analysis == nil:
		return invalid("the solver does not come from New")
	case m == nil:
		return invalid("the matrix is nil")
	case m.Rows != s.lower.Rows || m.Columns != s.lower.Columns || !slices.Equal(m.Start, s.lower.Start) || !slices.Equal(m.Index, s.lower.Index):
		return invalid("the matrix does not have the analysed pattern")
	case len(m.Value) != len(m.Index):
		return invalid("the matrix has %d values for %d entries", len(m.Value), len(m.Index))
	case !s.ops.Finite(s.ops.MaxAbs(m.Value)):
		return invalid("the matrix has an entry that is not finite")
	}
	return nil
}

func (s *Solver[T]) abs(x T) T {
	if s.ops.Sign(x) < 0 {
		return x.Neg()
	}
	return x
}

func (s *Solver[T]) measureRows() {
	clear(s.rowSize)
	for j := range s.rowSize {
		rows, values := s.lower.Column(j)
		for k, i := range rows {
			size := s.abs(values[k])
			for _, largest := range [...]*T{&s.rowSize[i], &s.rowSize[j]} {
				if size.Cmp(*largest) > 0 {
					*largest = size
				}
			}
		}
		if s.ops.Sign(s.rowSize[j]) == 0 {
			s.rowSize[j] = s.one
		}
	}
}

// boundPivots lets a pivot fall to the rounding error of its diagonal entry. Its
// substitute is √ε of that entry, or of the row if the entry is zero: a larger one
// would change the matrix more, and a smaller one would amplify rounding more.
func (s *Solver[T]) boundPivots() {
	const noiseBits = 4
	bits := s.ops.Precision()
	for j := range s.floor {
		size, floorExponent := s.rowSize[j], -bits/2
		if diagonal := s.lower.Value[s.lower.Start[j]:s.belowDiagonal[j]]; len(diagonal) > 0 && s.ops.Sign(diagonal[0]) != 0 {
			size, floorExponent = s.abs(diagonal[0]), noiseBits-bits
		}
		if s.analysis.negative != nil && s.analysis.negative[j] {
			size = size.Neg()
		}
		s.floor[j], s.substitute[j] = s.ops.Ldexp(size, floorExponent), s.ops.Ldexp(size, -bits/2)
	}
}

// Solve overwrites x, which holds b, with the solution of A·x = b for the matrix last
// factored. It refines x for as long as that halves the backward error,
//
//	maxᵢ |b − A·x|ᵢ / (maxⱼ|aᵢⱼ|·maxⱼ|xⱼ| + |bᵢ|).
//
// If that stays above ε^¾, it leaves the best x that it found and returns
// [ErrInaccurate]. Other errors wrap [ErrInvalid].
func (s *Solver[T]) Solve(x []T) error {
	switch {
	case !s.factored:
		return invalid("no matrix is factored")
	case len(x) != s.lower.Rows:
		return invalid("the vector has %d elements for %d rows", len(x), s.lower.Rows)
	}
	if size := s.ops.MaxAbs(x); !s.ops.Finite(size) {
		return invalid("the vector has an element that is not finite")
	} else if s.ops.Sign(size) == 0 {
		return nil
	}
	copy(s.b, x)
	copy(s.residual, x)
	clear(x)
	bits, best := float64(s.ops.Precision()), math.Inf(1)
	for gain := 1.0; gain >= 1 && best > 1-bits; {
		s.factor.Solve(s.residual)
		s.ops.Add(s.candidate, x, s.residual)
		logError := s.measure(s.candidate)
		if gain = best - logError; gain > 0 {
			copy(x, s.candidate)
			best = logError
		}
	}
	if best > -bits*3/4 {
		return ErrInaccurate
	}
	return nil
}

// measure sets the residual of x and returns log₂ of its backward error.
func (s *Solver[T]) measure(x []T) float64 {
	m := &s.lower
	s.ops.Dots(s.residual, m.Start, m.Start[1:], m.Index, m.Value, x)
	s.ops.Combine(s.residual, x, s.belowDiagonal, m.Start[1:], m.Index, m.Value)
	s.ops.Sub(s.residual, s.b, s.residual)
	s.ops.Abs(s.scratch, s.b)
	s.ops.AddScaled(s.scratch, s.scratch, s.ops.MaxAbs(x), s.rowSize)
	s.ops.Quo(s.scratch, s.residual, s.scratch)
	return s.ops.Log2(s.ops.MaxAbs(s.scratch))
}
