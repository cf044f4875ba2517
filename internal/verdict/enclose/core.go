package enclose

import (
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/basis/lu"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/work"
	"github.com/xprec/xprec/internal/verdict/check"
	"github.com/xprec/xprec/sparse"
)

// The core of the factors is their last rows and columns, where they have filled
// in. There the terms of a substitution cancel, so a bound that adds their
// magnitudes grows exponentially. The cure is to invert the core, S, outright.
//
// If X comes from substitution, |I − S·X| ≤ 3γ·|L|·|U|·|X| (Higham, "Accuracy and
// stability of numerical algorithms", chapter 8). With α the norm of that,
// |S⁻¹|·t ≤ |X|·1·‖t‖∞/(1 − α). So only the row sums of |X| need be kept.

// panelWidth is how many columns of X are found at once, which keeps them in cache.
const panelWidth = 96

// coreStart returns the position from which inverting takes at most so many multiply-adds.
func (b *inverse) coreStart(most int) int {
	rank := len(b.rows)
	entries := make([]int, rank) // in row k of U and column k of L
	for _, i := range b.upper.Index {
		entries[i]++
	}
	start, total := rank, 0
	for k := rank - 1; k >= 0; k-- {
		below := int(b.lower.Start[k+1] - b.lower.Start[k])
		if total += entries[k] + below + 1; total*(rank-k) > most {
			break
		}
		if below > 0 && entries[k] > 0 { // other pivots cause no fill
			start = k
		}
	}
	return start
}

// invertCore sets b.coreSums, or returns ErrImprecise.
func invertCore[F arith.Field[F]](meter work.Meter, b *inverse, t lu.Triangles[F], ops vec.Ops[F], lanes int) error {
	const factorizations = 8 // the most time to take, in those of the elimination
	first := b.coreStart(factorizations * lanes * b.operations)
	n := t.Rank - first
	if n == 0 {
		return ErrImprecise
	}
	sums, panel := make([]size, n), make([]F, n*min(panelWidth, n))
	ones := slices.Repeat([]F{ops.FromFloat64(1)}, panelWidth)
	for from := 0; from < n; from += panelWidth {
		width := min(panelWidth, n-from)
		operations := solvePanel(panel[:n*width], t, first, from, ops)
		for i := range sums {
			sum := ops.AbsDot(panel[i*width:][:width], ones)
			sums[i] = sums[i].plus(sizeIn(ops, sum).scaled(1 + 0x1p-30)) // AbsDot has 40 bits
		}
		if err := meter.Spend(operations / lanes); err != nil {
			return err
		}
	}
	// The floor covers underflow, since [factor] has found each pivot within a third of the range.
	padded, floor := make([]size, t.Rank), power(-ops.MaxExponent()/2)
	for i, sum := range sums {
		padded[first+i] = sum.plus(floor)
	}
	gamma := power(-ops.Precision()).scaled(3 * check.Roundings(n))
	for _, residual := range b.timesFactors(padded, first)[first:] {
		if !residual.times(gamma).less(power(-1)) {
			return ErrImprecise
		}
	}
	for i := range sums {
		sums[i] = sums[i].scaled(2) // 1/(1 − α)
	}
	b.coreSums = sums
	return nil
}

// solvePanel sets panel, by rows, to the columns of the core's inverse that start at from.
func solvePanel[F arith.Field[F]](panel []F, t lu.Triangles[F], first, from int, ops vec.Ops[F]) (operations int) {
	n := t.Rank - first
	width := len(panel) / n
	row := func(k int) []F { return panel[(k-first)*width:][:width] }
	eliminate := func(m *sparse.Matrix[F], k int) {
		index, values := m.Column(k)
		for p, i := range index {
			if int(i) >= first && int(i) < t.Rank {
				ops.AddScaled(row(int(i)), row(int(i)), values[p].Neg(), row(k))
				operations += width
			}
		}
	}
	clear(panel)
	for k := range width {
		row(first + from + k)[k] = ops.FromFloat64(1)
	}
	for k := first + from; k < t.Rank; k++ {
		eliminate(&t.Lower, k)
	}
	for k := t.Rank - 1; k >= first; k-- {
		ops.Scale(row(k), t.Reciprocals[k], row(k))
		eliminate(&t.Upper, k)
	}
	return operations
}
