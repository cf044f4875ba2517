package enclose

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/model/num"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/sparse"
)

// inverse bounds the inverse of B, a square submatrix of some scaled equations.
//
// Let L and U be computed factors, and E = L·U − B. Substitution with the
// magnitudes of their entries, adding where it would subtract, multiplies by a
// matrix M ≥ |(L·U)⁻¹|. If a positive v has M·(|r| + |E|·v) < v, then the spectral
// radius of M·|E| is below 1, so B is nonsingular, and |B⁻¹r| ≤ v. Each entry has
// a bound of its own, so a solution may span any range.
type inverse struct {
	// rows and columns are those of the equations that B has, in pivot order.
	rows, columns []int32
	// involved marks the other equations, and those that they seem to depend on.
	involved []bool

	lower, upper sparse.Matrix[size] // off the diagonal
	reciprocals  []size              // of U's diagonal
	// |E| is at most defect + diag(rounding)·|L|·|U|, and underflow in each entry.
	defect    sparse.Matrix[size]
	rounding  []size
	underflow size

	// operations is what the elimination took.
	operations int
	// sharpen sets coreSums, which then take the place of M in the last positions.
	sharpen  func(work.Meter) error
	coreSums []size
	// overstates reports radii so far above the residuals that the core is likely to blame.
	overstates bool
}

func boundInverse(meter work.Meter, q *equations, rung ladder.Rung) (*inverse, error) {
	switch rung.Bits() {
	case ladder.Float64Bits:
		return factor(meter, q, f64.Float(0))
	case ladder.DoubleBits:
		return factor(meter, q, double.Float{})
	}
	return factor(meter, q, bigfloat.Zero(rung.Bits()))
}

func factor[F arith.Field[F]](meter work.Meter, q *equations, like F) (*inverse, error) {
	ops, kernels, bits := vec.For(like), lu.KernelsFor(like), int32(like.Precision())
	a := &sparse.Matrix[F]{Pattern: q.Pattern, Value: make([]F, len(q.Value))}
	num.ToSlice(ops, a.Value, q.Value)
	for j := range q.Columns {
		index, values := a.Column(j)
		for k, i := range index {
			values[k] = ops.Ldexp(values[k], q.rowShift[i]+q.columnShift[j])
		}
	}
	// Rounding errors grow to a quarter of the bits before a dependency is missed.
	f := lu.New(kernels, q.Rows)
	if err := f.Factorize(meter, a, lu.AllColumns(q.Columns), lu.Limits{Negligible: 4 - bits, Dependent: -bits * 2 / 3, Threshold: 2, Choosy: q.Columns > q.Rows}); err != nil {
		return nil, err
	}
	t := f.Triangles()
	// Any other entry may underflow, which b.underflow covers, or overflow, which makes it unbounded.
	if !vec.Wrap(ops, t.Reciprocals).Within(vec.Reach(ops)) {
		return nil, ErrImprecise
	}
	b := &inverse{rows: t.Rows[:t.Rank], columns: f.Columns[:t.Rank], lower: leading(ops, &t.Lower, t.Rank), upper: leading(ops, &t.Upper, t.Rank)}
	for _, reciprocal := range t.Reciprocals[:t.Rank] {
		b.reciprocals = append(b.reciprocals, sizeIn(ops, reciprocal))
	}
	b.involved = findInvolved(f, q.Rows, t.Rank, ops)
	b.allowForRounding(like.Precision(), ops.MaxExponent())
	b.sharpen = func(meter work.Meter) error { return invertCore(meter, b, t, ops, kernels.Lanes()) }
	b.operations = f.Cost()
	return b, measureDefect(meter, b, a, t, kernels, ops)
}

