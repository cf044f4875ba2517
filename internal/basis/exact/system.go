package exact

import (
	"cmp"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/rational"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/sparse"
)

// ErrSingular reports statuses that are no basis.
var ErrSingular = errors.New("exact: the matrix is singular")

// ErrConflict reports that a solution would violate one of the other rows. Its
// absence shows nothing: they may hold modulo the prime alone.
var ErrConflict = errors.New("exact: the other equations do not hold")

// system is a square submatrix of integers, factored modulo a prime. Its two
// kinds of solve may run at once.
type system struct {
	field                    *prime
	factor, transposedFactor *lu.Factor[uint64]
	// negated holds the entries by place in rows and in columns.
	negated       layers
	rows, columns []int32 // of the whole matrix
	height, width int     // of the whole matrix
}

// newSystem factors the given rows and columns of a. It returns [ErrSingular] only with a proof.
func newSystem(meter work.Meter, a *sparse.Matrix[*big.Int], rows, columns []int32) (*system, error) {
	if len(rows) != len(columns) {
		return nil, ErrSingular
	}
	for field := liftingPrime(a, len(rows)); ; field = field.next() {
		s := &system{field: field, rows: rows, height: a.Rows, width: a.Columns}
		if err := s.load(meter, a, columns); !errors.Is(err, ErrSingular) {
			return s, err
		}
		if singular, err := newMinor(field, s.factor, rows, columns).provesRankBelow(meter, a, len(rows)); singular || err != nil {
			return nil, cmp.Or(err, ErrSingular)
		}
	}
}

// liftingPrime returns the largest prime with which so many of a's equations can be lifted.
func liftingPrime(a *sparse.Matrix[*big.Int], equations int) *prime {
	// A residual must fit 128 bits. It adds up a product of two digits for each
	// digit in an equation, with room for millions of bits on the right-hand side.
	const rightDigits, leastDigitBits = 1 << 18, 32
	longest := 0
	for _, v := range a.Value {
		longest = max(longest, v.BitLen()/leastDigitBits+1)
	}
	return primeBelow(1 << ((128 - bits.Len64(uint64(equations)*uint64(longest)+rightDigits)) / 2))
}

// placesOf returns the place of each of so many indices in a list, or −1.
func placesOf(listed []int32, count int) []int32 {
	place := slices.Repeat([]int32{-1}, count)
	for k, i := range listed {
		place[i] = int32(k)
	}
	return place
}

func (s *system) load(meter work.Meter, a *sparse.Matrix[*big.Int], columns []int32) error {
	n, place := len(columns), placesOf(s.rows, a.Rows)
	entries := 0
	for _, j := range columns {
		entries += int(a.Start[j+1] - a.Start[j])
	}
	residues := sparse.Matrix[uint64]{
		Pattern: sparse.Pattern{Rows: n, Columns: n, Start: make([]int32, 1, n+1), Index: make([]int32, 0, entries)},
		Value:   make([]uint64, 0, entries),
	}
	s.negated = layers{make([]term, 0, entries)}
	all := make([]int32, n)
	var digits []int64
	for k, j := range columns {
		index, value := a.Column(int(j))
		for p, i := range index {
			if place[i] >= 0 {
				digits = s.field.appendDigits(digits[:0], value[p])
				s.negated = s.negated.add(place[i], int32(k), digits)
				residues.Index, residues.Value = append(residues.Index, place[i]), append(residues.Value, s.field.entry(digits[0]))
			}
		}
		residues.Start, all[k] = append(residues.Start, int32(len(residues.Index))), int32(k)
	}

	s.factor = lu.New(s.field, n)
	if err := s.factor.Factorize(meter, &residues, all, lu.Limits{}); err != nil {
		return err
	}
	if n > 0 && s.factor.Columns[n-1] < 0 {
		return ErrSingular
	}
	s.transposedFactor = s.factor.Share()
	position := all
	for k, c := range s.factor.Columns {
		position[c], s.columns = int32(k), append(s.columns, columns[c])
	}
	for _, layer := range s.negated {
		for k, t := range layer {
			layer[k] = term{t.equation, position[t.unknown], -t.digit}
		}
	}
	return nil
}

// conflicts reports whether the solution for b fails a row of a, modulo the prime. That costs one digit of lifting.
func (s *system) conflicts(a *sparse.Matrix[*big.Int], b []*big.Int) bool {
	var rest big.Int
	residue := func(n *big.Int) uint64 { return rest.Mod(n, s.field.asBig).Uint64() }
	residuals, x := make([]uint64, len(b)), lu.NewVector[uint64](len(s.rows))
	for i, n := range b {
		residuals[i] = residue(n)
	}
	for k, i := range s.rows {
		x.Set(int32(k), residuals[i])
	}
	s.factor.Solve(x)
	for k, j := range s.columns {
		index, values := a.Column(int(j))
		for p := 0; p < len(index) && x.Value[k] != 0; p++ {
			term := s.field.mul(x.Value[k], s.field.entry(s.field.balanced(residue(values[p]))))
			residuals[index[p]] = subtract(residuals[index[p]], term, s.field.p)
		}
	}
	return slices.ContainsFunc(residuals, func(r uint64) bool { return r != 0 })
}

// solve returns the x that is 0 outside the system's columns and has Ax = b in its rows.
func (s *system) solve(meter work.Meter, b rational.Vector) (rational.Vector, error) {
	return s.lift(meter, &lifter{matrix: s.negated, solve: s.factor.Solve}, b, s.rows, s.columns, s.width)
}

// solveTransposed returns the y that is 0 outside the system's rows and has Aᵀy = c in its columns.
func (s *system) solveTransposed(meter work.Meter, c rational.Vector) (rational.Vector, error) {
	transposed := make(layers, len(s.negated))
	for k, layer := range s.negated {
		transposed[k] = make([]term, len(layer))
		for p, t := range layer {
			transposed[k][p] = term{t.unknown, t.equation, t.digit}
		}
	}
	return s.lift(meter, &lifter{matrix: transposed, solve: s.transposedFactor.SolveTransposed}, c, s.columns, s.rows, s.height)
}

func (s *system) lift(meter work.Meter, l *lifter, right rational.Vector, equations, unknowns []int32, length int) (rational.Vector, error) {
	l.field, l.size, l.solveCost = s.field, len(equations), s.factor.Nonzeros()
	var digits []int64
	for k, i := range equations {
		digits = s.field.appendDigits(digits[:0], right.Numerators[i])
		l.right = l.right.add(int32(k), 0, digits)
	}
	solved, err := l.run(meter)
	if err != nil {
		return solved, err
	}
	numerators := slices.Repeat([]*big.Int{new(big.Int)}, length)
	for k, j := range unknowns {
		numerators[j] = solved.Numerators[k]
	}
	return rational.Vector{Numerators: numerators, Denominator: solved.Denominator.Mul(solved.Denominator, right.Denominator)}, nil
}