// leading returns the magnitudes of a matrix's first n rows and columns.
func leading[F any](ops vec.Ops[F], a *sparse.Matrix[F], n int) (m sparse.Matrix[size]) {
	m.Start, m.Index, m.Value = make([]int32, 1, n+1), make([]int32, 0, a.Start[n]), make([]size, 0, a.Start[n])
	for k := range n {
		index, values := a.Column(k)
		for p, i := range index {
			if int(i) < n {
				m.Index, m.Value = append(m.Index, i), append(m.Value, sizeIn(ops, values[p]))
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	return m
}

// allowForRounding covers the rounding of B's entries and of [measureDefect]. An
// entry of L·U has a term for each entry in its row of L.
func (b *inverse) allowForRounding(bits, maxExponent int) {
	terms, unit := make([]int, len(b.rows)), power(-bits)
	for _, i := range b.lower.Index {
		terms[i]++
	}
	for _, count := range terms {
		b.rounding = append(b.rounding, unit.scaled(2*check.Roundings(count+2)))
	}
	b.underflow = power(-maxExponent).scaled(float64(len(b.rows)))
}

// measureDefect computes L·U − B, so that nothing rests on how the factors were found.
func measureDefect[F arith.Field[F]](meter work.Meter, b *inverse, a *sparse.Matrix[F], t lu.Triangles[F], kernels lu.FloatKernels[F], ops vec.Ops[F]) error {
	sum, one := lu.NewVector[F](a.Rows), kernels.Unit(1)
	var column lu.Packed[F]
	var hit []int32
	b.defect.Start = make([]int32, 1, t.Rank+1)
	for k, j := range b.columns {
		// Listing the places of a short column spares a scan of the whole vector.
		operations, few := 0, a.Rows/64
		hit = hit[:0]
		addColumnOfL := func(l int32, factor F) {
			index, values := t.Lower.Column(int(l))
			sum.Set(l, sum.Value[l].Add(factor))
			kernels.Spread(sum, factor, index, values)
			if operations += len(index) + 4; operations < few {
				hit = append(append(hit, l), index...)
			}
		}
		index, values := a.Column(int(j))
		for p, i := range index {
			sum.Set(t.Positions[i], values[p].Neg())
			hit = append(hit, t.Positions[i])
		}
		index, values = t.Upper.Column(k)
		for p, l := range index {
			addColumnOfL(l, values[p])
		}
		addColumnOfL(int32(k), one.Quo(t.Reciprocals[k]))
		if operations < few {
			sum.DrainAt(&column, hit)
		} else {
			sum.Drain(&column)
		}
		for p, i := range column.Index {
			if defect := sizeIn(ops, column.Value[p]); int(i) < t.Rank && !defect.isZero() {
				b.defect.Index, b.defect.Value = append(b.defect.Index, i), append(b.defect.Value, defect.scaled(2))
			}
		}
		b.defect.Start = append(b.defect.Start, int32(len(b.defect.Index)))
		if err := meter.Spend(operations); err != nil {
			return err
		}
	}
	return nil
}

// findInvolved marks the rows in one combination of all the dependencies.
func findInvolved[F any](f *lu.Factor[F], rows, rank int, ops vec.Ops[F]) []bool {
	involved, combination := make([]bool, rows), lu.NewVector[F](rows)
	combination.Negligible = ops.Ldexp(ops.FromFloat64(1), -ops.Precision()*3/4)
	for k, weight := rank, uint64(1); k < rows; k++ {
		weight = weight*6364136223846793005 + 1442695040888963407 // Knuth's generator, so that nothing cancels
		combination.Set(int32(k), ops.FromFloat64(1+float64(weight>>12)*0x1p-52))
	}
	f.SolveTransposed(combination)
	var nonzero lu.Packed[F]
	combination.Drain(&nonzero)
	for _, i := range nonzero.Index {
		involved[i] = true
	}
	for _, column := range f.Columns[rank:] {
		involved[^column] = true
	}
	return involved
}

// radii returns a bound on each entry of B⁻¹r, given one on each entry of r. It
// inflates a trial bound until that maps into itself, as Rump does.
func (b *inverse) radii(residuals []size) (v []size, bounded bool) {
	const tries = 4
	v = b.substitute(slices.Clone(residuals))
	for range tries {
		for k := range v {
			v[k] = v[k].scaled(2)
		}
		image := b.errorsAt(v)
		for k, r := range residuals {
			image[k] = image[k].plus(r)
		}
		b.substitute(image)
		if slices.EqualFunc(image, v, size.less) {
			b.overstates = largest(residuals).times(power(ladder.Float64Bits * 2 / 3)).less(largest(image))
			return image, true
		}
		v = image
	}
	return nil, false
}

// substitute multiplies t by M, in place.
func (b *inverse) substitute(t []size) []size {
	core := len(t) - len(b.coreSums)
	for k := range core {
		addColumn(t, &b.lower, k, t[k])
	}
	norm := largest(t[core:])
	for k := len(t) - 1; k >= core; k-- {
		addColumn(t, &b.upper, k, b.coreSums[k-core].times(norm))
	}
	for k, sum := range b.coreSums {
		t[core+k] = sum.times(norm)
	}
	for k := core - 1; k >= 0; k-- {
		t[k] = t[k].times(b.reciprocals[k])
		addColumn(t, &b.upper, k, t[k])
	}
	return t
}

// timesFactors returns |L|·|U|·v, for the factors' rows and columns from first on.
// The entries before first mean nothing.
func (b *inverse) timesFactors(v []size, first int) []size {
	t := make([]size, len(v))
	for k := first; k < len(v); k++ {
		t[k] = v[k].times(b.reciprocals[k].reciprocal())
		addColumn(t, &b.upper, k, v[k])
	}
	for k := len(t) - 1; k >= first; k-- {
		addColumn(t, &b.lower, k, t[k])
	}
	return t
}

// errorsAt bounds |E|·v.
func (b *inverse) errorsAt(v []size) []size {
	t, total := b.timesFactors(v, 0), size{}
	for _, entry := range v {
		total = total.plus(entry)
	}
	lost := total.times(b.underflow)
	for k := range t {
		t[k] = t[k].times(b.rounding[k]).plus(lost)
	}
	for k := range v {
		addColumn(t, &b.defect, k, v[k])
	}
	return t
}

func largest(v []size) (norm size) {
	for _, entry := range v {
		norm = norm.max(entry)
	}
	return norm
}

func addColumn(t []size, m *sparse.Matrix[size], k int, factor size) {
	index, values := m.Column(k)
	for p, i := range index {
		t[i] = t[i].plus(values[p].times(factor))
	}
}
